/* Addressable random streams on Philox4x64-10. What a seed draws is a promise to users: nothing
 * here may change its output (docs/source.md). */
#ifndef MODEL_RANDOM_H
#define MODEL_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

typedef struct {
    uint64_t words[2];
} RandomKey;

/* What a key is used for. Streams of different purposes are independent. */
typedef enum {
    RANDOM_DERIVE,
    RANDOM_BLOCKS,
    RANDOM_LENGTHS,
    RANDOM_SHORT_SYMBOLS,
    RANDOM_PAGES,
    RANDOM_OTHER, /* anything that is not part of a trial's sequence */
    RANDOM_STRATUM,
    RANDOM_SPLICES,
    RANDOM_INSERTS,
    RANDOM_FLIPS
} RandomPurpose;

/* A GSL generator with 64-bit output. It points into itself, so it must not be copied. */
typedef struct {
    gsl_rng gsl; /* pass its address to GSL's samplers */
    RandomKey key;
    RandomPurpose purpose;
    uint64_t drawn;
    uint64_t block[4];
} Random;

/* The four random words at the address (key, purpose, a, b, c). */
void random_block(RandomKey key, RandomPurpose purpose, uint64_t a, uint64_t b, uint64_t c,
                  uint64_t out[4]);

/* Those for each c below `count`, which share part of the work. */
void random_blocks(RandomKey key, RandomPurpose purpose, uint64_t a, uint64_t b, size_t count,
                   uint64_t out[][4]);

/* A key that depends on `key`, `a` and `b`. */
RandomKey random_derive(RandomKey key, uint64_t a, uint64_t b);

/* The same for a real number, by its bits. */
RandomKey random_derive_real(RandomKey key, uint64_t a, double b);

/* Starts a stream. It owns nothing. */
void random_init(Random *random, RandomKey key, RandomPurpose purpose);

uint64_t random_next(Random *random);

#endif
