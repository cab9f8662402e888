/* What makes a symbol costly to a chunker, and alphabets with a chosen number of such symbols
 * (docs/statistics.md). */
#ifndef MODEL_HAZARD_H
#define MODEL_HAZARD_H

#include "model/anchorless.h"
#include "model/law.h"

/* At most one member is not 0. */
typedef struct {
    uint32_t anchor; /* a symbol is costly if it holds no run of this many zeros */
    uint32_t step;   /* or if its length is no multiple of this */
} Hazard;

/* The alphabets in which least..most of the symbols are costly. */
typedef struct {
    Hazard hazard;
    uint32_t least, most;
} Stratum;

#define EVERY_ALPHABET ((Stratum){{0, 0}, 0, 0})

enum { COUNT_LAW_SIZE = 129 };

/* The binomial law of the number of costly symbols, around its mode. If its variance is at most
 * COUNT_LAW_MOST_VARIANCE, the counts left out have a chance below 10^-30. */
typedef struct {
    uint32_t first, size;
    double chance[COUNT_LAW_SIZE]; /* of first, first + 1, ... */
} CountLaw;

#define COUNT_LAW_MOST_VARIANCE 16.0

/* A hazard, made ready for drawing symbols of one law. It owns nothing. */
typedef struct {
    Hazard hazard;
    const Law *law; /* borrowed */
    Anchorless anchorless;
    double chance; /* that a symbol is costly */
} Exposure;

static inline uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

static inline bool hazard_exists(Hazard hazard) {
    return hazard.anchor != 0 || hazard.step != 0;
}

/* `key` itself for the stratum of every alphabet. */
RandomKey stratum_derive_key(Stratum stratum, RandomKey key);

void exposure_init(Exposure *exposure, Hazard hazard, const Law *law);

bool exposure_is_costly(const Exposure *exposure, const Bits *symbol);

/* Replaces the contents of `out` with a symbol, given whether it is costly. One that is not takes
 * 1 / (1 - chance) attempts. */
Status exposure_draw(const Exposure *exposure, bool costly, Random *random, Bits *out);

/* Among `symbols` < 2^32 symbols that are each costly with 0 < `chance` < 1. */
CountLaw count_law_make(uint64_t symbols, double chance);

/* Draws a count, given that it lies in the stratum. */
uint32_t count_law_draw(const CountLaw *law, Stratum stratum, Random *random);

#endif
