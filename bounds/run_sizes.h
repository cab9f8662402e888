/* The expected runs of a block, by what they delete and insert (docs/splices.md, "The splices of a
 * run"). Lengths are in places. */
#ifndef BOUNDS_RUN_SIZES_H
#define BOUNDS_RUN_SIZES_H

#include "bounds/inserted_sums.h"
#include "bounds/splice_counts.h"

typedef struct {
    const SpliceGrid *grid;
    SpliceCounts counts;
    InsertedSums sums;
} RunSizes;

/* Runs that delete some length. The caller owns the arrays, which go like `sums.sums`. */
typedef struct {
    double *middle, *radius; /* of the brackets on their expected number */
    double total;            /* of the middles */
    double curvature;        /* at least the sum of radius^2 / middle */
    double left_out;         /* at least those that insert a sum that is not listed */
} SizeRow;

/* It borrows the grid. Free it also after a failure. */
Status run_sizes_init(RunSizes *sizes, const SpliceGrid *grid);
void run_sizes_free(RunSizes *sizes);

/* A row that holds for each length first..last, of runs that are complete or that are not. A
 * deletion has each of those lengths with a chance in `drawn`. */
void run_sizes_row(const RunSizes *sizes, SizeRow *row, bool complete, int64_t first, int64_t last,
                   Bracket drawn);

/* At least the expected runs that no row has for being too long or too dense. */
double run_sizes_left_out(const RunSizes *sizes);

#endif
