/* The runs of a block: splices with no kept place between them (docs/splices.md, "The entropy of
 * the runs"). */
#ifndef BOUNDS_SPLICE_RUNS_H
#define BOUNDS_SPLICE_RUNS_H

#include "bounds/entropy.h"
#include "model/source.h"

/* Expected values for one block. */
typedef struct {
    double free_places; /* that no earlier splice reaches */
    double count;       /* of runs */
    double hidden;      /* splices that start no run */
    Bracket complete;   /* runs that stop short of the symbol's end */
    double not_single;  /* at least the runs that are not complete, or have several splices */
    Bracket sizes;      /* the entropy of what the runs delete and of how much they insert, bits */
} SpliceRuns;

/* The source has splices, with a chance below 1. False if they are too dense to follow. */
bool splice_runs_init(SpliceRuns *runs, const Source *source);

#endif
