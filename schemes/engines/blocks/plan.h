/* What the blocks engine works out once for a source and its settings. */
#ifndef SCHEMES_ENGINES_BLOCKS_PLAN_H
#define SCHEMES_ENGINES_BLOCKS_PLAN_H

#include "schemes/engines/blocks/walk.h"
#include "schemes/engines/engine.h"

/* The `details` of a Plan. */
typedef struct {
    size_t together;        /* walks that share their passes over the symbols: all, or 1 */
    unsigned slices;        /* of every sieve, each of which takes a pass */
    uint32_t batch_symbols; /* summarised at a time */
    uint32_t groups;        /* tasks that share a batch */
    double scan_share;      /* of the time that goes to summaries, the rest going to walks */
    WalkPlan walk_plans[];  /* by rising M, and fixed-length last */
} BlocksPlan;

Status blocks_prepare(Plan *plan);

#endif
