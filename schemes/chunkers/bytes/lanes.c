#include "schemes/chunkers/bytes/lanes.h"

#include <string.h>

void lanes_init(MarkedBlock *marks, Marker *marker, const void *hash, const uint64_t *words,
                uint64_t end) {
    marks->marker = marker;
    marks->hash = hash;
    marks->block = marks->block_end = (const unsigned char *)words;
    marks->data_end = marks->block + end / 8 + 1;
}

static void mark_block(MarkedBlock *marks, const unsigned char *from) {
    uint64_t count = min_u64((uint64_t)(marks->data_end - from), LANES_BLOCK);
    count -= count >= LANES_UNIT ? count % LANES_UNIT : 0;
    memset(marks->bitmaps, 0, sizeof marks->bitmaps);
    marks->marker(marks->hash, from, count, marks->bitmaps);
    marks->block = from;
    marks->block_end = from + count;
}

/* The first mark from `position` on, or LANES_BLOCK. */
static uint64_t next_mark(const Bitmap *bitmap, uint64_t position) {
    uint64_t word = bitmap->words[position / 64] >> position % 64;
    if (word != 0) {
        return position + (uint64_t)__builtin_ctzll(word);
    }
    for (uint64_t i = position / 64 + 1; i < COUNT_OF(bitmap->words); i += 64 - i % 64) {
        uint64_t summary = bitmap->summary[i / 64] >> i % 64;
        if (summary != 0) {
            i += (uint64_t)__builtin_ctzll(summary);
            return 64 * i + (uint64_t)__builtin_ctzll(bitmap->words[i]);
        }
    }
    return LANES_BLOCK;
}

uint64_t lanes_find(MarkedBlock *marks, unsigned bitmap, const OpenChunk *chunk, uint64_t from,
                    uint64_t to) {
    for (; from < to; from = (uint64_t)(marks->block_end - chunk->held)) {
        const unsigned char *at = chunk->held + from;
        if (at < marks->block || at >= marks->block_end) {
            mark_block(marks, at);
        }
        uint64_t offset = (uint64_t)(at - marks->block);
        uint64_t mark = next_mark(&marks->bitmaps[bitmap], offset), found = from + mark - offset;
        if (mark < LANES_BLOCK) {
            return found < to ? found : 0;
        }
    }
    return 0;
}
