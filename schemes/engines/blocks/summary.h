/* What an anchored setting needs to know of a symbol, so that its bits can be thrown away.
 *
 *     |  head  |  body: the same chunks in every context  |  tail  |
 *     0      sync                                     last_cut    length
 */
#ifndef SCHEMES_ENGINES_BLOCKS_SUMMARY_H
#define SCHEMES_ENGINES_BLOCKS_SUMMARY_H

#include "schemes/chunkers/zero_runs.h"
#include "schemes/engines/blocks/names/name.h"
#include "schemes/engines/blocks/sieve.h"

/* One cache line. */
typedef struct {
    Bits128 first_bits, last_bits; /* NAME_SHORT_PIECE of each */
    uint32_t length;
    uint32_t leading_zeros, trailing_zeros;
    uint32_t sync; /* the first cut known to be shared by every context, or 0: all is head */
    uint32_t last_cut;
    uint32_t body_chunks;
    uint32_t first_run, run_count; /* the head's zero runs, apart from the leading zeros */
} SymbolSummary;

/* A chunk of the body that is short enough to recur by chance. */
typedef struct {
    Name name;
    uint32_t index; /* among the body's chunks */
    uint32_t length;
} ShortChunk;

/* The summaries of consecutive symbols under one setting. All zero is an empty set. */
typedef struct {
    ARRAY(SymbolSummary) symbols;
    ZeroRuns head_runs;
    ARRAY(ShortChunk) shorts;
    Numbers shorts_end; /* by symbol */
} SymbolSummaries;

/* Which chunks of a body are short, and where they go. */
typedef struct {
    uint32_t most_bits;
    Sieve *sieve; /* if it is NULL they are listed in `shorts`, and the rest does not matter */
    size_t thread;
    uint32_t symbol;
} ShortSink;

/* Adds a symbol of at least NAME_SHORT_PIECE bits, given its runs of at least M zeros. */
Status summaries_add(SymbolSummaries *summaries, const Setting *setting, const ShortSink *sink,
                     const Bits *symbol, const ZeroRuns *runs);

/* Adds nothing of a symbol but the short chunks that stayed in the sieve. `bits` is scratch space.
 */
Status summaries_add_sifted(SymbolSummaries *summaries, const Setting *setting, Sieve *sieve,
                            const Trial *trial, uint32_t symbol, Bits *bits);

static inline size_t summaries_first_short(const SymbolSummaries *summaries, size_t index) {
    return index == 0 ? 0 : summaries->shorts_end.data[index - 1];
}

/* Empties the set and keeps its memory. */
void summaries_clear(SymbolSummaries *summaries);

void summaries_free(SymbolSummaries *summaries);

#endif
