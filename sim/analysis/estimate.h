/* A setting's rate R and ratio R / R* from its trials (docs/statistics.md). */
#ifndef SIM_ANALYSIS_ESTIMATE_H
#define SIM_ANALYSIS_ESTIMATE_H

#include "bounds/entropy.h"
#include "model/source.h"
#include "schemes/scheme.h"
#include "schemes/tally.h"
#include "sim/analysis/interval.h"

typedef struct {
    Sample rate;   /* code lengths */
    Sample excess; /* code lengths less the trials' information, the control variate */
    Bracket entropy;
    bool constant; /* lengths are, so that H(S) = H(Y^B) */
} Estimate;

/* From `count` >= 1 trials, each with its tally and its information. */
Status estimate_make(Estimate *estimate, const Source *source, const Facts *facts,
                     const Setting *setting, const Tally *tallies, const double *information,
                     size_t count);

Interval estimate_rate(const Estimate *estimate, double miss);

/* Covers both sampling and the entropy bracket. `high` is infinite if the bracket starts at 0. */
Interval estimate_ratio(const Estimate *estimate, double miss);

/* An alphabet may have no anchor at all, or a length that puts fixed-length chunks out of step, and
 * then up to the whole sequence is stored. That can be too rare for `trials` to show and still make
 * up much of the mean. Returns its chance in that case, and otherwise 0. */
double estimate_hidden_chance(const Source *source, const Setting *setting, size_t trials);

/* Likewise, nearly every trial may have min(A, B) distinct symbols. The others then lower the mean
 * code length, and the mean information, unseen. The control variate cancels this in a ratio. */
void estimate_allow_for_missing_symbols(Sample *sample, const Facts *facts);

/* With fewer trials than this, the samples are rough. */
double estimate_trials_needed(const Source *source, const Facts *facts, const Setting *setting);

#endif
