/* What an anchored setting needs to know of a symbol, so that its bits can be thrown away.
 *
 *     |  head  |  body: the same chunks in every context  |  tail  |
 *     0      sync                                     last_cut    length
 */
#ifndef SCHEMES_ENGINES_BLOCKS_SUMMARY_H
#define SCHEMES_ENGINES_BLOCKS_SUMMARY_H

#include "schemes/chunkers/zero_runs.h"
#include "schemes/engines/blocks/shorts.h"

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

/* The summaries of consecutive symbols under one setting. All zero is an empty set. */
typedef struct {
    ARRAY(SymbolSummary) symbols;
    ZeroRuns head_runs;
    Shorts shorts;
} SymbolSummaries;

/* A symbol and the runs of at least M zeros among its first `length` bits, which settings share if
 * they come by rising M. For a new symbol, set `length` to 0. */
typedef struct {
    Bits symbol;
    ZeroRuns runs;
    uint32_t M, length;
} SymbolScan;

/* Adds a symbol of at least NAME_SHORT_PIECE bits. */
Status summaries_add(SymbolSummaries *summaries, const Setting *setting, const ShortSink *sink,
                     SymbolScan *scan);

/* Empties the set and keeps its memory. */
void summaries_clear(SymbolSummaries *summaries);

void summaries_free(SymbolSummaries *summaries);

#endif
