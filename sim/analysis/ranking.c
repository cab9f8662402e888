#include "sim/analysis/ranking.h"

#include "sim/analysis/unseen.h"

#include <math.h>

/* One trial has no spread to go by. The excess is a sum over K symbols, each of which varies by its
 * mean at most, and the interval takes this many of the standard deviations that follow. */
#define SINGLE_TRIAL_DEVIATIONS 2.0

double ranking_excess(const Evidence *evidence) {
    Margin hidden = design_allowance(&evidence->design, evidence->count);
    return evidence_means(evidence).excess + hidden.above - hidden.below;
}

Status ranking_difference(const Evidence *chosen, const Evidence *other, Interval *difference) {
    size_t count = min_u64(chosen->count, other->count);
    double *values = array_zeroed(chosen->count + other->count, sizeof *values);
    if (values == NULL) {
        return STATUS_NO_MEMORY;
    }
    evidence_observe(other, measure_excess, values);
    evidence_observe(chosen, measure_excess, values + other->count);
    for (size_t i = 0; i < count; i++) {
        values[i] -= values[other->count + i];
    }
    Sample sample = sample_make(values, count, 0);
    sample_allow_for_skew(&sample, values);
    free(values);
    Margin mine = unseen_reach(chosen), theirs = unseen_reach(other);
    sample.reach = (Margin){fmax(theirs.below, mine.above), fmax(theirs.above, mine.below)};
    sample.mean = ranking_excess(other) - ranking_excess(chosen);
    *difference = sample_interval(&sample, INTERVAL_MISS);
    if (count == 1) {
        double margin = SINGLE_TRIAL_DEVIATIONS * fabs(ranking_excess(other)) /
                        sqrt(chosen->subject->counts.effective);
        *difference = (Interval){sample.mean, sample.mean - margin, sample.mean + margin};
    }
    return STATUS_OK;
}
