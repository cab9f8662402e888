/* A few source blocks in a row, cut by a real chunker, with what is known of each chunk. */
#ifndef SIM_DIAGRAM_STRIP_H
#define SIM_DIAGRAM_STRIP_H

#include "schemes/scheme.h"

enum { STRIP_MOST_BITS = 400 };

typedef enum {
    CHUNK_BOUNDARY,
    CHUNK_INTERIOR,
    CHUNK_INTERIOR_BY_CONTENT, /* but not by place; see schemes/boundary.h */
    CHUNK_NEW,                 /* the last two are the kinds of fixed-length chunks */
    CHUNK_REPEAT,
    CHUNK_KINDS
} ChunkKind;

/* Blocks and chunks count from 0. */
typedef struct {
    uint64_t start, end;
    size_t block;    /* that it starts in */
    size_t original; /* the first chunk with the same bits, perhaps itself */
    ChunkKind kind;
    bool whole;      /* the chunker ended it, not just the end of the sequence */
    uint64_t offset; /* from its end to the next end of a block; 0 if it ends with one */
} StripChunk;

/* Begins as {.setting = ...}. */
typedef struct {
    Setting setting;
    Bits bits;
    Numbers block_ends;
    ARRAY(StripChunk) chunks;
} Strip;

/* Appends a block of 0/1 text, in which white space is ignored. */
Status strip_add_block(Strip *strip, const char *text, Error *error);

/* Finds and labels the chunks, once all the blocks are there. */
Status strip_cut(Strip *strip);

static inline uint64_t strip_block_start(const Strip *strip, size_t block) {
    return block == 0 ? 0 : strip->block_ends.data[block - 1];
}

/* The chunks of one kind that start in `block`, or anywhere if that is SIZE_MAX. */
size_t strip_count(const Strip *strip, size_t block, ChunkKind kind);

size_t strip_distinct(const Strip *strip);

void strip_free(Strip *strip);

#endif
