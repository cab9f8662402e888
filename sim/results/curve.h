/* The rows of one point that differ only in the main parameter, such as M, and the lowest of them.
 */
#ifndef SIM_RESULTS_CURVE_H
#define SIM_RESULTS_CURVE_H

#include "sim/results/results.h"

/* Whether the row is of that scheme, and has the varied values of that setting. */
bool row_on_curve(const ResultRow *row, const ResultScheme *scheme, const Setting *setting);

/* Whether it is the first row of its curve. A curve's rows are consecutive. */
bool row_starts_curve(const ResultRow *row, const ResultPoint *point);

/* Whether it is also that of a sweep: a curve with three or more listed values. */
bool row_starts_sweep(const ResultRow *row, const ResultPoint *point);

/* The row of the same curve with the next larger (+1) or smaller (-1) main value, or NULL. */
const ResultRow *row_neighbour(const ResultRow *row, const ResultPoint *point, int direction);

/* The row of the same curve with the least main value. */
const ResultRow *curve_start(const ResultRow *row, const ResultPoint *point);

/* Of the row's curve: the one with the lowest ratio or, without trials, reliable prediction or,
 * without those, bound. It may be NULL. */
const ResultRow *curve_lowest(const ResultScheme *scheme, const Setting *setting,
                              const ResultPoint *point);

/* For the lowest row of a curve: "smaller" or "larger" if it ends the curve on that side, its
 * neighbour is worse and the parameter can go further. Otherwise NULL. */
const char *lowest_look_further(const ResultRow *lowest, const ResultPoint *point);

/* Whether the trials, taken in pairs, fail to show at 95% that `other` has the longer code. A
 * stratified estimate has no such pairs, so there the intervals of the rates must not overlap. */
bool rows_are_tied(const ResultRow *lowest, const ResultRow *other);

/* Chooses one formula to bound a whole curve: the one that has a value for most of its rows, and of
 * those `fine` or else the tightest. All zero is a choice that has seen no row. */
typedef struct {
    struct {
        const char *name;
        size_t rows;
        double log_sum;
    } bounds[BOUNDS_MOST];
} BoundChoice;

/* The row may be NULL. */
void bound_choice_add(BoundChoice *choice, const ResultRow *row);

/* "" if no row has a bound. */
const char *bound_choice_name(const BoundChoice *choice);

#endif
