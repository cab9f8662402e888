/* A random source, such as the paper's (Section II-A), and one draw of it. */
#ifndef MODEL_SOURCE_H
#define MODEL_SOURCE_H

#include "model/base/simd.h"
#include "model/bits.h"
#include "model/edits.h"
#include "model/hazard.h"
#include "model/law.h"
#include "model/popularity.h"

#define SOURCE_MAX_A UINT64_C(1000000000000)
#define SOURCE_MAX_B UINT64_C(4000000000)
#define SOURCE_MAX_LENGTH LAW_MAX_LENGTH
#define SOURCE_MAX_BITS UINT64_C(100000000000000000) /* B times the longest length */

/* Symbols up to this long are redrawn until they differ. Two longer ones of any alphabet within
 * the limits coincide with probability below 2^-50, which is not checked for. */
enum { SOURCE_SHORT_SYMBOL = 128 };

enum { SOURCE_MOST_VALUES = 8 };

typedef struct SourceKind SourceKind; /* model/sources/kind.h */

/* Within the limits above, and A <= 2^law.shortest. */
typedef struct {
    uint64_t A; /* symbols in the alphabet */
    uint64_t B; /* blocks in the sequence */
    Law law;
    const SourceKind *kind;              /* NULL for the paper's */
    uint64_t values[SOURCE_MOST_VALUES]; /* of the kind's parameters */
    uint32_t align;                      /* 0, or a number above 1 that divides every length */
    /* Borrowed, and NULL unless they make a difference. Only the paper's kind can have them. */
    const Popularity *popularity;
    const Edits *edits;
} Source;

/* Lengths and contents are exchangeable, and independent of which symbols are chosen, so symbols
 * are numbered in the order of their first occurrence: block b is a first occurrence exactly when
 * blocks[b] exceeds all earlier entries. */
typedef struct {
    const Source *source; /* borrowed */
    RandomKey key;
    Simd simd;
    uint32_t *blocks;         /* the symbol of each of the B blocks */
    uint32_t distinct;        /* K: symbols 0..K-1 occur */
    uint32_t *lengths;        /* of each symbol */
    Bits128 *short_symbols;   /* contents by symbol, or NULL if the law has no short lengths */
    Bits *redrawn;            /* within a stratum: by symbol, empty unless drawn anew; or NULL */
    uint64_t *edited_lengths; /* of each block, or NULL without edits */
    uint64_t length;          /* of the sequence */
    uint64_t distinct_bits;   /* total length of the symbols that occur */
    double information;       /* bits; -log P(Y^B) for the paper's source (docs/bounds.md) */
} Trial;

/* For a source that shares its law, popularity and edits with no other. */
void source_free(Source *source);

/* Whether A distinct symbols exist even if all have the shortest length. */
bool source_can_be_drawn(const Source *source);

/* Identifies everything that a trial's sequence depends on, apart from the trial number. */
RandomKey source_key(const Source *source, uint64_t seed);

/* By what factor insertions lengthen a block on average, leaving deletions aside. */
static inline double source_growth(const Source *source) {
    return source->edits != NULL ? 1 + source->edits->splice * source->edits->insert.mean : 1;
}

/* The bytes that a Trial holds, at most. */
double source_trial_memory(const Source *source);

/* What a trial within a stratum takes on top of an ordinary one, by estimate. */
double source_stratum_memory(const Source *source, Stratum stratum);
double source_stratum_seconds(const Source *source, Stratum stratum);

/* Draws trial `number`. Call trial_free whatever the status. `stop` may be NULL. */
Status trial_init(Trial *trial, const Source *source, uint64_t seed, uint64_t number, Simd simd,
                  const atomic_bool *stop);

/* The same, given that the first min(A, B) symbols of the alphabet fall in a stratum. Symbols
 * that are drawn anew for that are not checked to differ from the others. */
Status trial_init_within(Trial *trial, const Source *source, Stratum stratum, uint64_t seed,
                         uint64_t number, Simd simd, const atomic_bool *stop);

/* Also draws the symbols K..A-1, which do not occur; the others stay as they are. A < 2^32. */
Status trial_complete_alphabet(Trial *trial);

/* Writes up to `most` pages of a symbol (model/page.h), from number `page` on, and returns their
 * length. `out` has room for them and for BITS_SLACK. */
uint32_t trial_pages(const Trial *trial, uint32_t symbol, uint32_t page, uint32_t most,
                     uint64_t *out);

/* Replaces the contents of `out` with a symbol. */
Status trial_symbol(const Trial *trial, uint32_t symbol, Bits *out);

/* `count` <= 128 bits of a symbol, from `offset` on. Costs up to a page of generation. */
Bits128 trial_peek(const Trial *trial, uint32_t symbol, uint32_t offset, uint32_t count);

static inline uint64_t trial_block_length(const Trial *trial, uint64_t b) {
    return trial->edited_lengths != NULL ? trial->edited_lengths[b]
                                         : trial->lengths[trial->blocks[b]];
}

/* The key of a block's edits. */
static inline RandomKey trial_block_key(const Trial *trial, uint64_t b) {
    return random_derive(trial->key, b, RANDOM_SPLICES);
}

/* Replaces the contents of `out` with block `b`, which is its symbol after any edits and may be
 * empty. `scratch` is working space, which the caller frees too. */
Status trial_block(const Trial *trial, uint64_t b, Bits *out, Bits *scratch);

/* Replaces the contents of `out` with the whole sequence S. */
Status trial_sequence(const Trial *trial, Bits *out);

void trial_free(Trial *trial);

#endif
