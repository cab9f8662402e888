#include "sim/analysis/estimate.h"

#include <math.h>

/* Student's interval relies on a code length being a sum of many small effects. That fails when a
 * few symbols decide it, and when it matters whether all symbols have the same length. */
enum { FEW_SYMBOLS = 8, ROUGH_TRIALS = 30, RARE_SIGHTINGS = 8 };

double estimate_trials_needed(const Source *source, const Facts *facts, const Scheme *scheme) {
    double all_alike = facts->constant ? 0 : pow(source->law.likeliest, facts->distinct);
    bool few = facts->distinct < FEW_SYMBOLS && (scheme->anchored || !facts->constant);
    return few || all_alike > 0.01 ? fmax(ROUGH_TRIALS, ceil(RARE_SIGHTINGS / (1 - all_alike))) : 2;
}

static Sample sample_of(const double *values, size_t count, double noise, double trials_needed) {
    Sample sample = sample_make(values, count, noise);
    if (trials_needed >= ROUGH_TRIALS) {
        sample_allow_for_skew(&sample, values);
    }
    return sample;
}

/* An unseen kind of trial may cost anything from nothing to the sequence stored whole. */
static void make_rough(Sample *sample, double offset, double sequence_bits) {
    sample->rough = true;
    sample->least = fmin(sample->least, -offset);
    sample->most = fmax(sample->most, sequence_bits - offset);
}

double estimate_hidden_chance(const Source *source, const Setting *setting, size_t trials) {
    double M = (double)setting->parameter;
    double symbols = expected_distinct((double)source->A, (double)source->B);
    double chance = exp(-symbols * fmax(source->law.shortest - M, 0) * exp2(-M - 1));
    return setting->scheme->anchored && chance < 0.5 && chance * (double)trials < RARE_SIGHTINGS
               ? chance
               : 0;
}

Status estimate_make(Estimate *estimate, const Source *source, const Facts *facts,
                     const Setting *setting, const Tally *tallies, const double *information,
                     size_t count) {
    double *values = array_zeroed(count, sizeof *values);
    if (values == NULL) {
        return STATUS_NO_MEMORY;
    }
    *estimate = (Estimate){.entropy = entropy_bracket(facts), .constant = facts->constant};
    for (size_t i = 0; i < count; i++) {
        values[i] = (double)tally_bits(&tallies[i]);
    }
    double needed = estimate_trials_needed(source, facts, setting->scheme);
    estimate->rate = sample_of(values, count, 0, needed);
    for (size_t i = 0; i < count; i++) {
        values[i] -= information[i];
    }
    estimate->excess = sample_of(values, count, 1e-14 * estimate->entropy.upper, needed);
    free(values);
    estimate->rate.rare_chance = estimate->excess.rare_chance =
        estimate_hidden_chance(source, setting, count);
    estimate->rate.rare_rise = estimate->excess.rare_rise =
        fmax(facts->B * facts->L - estimate->rate.mean, 0);
    if ((double)count < needed) {
        double sequence_bits = facts->B * facts->longest;
        make_rough(&estimate->rate, 0, sequence_bits);
        make_rough(&estimate->excess, estimate->rate.mean - estimate->excess.mean, sequence_bits);
    }
    return STATUS_OK;
}

Interval estimate_rate(const Estimate *estimate, double miss) {
    Interval rate = sample_interval(&estimate->rate, miss);
    rate.low = rate.low < 0 ? 0 : rate.low;
    return rate;
}

/* R = excess + H(Y^B). H(Y^B) is in the bracket, and R* is between H(S) and H(Y^B) + 1. Both ends
 * of the ratio are monotonic in H(Y^B), so its extremes are at the ends of the bracket. */
Interval estimate_ratio(const Estimate *estimate, double miss) {
    Interval excess = sample_interval(&estimate->excess, miss);
    double lower = estimate->entropy.lower, upper = estimate->entropy.upper;
    double entropy = fmin(fmax(estimate->rate.mean - excess.mean, lower), upper);
    Interval ratio = {1 + excess.mean / entropy, NAN, NAN};
    if (!isnan(excess.low)) {
        ratio.low = fmin((excess.low + lower) / (lower + 1), (excess.low + upper) / (upper + 1));
        ratio.low = fmin(fmax(ratio.low, 0), ratio.mean);
        ratio.high = fmax((excess.high + lower) / lower,
                          (excess.high + upper) / (estimate->constant ? upper : lower));
    }
    return ratio;
}
