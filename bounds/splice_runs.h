/* The lengths of a block's runs, which are splices with no kept place between them
 * (docs/splices.md, "The lengths of the runs"). */
#ifndef BOUNDS_SPLICE_RUNS_H
#define BOUNDS_SPLICE_RUNS_H

#include "bounds/splice_grid.h"

/* Expected sums over the runs of one block. */
typedef struct {
    Bracket complete; /* those that stop short of the symbol's end */
    Bracket entropy;  /* of what they delete, bits */
} RunLengths;

RunLengths splice_run_lengths(const SpliceGrid *grid);

#endif
