/* Numbers the distinct 128-bit fingerprints in the order in which they first come. */
#ifndef SIM_FILES_TUNE_FINGERPRINT_TABLE_H
#define SIM_FILES_TUNE_FINGERPRINT_TABLE_H

#include "model/base/array.h"

enum { FINGERPRINT_BUCKET_SLOTS = 3 };

/* `high` must look random, since it chooses the bucket. Not all zero. */
typedef struct {
    uint64_t low, high;
} Fingerprint;

/* One cache line. */
typedef struct {
    Fingerprint fingerprints[FINGERPRINT_BUCKET_SLOTS];
    uint32_t ranks[FINGERPRINT_BUCKET_SLOTS];
    uint32_t count; /* once it is full, further entries go to the next bucket */
} FingerprintBucket;

/* All zero is an empty table. */
typedef struct {
    void *block;
    FingerprintBucket *buckets; /* in `block`, each on a cache line of its own */
    unsigned bucket_bits;
    uint32_t count; /* below 2^31 */
} FingerprintTable;

/* Makes room for `more` further entries. */
Status fingerprint_table_reserve(FingerprintTable *table, size_t more);

/* Where the search for a fingerprint starts. */
static inline FingerprintBucket *fingerprint_table_home(const FingerprintTable *table,
                                                        Fingerprint fingerprint) {
    return &table->buckets[fingerprint.high >> (64 - table->bucket_bits)];
}

/* Gives the ranks of `count` fingerprints, and adds those that are new, for which there must be
 * room. If their `homes` were prefetched, a table far larger than the cache costs little more than
 * a small one. */
void fingerprint_table_rank(FingerprintTable *table, const Fingerprint *fingerprints,
                            FingerprintBucket *const *homes, size_t count, uint32_t *ranks);

/* Its bytes once it has `more` further entries. While it doubles it takes half as much again, but
 * only of the address space. */
size_t fingerprint_table_memory(const FingerprintTable *table, uint64_t more);

void fingerprint_table_free(FingerprintTable *table);

#endif
