/* Names stand for chunks: equal names mean equal chunks and the reverse, except with the small
 * probability that docs/engines.md works out. */
#ifndef SCHEMES_ENGINES_BLOCKS_NAMES_NAME_H
#define SCHEMES_ENGINES_BLOCKS_NAMES_NAME_H

#include "model/source.h"
#include "schemes/scheme.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

/* A piece is the part of a chunk that lies in one block. Up to this length it is named by its
 * content, and beyond by its place. Symbols must be twice as long. */
enum { NAME_SHORT_PIECE = 128 };

typedef struct {
    uint64_t check; /* stored in the table */
    uint64_t home;  /* chooses the slot */
} Name;

static inline Name name_hash(const uint64_t *words, size_t count) {
    XXH128_hash_t hash = XXH3_128bits(words, count * sizeof *words);
    return (Name){hash.low64, hash.high64};
}

/* A whole short chunk, however it is divided among blocks. */
static inline Name name_of_content(Bits128 content, uint64_t length) {
    const uint64_t words[] = {(uint64_t)content, (uint64_t)(content >> 64), length};
    return name_hash(words, COUNT_OF(words));
}

/* A longer chunk, a piece at a time. `what` is a short piece's content or a long one's place. */
static inline Name name_extend(Name name, Bits128 what, uint64_t length) {
    const uint64_t words[] = {name.check, name.home, (uint64_t)what, (uint64_t)(what >> 64),
                              length};
    return name_hash(words, COUNT_OF(words));
}

static inline Bits128 name_place(uint32_t symbol, uint32_t offset) {
    return (Bits128)symbol << 64 | offset;
}

/* All the fixed-length chunks that lie inside a symbol when the first starts at `offset`. */
static inline Name name_of_body(uint32_t symbol, uint32_t offset) {
    const uint64_t words[] = {symbol, offset};
    return name_hash(words, COUNT_OF(words));
}

/* Bounds the chance that two equal chunks of a trial get different names, if those of at most
 * `short_bits` are named by content. */
double name_split_risk(const Source *source, const Setting *setting, uint32_t short_bits);

/* The least `short_bits` that keeps that chance within `budget`, or NAME_SHORT_PIECE. */
uint32_t name_short_bits(const Source *source, const Setting *setting, double budget);

#endif
