/* A setting's rate R and ratio R / R* from its trials (docs/statistics.md). */
#ifndef SIM_ANALYSIS_ESTIMATE_H
#define SIM_ANALYSIS_ESTIMATE_H

#include "sim/analysis/evidence.h"

typedef struct {
    Sample rate;   /* code lengths */
    Sample excess; /* code lengths less the trials' information, the control variate */
    Optimum optimum;
    /* 0 if there are intervals, and otherwise about how many trials would give them. */
    uint64_t trials_needed;
} Estimate;

/* From at least one observation. */
Status estimate_make(Estimate *estimate, const Evidence *evidence);

Interval estimate_rate(const Estimate *estimate, double miss);

/* Covers both sampling and what is not known of R*. `high` is infinite if R* may be 0. It does not
 * use that R >= R*, so that this can be checked. */
Interval estimate_ratio(const Estimate *estimate, double miss);

/* The 95% interval of the ratio, cut off at 1 unless all of it is below. */
Interval estimate_reported_ratio(const Estimate *estimate);

/* What would be left of the ratio's interval after any number of trials. */
Bracket estimate_ratio_limit(const Estimate *estimate);

/* H(Y^B), from the information of `count` >= 1 ordinary trials. With popularity or edits, the
 * interval holds both the mean information and H(S). */
Interval estimate_entropy(const Subject *subject, const double *information, size_t count);

#endif
