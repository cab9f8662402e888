/* What an anchored setting needs to know of a symbol, so that its bits can be thrown away.
 *
 *     |  head  |  body: the same chunks in every context  |  tail  |
 *     0      sync                                     last_cut    length
 */
#ifndef SCHEMES_BLOCKS_SUMMARY_H
#define SCHEMES_BLOCKS_SUMMARY_H

#include "schemes/blocks/names/name.h"
#include "schemes/chunkers/zero_runs.h"

/* One cache line. */
typedef struct {
    Bits128 first_bits, last_bits; /* NAME_SHORT_PIECE of each */
    uint32_t length;
    uint32_t leading_zeros, trailing_zeros;
    uint32_t sync; /* the first cut known to be shared by every context, or 0: all is head */
    uint32_t last_cut;
    uint32_t body_chunks;
    uint32_t first_run, run_count; /* the head's zero runs, apart from the leading zeros */
} Outline;

/* A chunk of the body that is short enough to recur by chance. */
typedef struct {
    Name name;
    uint32_t index; /* among the body's chunks */
    uint8_t length;
    bool is_filed; /* it was new when it was put in the table ahead of its turn; see prefile.h */
} ShortChunk;

/* The summaries of consecutive symbols under one setting. All zero is an empty set. */
typedef struct {
    ARRAY(Outline) outlines;
    ZeroRuns head_runs;
    ARRAY(ShortChunk) shorts;
    Numbers shorts_end; /* by symbol */
} Summaries;

/* Adds a symbol of at least NAME_SHORT_PIECE bits, given its runs of at least M zeros. */
Status summaries_add(Summaries *summaries, const Setting *setting, uint32_t short_bits,
                     const Bits *symbol, const ZeroRuns *runs);

static inline size_t summaries_first_short(const Summaries *summaries, size_t index) {
    return index == 0 ? 0 : summaries->shorts_end.data[index - 1];
}

/* Empties the set and keeps its memory. */
void summaries_clear(Summaries *summaries);

void summaries_free(Summaries *summaries);

#endif
