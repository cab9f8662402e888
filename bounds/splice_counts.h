/* How many splices of a run insert anything, by its length (docs/splices.md, "The splices of a
 * run"). */
#ifndef BOUNDS_SPLICE_COUNTS_H
#define BOUNDS_SPLICE_COUNTS_H

#include "bounds/splice_grid.h"

enum { SPLICE_COUNTS_MOST_ROWS = 64 };

/* Chances, by that number. The last row in use is for that many or more. */
typedef struct {
    double of[SPLICE_COUNTS_MOST_ROWS];
} CountChances;

/* For cell k, and any t from k * width on that is below the next multiple. */
typedef struct {
    CountChances first;   /* that d = t, if the first splice deletes t places */
    CountChances later;   /* that d = t, and the first splice deletes fewer */
    CountChances cut_off; /* that a run with a room of t + 1 is not complete */
} CellCounts;

/* The upper ends leave out the runs with three splices within a cell's width. */
typedef struct {
    size_t rows;
    CellCounts *lower, *upper; /* by cell */
    double dense_runs;         /* at least as many as a block expects of those */
} SpliceCounts;

/* About how many multiplications the counts take. */
double splice_counts_work(const SpliceGrid *grid);

/* Free the counts also after a failure. */
Status splice_counts_init(SpliceCounts *counts, const SpliceGrid *grid);
void splice_counts_free(SpliceCounts *counts);

#endif
