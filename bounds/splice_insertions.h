/* What a block shows of how much its runs insert, beyond how much they delete (docs/splices.md,
 * "The insertions"). Values are expected sums over the runs of one block, in bits. */
#ifndef BOUNDS_SPLICE_INSERTIONS_H
#define BOUNDS_SPLICE_INSERTIONS_H

#include "bounds/splice_grid.h"
#include "bounds/splice_sliding.h"

/* At least the entropy of the inserted lengths, whether or not the deleted ones are given. */
double splice_insertions_entropy(const SpliceGrid *grid);

/* A bracket on omega, from the grid. It is narrowest if omega is near `guess`, and unbounded if it
 * would take more than `most_work` multiplications. */
Status splice_insertions_shown(Bracket *shown, const SpliceGrid *grid, const Sliding *sliding,
                               double guess, double most_work);

#endif
