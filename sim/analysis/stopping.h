/* When a run has had enough trials (docs/statistics.md). */
#ifndef SIM_ANALYSIS_STOPPING_H
#define SIM_ANALYSIS_STOPPING_H

#include "sim/analysis/estimate.h"

/* "trials": "auto" aims at this precision, with this much work on a point at most: seconds of one
 * core, by the engines' estimates and not by any clock. */
#define AUTO_PRECISION 0.1
#define AUTO_SECONDS 4.0

/* Why a point has no more trials. */
typedef enum {
    ENDED_BY_INTERRUPT, /* or not yet */
    ENDED_BY_COUNT,
    ENDED_BY_PRECISION,
    ENDED_BY_MAX,
    ENDED_BY_BRACKET,
    ENDED_BY_BUDGET,
    ENDING_COUNT
} Ending;

/* From worst to best. */
typedef enum {
    PRECISION_LACKING,
    PRECISION_LIMITED, /* not reached, but what is unknown about R* makes nearly all of the width */
    PRECISION_REACHED
} Precision;

/* Whether the ratio's interval is within `precision` times its mean, on average over its sides. */
Precision stopping_judge(const Estimate *estimate, double precision);

/* The number of trials at which to look again. Every machine thus stops at the same one. */
uint64_t stopping_next_count(uint64_t trials, uint64_t most);

#endif
