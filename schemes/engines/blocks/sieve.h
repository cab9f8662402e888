/* Sifts out the short chunks that occur only once, so that they need no place in a name table. A
 * table of gigabytes costs a TLB miss for each chunk. The sieve appends a short hash of each to one
 * of many parts instead, and then looks for equal hashes in one part at a time, in the cache. Equal
 * chunks always stay, and the few others that stay with them do no harm. */
#ifndef SCHEMES_ENGINES_BLOCKS_SIEVE_H
#define SCHEMES_ENGINES_BLOCKS_SIEVE_H

#include "model/source.h"
#include "schemes/scheme.h"

typedef struct __attribute__((packed)) {
    uint32_t key;
    uint64_t place;
} SieveEntry;

/* The place of a chunk that is in no body. It makes equal chunks stay, and does not stay itself. */
#define SIEVE_SEAM UINT64_MAX

/* The free room in the last page of a part. */
typedef struct {
    SieveEntry *next, *end;
} SieveCursor;

typedef struct SievePage SievePage;

/* What one thread adds to. */
typedef struct {
    SieveCursor *cursors; /* by part */
    ARRAY(void *) slabs;
    SievePage *spare, *spare_end; /* in the last slab */
    char padding[64];
} SieveWriter;

typedef struct {
    unsigned part_bits, index_bits, offset_bits;
    SieveWriter *writers;
    size_t writer_count;
    Numbers kept; /* once sifted: the places that stayed, in order */
    size_t taken; /* by sieve_next */
} Sieve;

/* Whether a place fits in a word. */
bool sieve_supports(const Source *source, const Setting *setting);

/* For about `chunks` chunks, added by threads 0..threads-1. Call sieve_free whatever the status. */
Status sieve_init(Sieve *sieve, const Source *source, const Setting *setting, size_t chunks,
                  size_t threads);

/* Of the chunk that has this `index` in a body and starts at this `offset` in its symbol. */
static inline uint64_t sieve_place(const Sieve *sieve, uint32_t symbol, uint32_t index,
                                   uint32_t offset) {
    return ((uint64_t)symbol << sieve->index_bits | index) << sieve->offset_bits | offset;
}

/* For sieve_add. */
Status sieve_add_page(SieveWriter *writer, SieveCursor *cursor);

static inline Status sieve_add(Sieve *sieve, size_t thread, Bits128 content, uint64_t length,
                               uint64_t place) {
    Bits128 product =
        (Bits128)((uint64_t)content ^ 0xbf58476d1ce4e5b9) *
        (((uint64_t)(content >> 64) ^ 0x94d049bb133111eb) + length * 0x9e3779b97f4a7c15);
    uint64_t hash = (uint64_t)product ^ (uint64_t)(product >> 64);
    SieveCursor *cursor = &sieve->writers[thread].cursors[hash >> 32 >> (32 - sieve->part_bits)];
    if (cursor->next == cursor->end) {
        TRY(sieve_add_page(&sieve->writers[thread], cursor));
    }
    __builtin_prefetch((const char *)cursor->next + 64, 1);
    *cursor->next++ = (SieveEntry){(uint32_t)hash, place};
    return STATUS_OK;
}

/* After the last chunk. It frees all but the places that stay. With more than one thread, the work
 * is split into OpenMP tasks. */
Status sieve_sift(Sieve *sieve, const atomic_bool *stop);

/* Takes the next chunk that stayed, unless that is in a later symbol. */
bool sieve_next(Sieve *sieve, uint32_t symbol, uint32_t *index, uint32_t *offset);

void sieve_free(Sieve *sieve);

#endif
