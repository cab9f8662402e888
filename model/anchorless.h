/* Strings of fair bits that hold no anchor, which is a run of M zeros. */
#ifndef MODEL_ANCHORLESS_H
#define MODEL_ANCHORLESS_H

#include "model/bits.h"
#include "model/random.h"

/* From this length on, each further bit multiplies the chance by one factor, to rounding error. */
enum { ANCHORLESS_TABLED = 256 };

typedef struct {
    uint32_t M;
    double chance[ANCHORLESS_TABLED + 1]; /* by length */
    double decay;                         /* minus the natural logarithm of that factor */
} Anchorless;

/* 1 <= M <= 62. It owns nothing. */
void anchorless_init(Anchorless *anchorless, uint32_t M);

/* The chance that `length` fair bits hold no anchor. */
double anchorless_chance(const Anchorless *anchorless, uint64_t length);

/* The sum of that over the lengths first..last, `step` apart. */
double anchorless_chance_sum(const Anchorless *anchorless, uint64_t first, uint64_t last,
                             uint64_t step);

/* Replaces the contents of `out` with a uniform draw from the strings of `length` without one. */
Status anchorless_draw(const Anchorless *anchorless, uint64_t length, Random *random, Bits *out);

bool bits_hold_anchor(const Bits *bits, uint32_t M);

#endif
