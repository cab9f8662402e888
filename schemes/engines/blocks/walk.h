/* Walks the blocks in order under one setting, cutting and naming the chunks around each seam. */
#ifndef SCHEMES_ENGINES_BLOCKS_WALK_H
#define SCHEMES_ENGINES_BLOCKS_WALK_H

#include "schemes/engines/blocks/counting/counter.h"
#include "schemes/engines/blocks/summary.h"

/* The chunk under way. */
typedef struct {
    uint64_t length;
    uint64_t repeated; /* how much of it lies in repeated blocks */
    Bits128 content;   /* while length <= NAME_SHORT_PIECE */
    Name name;         /* of its pieces */
} OpenChunk;

/* When the blocks are counted. */
typedef enum {
    WALK_FOLLOWS, /* a batch behind the summaries */
    WALK_WAITS,   /* after the last summary, as fixed-length always is */
    WALK_RETURNS  /* in a later pass over the symbols, once their short chunks have been sifted */
} WalkTiming;

/* How one setting is walked. */
typedef struct {
    CounterPlan counter;
    size_t setting; /* index into the plan's settings */
    WalkTiming timing;
    /* WALK_RETURNS has a sieve for all names, and WALK_WAITS may have one for the long ones. */
    SievePlan sieve;
    size_t notes; /* WALK_RETURNS: about how many it keeps (shorts.h), or 0 if it cuts again */
} WalkPlan;

/* The keys that a walk gathers for its sieve, in place of counting. */
typedef struct {
    uint64_t keys[512];
    size_t count;
} Scout;

/* How far a walk has come. All zero is the start. */
typedef struct {
    uint64_t next_block;
    uint32_t seen;           /* symbols that have occurred */
    uint32_t trailing_zeros; /* of the sequence so far; only for anchored schemes */
    OpenChunk open;
} WalkPlace;

/* It points into itself, so it must not be moved. */
typedef struct {
    const WalkPlan *plan;
    Counter counter;
    Sieve sieve;
    Scout *scout; /* or NULL while it counts */
    WalkPlace at;
    /* Only for anchored schemes: */
    SymbolSummary *symbols; /* by symbol */
    ZeroRuns head_runs;
    uint32_t summarised; /* symbols */
    Shorts kept;         /* of all those, unless it follows the summaries */
} Walk;

/* All pointers are borrowed. counter_start is due before the first block is counted. Call walk_free
 * whatever the status. */
Status walk_init(Walk *walk, const WalkPlan *plan, const Trial *trial, const Setting *setting,
                 const atomic_bool *stop);

/* Anchored: takes the summaries of the next symbols. */
Status walk_keep(Walk *walk, const SymbolSummaries *summaries);

/* Once it has all summaries: goes through the whole sequence, adds the names around the seams to
 * the sieve, and comes back to the start. */
Status walk_scout(Walk *walk);

/* Counts blocks. `shorts` has the short chunks of the next symbols to occur, and the walk stops at
 * a later symbol. Fixed-length needs none, and goes to the end. */
Status walk_count(Walk *walk, const Shorts *shorts);

/* After the last block. `risk` bounds the chance that the tally is wrong. */
Status walk_finish(Walk *walk, Tally *tally, double *risk);

/* Leaves nothing but `plan`. */
void walk_free(Walk *walk);

#endif
