/* Measures how often intervals cover, on randomly drawn sources and settings (docs/statistics.md).
 */
#ifndef TESTS_SUPPORT_CALIBRATION_H
#define TESTS_SUPPORT_CALIBRATION_H

#include "sim/analysis/stopping.h"
#include "sim/run/search.h"
#include "tests/support/family.h"

/* Many observations of one source under one setting. Runs are drawn from them with replacement,
 * so that their mean is exactly what the runs estimate. */
typedef struct {
    Evidence evidence; /* owns its arrays */
    double seconds;    /* design_seconds */
} Pool;

typedef enum { RUN_3, RUN_10, RUN_30, RUN_AUTO, RUN_PRECISION, RUN_KINDS } RunKind;

typedef struct {
    double runs, intervals;
    double ratio, rate; /* the intervals that cover */
    double entropy;     /* of all runs; a stratified pool cannot tell, and counts none as missing */
    double wide;        /* beyond 50% of the mean to either side */
    double on_target;   /* within AUTO_PRECISION */
    double trials;      /* in all runs */
} Coverage;

extern const char *const run_kind_names[RUN_KINDS];

/* In the strata of design_make or, if not `stratified`, as they come. */
void pool_init(Pool *pool, const Subject *subject, Setting setting, bool stratified, size_t count);
void pool_free(Pool *pool);

/* The observations of a pool that have these `count` numbers. It owns its arrays. */
Evidence pool_select(const Pool *pool, const uint32_t *numbers, size_t count);
void evidence_free(Evidence *evidence);

Coverage pool_coverage(const Pool *pool, RunKind kind, size_t runs);

/* Prints the table of docs/statistics.md for `pairs` of a family, each with so many observations
 * and runs, and fails unless it meets the requirements given there. More than half of the pairs
 * must get enough intervals to be judged or, from runs of three trials, more than the share
 * `judged_on_three`. */
void calibrate_intervals(Family *family, size_t pairs, size_t observations, size_t runs,
                         double judged_on_three);

/* The search for the best M from `start`, as the program runs it. */
Search search_to_the_end(const Subject *subject, SchemeId scheme, uint64_t start, uint64_t seed);

#endif
