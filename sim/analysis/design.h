/* How the trials of one source under one setting are drawn: as they come, or in strata by the
 * number of costly symbols, whose chances are known (docs/statistics.md). */
#ifndef SIM_ANALYSIS_DESIGN_H
#define SIM_ANALYSIS_DESIGN_H

#include "bounds/facts.h"
#include "model/source.h"
#include "schemes/scheme.h"
#include "sim/analysis/interval.h"

enum { DESIGN_MOST_STRATA = 8, DESIGN_SIZES = 32 };

/* An outcome counts as shown once the trials are expected to have had it this often. */
#define SIGHTINGS 8.0

typedef struct {
    size_t count; /* 1 for ordinary trials, whose stratum is all zero */
    Stratum strata[DESIGN_MOST_STRATA];
    double chances[DESIGN_MOST_STRATA]; /* they add up to 1 */
    /* Bits, for the counts of costly symbols that are rare even within their stratum, by the binary
     * logarithm of the number of observations. */
    Margin allowances[DESIGN_SIZES];
    bool lopsided; /* a small count of costly symbols makes much of the spread */
} Design;

/* It depends on nothing else, and owns nothing. */
Design design_make(const Source *source, const Facts *facts, const Setting *setting);

static inline bool design_is_stratified(const Design *design) {
    return design->count > 1;
}

/* An observation is one trial from each stratum. A run of `trials` ordinary trials gets as many
 * observations, except that a long run spends only as much again on them. */
uint64_t design_observations(const Design *design, uint64_t trials);

/* The work that one more trial brings under this setting, by the engines' estimates. It is the
 * same for every engine, machine and number of threads. */
Status design_seconds(const Design *design, const Source *source, const Setting *setting,
                      double *seconds);

Margin design_allowance(const Design *design, uint64_t observations);

#endif
