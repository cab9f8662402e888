#include "schemes/engines/blocks/sieve.h"

#include <math.h>

/* Bits of each filter for each key in it, and the share of other keys that it then seems to have:
 * `seen` on average while it fills, and `again` when it is full. */
#define SEEN_BITS 12.0
#define SEEN_MISTAKES 0.004
#define AGAIN_BITS 20.0
#define AGAIN_MISTAKES 0.003

/* Keeps a forecast that no machine could meet within a size_t, so that it can be refused. */
#define MOST_WORDS 0x1p56

enum { SLICE_SHIFT = 24 };

/* How many keys are prefetched. Measured: a key takes a quarter longer at 24, and gains no more
 * beyond this. */
enum { KEYS_AHEAD = 96 };

SievePlan sieve_plan(double distinct, double repeated, unsigned slices) {
    double again = repeated + SEEN_MISTAKES * distinct;
    return (SievePlan){1 + (size_t)fmin(SEEN_BITS / 64 * distinct / slices, MOST_WORDS),
                       1 + (size_t)fmin(AGAIN_BITS / 64 * again, MOST_WORDS)};
}

double sieve_passing(double distinct, double repeated) {
    return repeated + (SEEN_MISTAKES + AGAIN_MISTAKES) * (distinct - repeated);
}

static Status filter_init(Filter *filter, size_t size) {
    *filter = (Filter){array_zeroed(size, sizeof *filter->words), size};
    return filter->words != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static void filter_free(Filter *filter) {
    free((void *)filter->words);
    *filter = (Filter){0};
}

/* Moves the keys that the filter already seemed to have to the front, and returns their number. Of
 * two threads that add one key, one is sure to find the other's bits. */
static size_t filter_add(Filter filter, uint64_t *keys, size_t count) {
    size_t found = 0;
    for (size_t i = 0; i < min_u64(count, KEYS_AHEAD); i++) {
        __builtin_prefetch((const void *)filter_word(&filter, keys[i]), 1);
    }
    for (size_t i = 0; i < count; i++) {
        if (i + KEYS_AHEAD < count) {
            __builtin_prefetch((const void *)filter_word(&filter, keys[i + KEYS_AHEAD]), 1);
        }
        _Atomic uint64_t *word = filter_word(&filter, keys[i]);
        uint64_t bits = filter_bits(keys[i]);
        if ((bits & ~atomic_load_explicit(word, memory_order_relaxed)) == 0 ||
            (bits & ~atomic_fetch_or_explicit(word, bits, memory_order_relaxed)) == 0) {
            keys[found++] = keys[i];
        }
    }
    return found;
}

Status sieve_begin_slice(Sieve *sieve, const SievePlan *plan, unsigned slices) {
    if (sieve->again.words == NULL) {
        sieve->slices = slices;
        TRY(filter_init(&sieve->again, plan->again_words));
    }
    return filter_init(&sieve->seen, plan->seen_words);
}

void sieve_add(Sieve *sieve, uint64_t *keys, size_t count) {
    if (sieve->slices > 1) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            keys[kept] = keys[i];
            kept += (keys[i] >> SLICE_SHIFT & (sieve->slices - 1)) == sieve->slice;
        }
        count = kept;
    }
    filter_add(sieve->again, keys, filter_add(sieve->seen, keys, count));
}

void sieve_end_slice(Sieve *sieve) {
    filter_free(&sieve->seen);
    sieve->slice++;
}

size_t sieve_select(const Sieve *sieve, const uint64_t *keys, size_t count, uint32_t *passing) {
    const Sieve copy = *sieve; /* which can stay in registers */
    size_t passed = 0;
    for (size_t i = 0; i < min_u64(count, KEYS_AHEAD); i++) {
        sieve_prefetch(&copy, keys[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i + KEYS_AHEAD < count) {
            sieve_prefetch(&copy, keys[i + KEYS_AHEAD]);
        }
        passing[passed] = i;
        passed += sieve_passes(&copy, keys[i]);
    }
    return passed;
}

void sieve_free(Sieve *sieve) {
    filter_free(&sieve->seen);
    filter_free(&sieve->again);
    *sieve = (Sieve){0};
}
