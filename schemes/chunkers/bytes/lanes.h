/* For a hash of the last 64 bytes: the positions at which it has zeros under a mask, whatever the
 * chunks. Each step of one hash waits for the step before, so a block is split into lanes that are
 * hashed side by side, each from 64 bytes before its start. */
#ifndef SCHEMES_CHUNKERS_BYTES_LANES_H
#define SCHEMES_CHUNKERS_BYTES_LANES_H

#include "schemes/chunkers/bytes/search.h"

enum {
    LANES_HASHED = 64,
    LANES_BLOCK = 1 << 14, /* bytes, at most; what the encoder scans at a time */
    LANES_UNIT = 512,      /* a block is a multiple of this or, at the end of the data, shorter */
    SCALAR_LANES = 4,      /* of a scalar kernel; more do not fit in the registers of x86 */
};

/* A bit for each position of a block. */
typedef struct {
    uint64_t words[LANES_BLOCK / 64];
    uint64_t summary[LANES_BLOCK / 64 / 64]; /* a bit for each word that is not zero */
} Bitmap;

/* Marks the `count` positions from `held` on in a bitmap for each of its masks, which start as
 * zeros. LANES_HASHED bytes before `held` can be read. */
typedef void Marker(const void *hash, const unsigned char *held, uint64_t count, Bitmap *bitmaps);

typedef struct {
    Marker *marker;
    const void *hash;              /* borrowed */
    const unsigned char *data_end; /* no position after it is asked for */
    const unsigned char *block, *block_end;
    Bitmap bitmaps[2];
} MarkedBlock;

/* For positions up to bit `end` of `words`. */
void lanes_init(MarkedBlock *marks, Marker *marker, const void *hash, const uint64_t *words,
                uint64_t end);

/* The first position of the chunk, from `from` >= LANES_HASHED to before `to`, that is marked in
 * that bitmap, or 0. */
uint64_t lanes_find(MarkedBlock *marks, unsigned bitmap, const OpenChunk *chunk, uint64_t from,
                    uint64_t to);

static inline void bitmap_mark(Bitmap *bitmap, uint64_t position) {
    uint64_t word = position / 64;
    bitmap->words[word] |= UINT64_C(1) << position % 64;
    bitmap->summary[word / 64] |= UINT64_C(1) << word % 64;
}

#endif
