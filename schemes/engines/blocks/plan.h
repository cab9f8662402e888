/* What the blocks engine works out once for a source and its settings. */
#ifndef SCHEMES_ENGINES_BLOCKS_PLAN_H
#define SCHEMES_ENGINES_BLOCKS_PLAN_H

#include "schemes/engines/blocks/counting/counter.h"
#include "schemes/engines/engine.h"

/* How one setting is walked. */
typedef struct {
    CounterPlan counter;
    size_t setting; /* index into the plan's settings */
    bool waits;     /* it is walked only after the last summary, as fixed-length always is */
    size_t sifted;  /* if it waits, about how many short chunks go through a sieve, or 0 */
} WalkPlan;

/* The `details` of a Plan. */
typedef struct {
    size_t anchored;        /* how many walks, at the front and by rising M, have anchors */
    uint32_t batch_symbols; /* summarised at a time */
    uint32_t groups;        /* tasks that share a batch */
    double scan_share;      /* of the time that goes to summaries, the rest going to walks */
    WalkPlan walk_plans[];
} BlocksPlan;

Status blocks_prepare(Plan *plan);

#endif
