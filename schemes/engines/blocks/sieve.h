/* Finds the chunks that occur only once, so that they need no place in a name table. The key of
 * every chunk is added first. A key that is added twice is sure to pass afterwards, and few others
 * do, so the sieve adds no chance of a wrong count.
 *
 * It is two Bloom filters, in which a key is a few bits of one word: `seen` has every key, and
 * `again` those that `seen` already seemed to have. Only `again` is needed afterwards, so `seen`
 * can take the keys a slice at a time. */
#ifndef SCHEMES_ENGINES_BLOCKS_SIEVE_H
#define SCHEMES_ENGINES_BLOCKS_SIEVE_H

#include "model/bits.h"

enum { SIEVE_MOST_SLICES = 8 };

typedef struct {
    _Atomic uint64_t *words;
    size_t size;
} Filter;

typedef struct {
    size_t seen_words, again_words; /* at least 1; both 0 for no sieve */
} SievePlan;

typedef struct {
    Filter seen, again;
    unsigned slice, slices;
} Sieve;

/* For about `distinct` different keys, of which `repeated` occur more than once. */
SievePlan sieve_plan(double distinct, double repeated, unsigned slices);

/* About how many different keys pass such a sieve. */
double sieve_passing(double distinct, double repeated);

/* Starts slice 0, or the next one, of a sieve that is all zero at first. `slices` is a power of
 * two. Call sieve_free whatever the status. */
Status sieve_begin_slice(Sieve *sieve, const SievePlan *plan, unsigned slices);

/* Takes those keys that are in the slice, and overwrites the array. Threads may add at once. */
void sieve_add(Sieve *sieve, uint64_t *keys, size_t count);

void sieve_end_slice(Sieve *sieve);

/* After the last slice: writes the indices of the keys that pass, and returns their number. */
size_t sieve_select(const Sieve *sieve, const uint64_t *keys, size_t count, uint32_t *passing);

void sieve_free(Sieve *sieve);

/* A short chunk's key depends on at most this many of its first bits, which one load can fetch. */
enum { SIEVE_KEY_BITS = 56 };

#define SIEVE_FACTOR UINT64_C(0xd6e8feb86659fd93)

/* Of a short chunk, given the 64 bits from its start on. Any well-mixed word will do for a long
 * one. */
static inline uint64_t sieve_key(uint64_t bits, uint64_t length) {
    uint64_t end = UINT64_C(1) << min_u64(length, SIEVE_KEY_BITS), key = (bits & (end - 1)) | end;
    for (int round = 0; round < 2; round++) {
        key *= SIEVE_FACTOR;
        key ^= key >> 32;
    }
    return key;
}

/* A key's highest bits choose the word, its lowest 24 the bits in it, and the next its slice. */
static inline _Atomic uint64_t *filter_word(const Filter *filter, uint64_t key) {
    return &filter->words[(Bits128)key * filter->size >> 64];
}

static inline uint64_t filter_bits(uint64_t key) {
    const uint64_t one = 1;
    return one << key % 64 | one << (key >> 6) % 64 | one << (key >> 12) % 64 |
           one << (key >> 18) % 64;
}

static inline void sieve_prefetch(const Sieve *sieve, uint64_t key) {
    __builtin_prefetch((const void *)filter_word(&sieve->again, key));
}

/* After the last slice: false only if the key was not added twice. */
static inline bool sieve_passes(const Sieve *sieve, uint64_t key) {
    uint64_t word = atomic_load_explicit(filter_word(&sieve->again, key), memory_order_relaxed);
    return (filter_bits(key) & ~word) == 0;
}

#endif
