/* Walks the blocks in order under one setting, cutting and naming the chunks around each seam. */
#ifndef SCHEMES_ENGINES_BLOCKS_WALK_H
#define SCHEMES_ENGINES_BLOCKS_WALK_H

#include "schemes/engines/blocks/counting/counter.h"

/* The chunk under way. */
typedef struct {
    uint64_t length;
    uint64_t repeated; /* how much of it lies in repeated blocks */
    Bits128 content;   /* while length <= NAME_SHORT_PIECE */
    Name name;         /* of its pieces */
} OpenChunk;

typedef struct {
    Counter counter;
    uint64_t next_block;
    uint32_t seen; /* symbols that have occurred */
    OpenChunk open;
    /* Only for anchored schemes: */
    uint32_t trailing_zeros; /* of the sequence so far */
    SymbolSummary *symbols;  /* by symbol */
    ZeroRuns head_runs;
    uint32_t summarised;     /* symbols */
    SymbolSummaries waiting; /* the short chunks of symbols that are kept but not yet seen */
    Sieve *sieve;            /* if set, short chunks at seams go there and nothing is counted */
} Walk;

/* Leaves `counter` to be initialised before the first block is walked. Call walk_free whatever the
 * status. */
Status walk_init(Walk *walk, const Trial *trial, const Setting *setting);

/* Fixed-length: the whole walk. */
Status walk_fixed(Walk *walk);

/* Anchored: takes the summaries of the next symbols, and walks until it meets a later symbol. */
Status walk_anchored(Walk *walk, const SymbolSummaries *summaries);

/* Or it can keep the summaries of all symbols, and then do the whole walk at once. `sieve` has the
 * short chunks of their bodies, or is NULL if they list them. */
Status walk_keep(Walk *walk, const SymbolSummaries *summaries);
Status walk_kept(Walk *walk, Sieve *sieve);

/* After the last block. `risk` bounds the chance that the tally is wrong. */
Status walk_finish(Walk *walk, Tally *tally, double *risk);

void walk_free(Walk *walk);

#endif
