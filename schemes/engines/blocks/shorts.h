/* The chunks of a body that are short enough to recur by chance, on their way to a sieve or to the
 * counter. */
#ifndef SCHEMES_ENGINES_BLOCKS_SHORTS_H
#define SCHEMES_ENGINES_BLOCKS_SHORTS_H

#include "schemes/engines/blocks/names/name.h"
#include "schemes/engines/blocks/sieve.h"

enum { SHORTS_AT_ONCE = 1024 };

/* Some short chunks of one symbol, in order. */
typedef struct {
    uint32_t starts[SHORTS_AT_ONCE], lengths[SHORTS_AT_ONCE];
    uint32_t indices[SHORTS_AT_ONCE]; /* among the body's chunks */
    size_t count;
} ShortPlaces;

typedef struct {
    Name name;
    uint32_t index;
    uint32_t length;
} ShortChunk;

/* A place, counted on from the one before it. A note of length 0 only bridges a long gap. With the
 * notes, a later pass need not scan and cut the symbol again. */
typedef struct {
    uint16_t bits_on;
    uint8_t chunks_on, length;
} ShortNote;

/* Those of consecutive symbols. All zero is an empty set. */
typedef struct {
    ARRAY(ShortChunk) listed;
    ARRAY(ShortNote) notes;
    Numbers listed_end, notes_end;     /* by symbol */
    uint32_t noted_start, noted_index; /* of the last note, in the symbol under way */
} Shorts;

/* Which chunks are short, and what becomes of them. */
typedef struct {
    uint32_t most_bits;
    Sieve *fills;        /* if set, they go there and are not listed */
    const Sieve *passes; /* if set, only those that pass it are listed */
    bool notes;          /* their places are noted as well */
    Simd simd;
} ShortSink;

/* Adds more chunks of the symbol under way. */
Status shorts_add(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                  const ShortPlaces *places);

Status shorts_end_symbol(Shorts *shorts);

/* Adds a whole symbol, given the notes that `noted` has of it at `index`. */
Status shorts_add_noted(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                        const Shorts *noted, size_t index);

/* Adds the symbols of another set. */
Status shorts_append(Shorts *shorts, const Shorts *more);

/* Where the items of a symbol start, given `listed_end` or `notes_end`. */
static inline size_t shorts_first(const Numbers *ends, size_t index) {
    return index == 0 ? 0 : ends->data[index - 1];
}

/* Empties the set and keeps its memory. */
void shorts_clear(Shorts *shorts);

void shorts_free(Shorts *shorts);

#endif
