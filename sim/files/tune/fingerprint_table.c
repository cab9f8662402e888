#include "sim/files/tune/fingerprint_table.h"

#include <sys/mman.h>

enum { BUCKET_SLOTS = FINGERPRINT_BUCKET_SLOTS, MOST_PER_BUCKET = 2 /* on average */ };
enum { CACHE_LINE = 64, HUGE_PAGE = 1 << 21 };

_Static_assert(sizeof(FingerprintBucket) == CACHE_LINE, "a bucket fills a cache line");

static size_t bucket_count(const FingerprintTable *table) {
    return table->buckets != NULL ? (size_t)1 << table->bucket_bits : 0;
}

static FingerprintBucket *next_bucket(const FingerprintTable *table, FingerprintBucket *bucket) {
    return bucket + 1 < table->buckets + ((size_t)1 << table->bucket_bits) ? bucket + 1
                                                                           : table->buckets;
}

static unsigned bits_for(uint64_t entries) {
    unsigned bits = 1;
    while ((uint64_t)MOST_PER_BUCKET << bits < entries) {
        bits++;
    }
    return bits;
}

static void put(FingerprintBucket *bucket, Fingerprint fingerprint, uint32_t rank) {
    bucket->fingerprints[bucket->count] = fingerprint;
    bucket->ranks[bucket->count++] = rank;
}

/* A larger table fills in the order in which the smaller one empties. Giving back each page that
 * ends at `end` spares holding both. */
static void release_page_before(const FingerprintTable *table, FingerprintBucket *end) {
    if ((uintptr_t)end % HUGE_PAGE == 0 && (end - table->buckets) * CACHE_LINE >= HUGE_PAGE) {
        (void)madvise((char *)end - HUGE_PAGE, HUGE_PAGE, MADV_DONTNEED);
    }
}

Status fingerprint_table_reserve(FingerprintTable *table, size_t more) {
    uint64_t entries = table->count + more;
    if (entries <= MOST_PER_BUCKET * bucket_count(table)) {
        return STATUS_OK;
    }
    FingerprintTable larger = {.bucket_bits = bits_for(entries), .count = table->count};
    if (entries <= INT32_MAX) {
        larger.block = array_zeroed(((size_t)1 << larger.bucket_bits) + 1, CACHE_LINE);
    }
    if (larger.block == NULL) {
        return STATUS_NO_MEMORY;
    }
    larger.buckets = (void *)((char *)larger.block + -(uintptr_t)larger.block % CACHE_LINE);
    for (size_t i = 0; i < bucket_count(table); i++) {
        const FingerprintBucket *bucket = &table->buckets[i];
        for (size_t slot = 0; slot < bucket->count; slot++) {
            FingerprintBucket *place = fingerprint_table_home(&larger, bucket->fingerprints[slot]);
            while (place->count == BUCKET_SLOTS) {
                place = next_bucket(&larger, place);
            }
            put(place, bucket->fingerprints[slot], bucket->ranks[slot]);
        }
        release_page_before(table, &table->buckets[i + 1]);
    }
    free(table->block);
    *table = larger;
    return STATUS_OK;
}

static bool equals(Fingerprint a, Fingerprint b) {
    return a.high == b.high && a.low == b.low;
}

/* Which slot matches cannot be foreseen, so the likely one is chosen without a branch. */
static uint32_t rank_of(FingerprintTable *table, FingerprintBucket *bucket,
                        Fingerprint fingerprint) {
    for (;; bucket = next_bucket(table, bucket)) {
        const Fingerprint *held = bucket->fingerprints;
        size_t slot =
            (held[1].high == fingerprint.high) | (size_t)(held[2].high == fingerprint.high) << 1;
        if (slot < BUCKET_SLOTS && equals(held[slot], fingerprint)) {
            return bucket->ranks[slot];
        }
        for (size_t other = 0; slot > 0 && other < BUCKET_SLOTS; other++) {
            if (equals(held[other], fingerprint)) {
                return bucket->ranks[other];
            }
        }
        if (bucket->count < BUCKET_SLOTS) {
            put(bucket, fingerprint, table->count);
            return table->count++;
        }
    }
}

void fingerprint_table_rank(FingerprintTable *table, const Fingerprint *fingerprints,
                            FingerprintBucket *const *homes, size_t count, uint32_t *ranks) {
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(homes[i] +
                           (homes[i]->count == BUCKET_SLOTS)); /* where a search goes on */
    }
    for (size_t i = 0; i < count; i++) {
        ranks[i] = rank_of(table, homes[i], fingerprints[i]);
    }
}

size_t fingerprint_table_memory(const FingerprintTable *table, uint64_t more) {
    return (size_t)CACHE_LINE << max_u64(table->bucket_bits, bits_for(table->count + more));
}

void fingerprint_table_free(FingerprintTable *table) {
    free(table->block);
    *table = (FingerprintTable){0};
}
