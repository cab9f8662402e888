/* Where the bits of one encoding go (docs/codes.md). */
#ifndef SCHEMES_TALLY_H
#define SCHEMES_TALLY_H

#include "model/bits.h"

typedef struct {
    /* These five add up to the length of the code. */
    uint64_t header, flags, new_chunks, pointers, run_lengths;
    uint64_t restored;   /* the bits of new_chunks that lie in repeated blocks */
    uint64_t chunks;     /* how many the sequence was cut into */
    uint64_t dictionary; /* how many of them were new */
} Tally;

static inline uint64_t tally_bits(const Tally *tally) {
    return tally->header + tally->flags + tally->new_chunks + tally->pointers + tally->run_lengths;
}

/* The length of the Elias gamma code of value >= 1. */
static inline unsigned gamma_length(uint64_t value) {
    return 2 * bits_needed(value) - 1;
}

/* ceil(log entries), for entries >= 1. */
static inline unsigned pointer_width(uint64_t entries) {
    return bits_needed(entries - 1);
}

#endif
