/* What a block shows of how much its runs insert, beyond how much they delete (docs/splices.md,
 * "The insertions"). Values are expected sums over the runs of one block, in bits. */
#ifndef BOUNDS_SPLICE_INSERTIONS_H
#define BOUNDS_SPLICE_INSERTIONS_H

#include "bounds/splice_grid.h"
#include "bounds/splice_sliding.h"

/* At least the entropy of the inserted lengths. */
typedef struct {
    double alone, given_deleted;
} InsertionEntropy;

InsertionEntropy splice_insertions_entropy(const SpliceGrid *grid);

/* What is asked of a bracket on omega. It holds whatever these are. */
typedef struct {
    double guess;     /* the bracket is narrowest if omega is near this */
    double slack;     /* about this much width may be given away to save work */
    double most_work; /* the bracket is unbounded if it would take more multiplications */
} InsertionEffort;

Status splice_insertions_shown(Bracket *shown, const SpliceGrid *grid, const Sliding *sliding,
                               InsertionEffort effort);

#endif
