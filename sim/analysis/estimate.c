#include "sim/analysis/estimate.h"

#include <math.h>

/* Student's interval relies on a code length being a sum of many small effects. That fails when a
 * few symbols decide it, and when it matters whether all symbols have the same length. */
enum { FEW_SYMBOLS = 8, ROUGH_TRIALS = 30, RARE_SIGHTINGS = 8, NEVER_COINCIDE = 64 /* bits */ };

double estimate_trials_needed(const Source *source, const Facts *facts, const Setting *setting) {
    double all_alike = facts->constant ? 0 : pow(source->law.likeliest, facts->distinct);
    bool only_order_matters =
        setting->period != 0 && facts->constant &&
        (setting->period >= NEVER_COINCIDE || setting->period == source->law.shortest);
    bool few = facts->distinct < FEW_SYMBOLS && !only_order_matters;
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

static bool is_rare(double chance, size_t trials) {
    return chance < 0.5 && chance * (double)trials < RARE_SIGHTINGS;
}

static double chance_in_alphabet(double probability, double symbols) {
    return 1 - pow(1 - fmin(probability, 1), symbols);
}

/* The common lengths keep fixed-length cuts to multiples of some step. Returns the chance that a
 * symbol has a length that does not. */
static double chance_to_lose_step(const Law *law, uint64_t D, double symbols, size_t trials) {
    uint64_t step = D;
    double weight = 0;
    for (size_t i = 0; i < law->entry_count; i++) {
        double chance = chance_in_alphabet(law->entries[i].weight / law->total_weight, symbols);
        for (uint64_t rest = law->entries[i].length; rest > 0 && !is_rare(chance, trials);) {
            uint64_t remainder = step % rest;
            step = rest;
            rest = remainder;
        }
    }
    for (size_t i = 0; i < law->entry_count; i++) {
        weight += law->entries[i].length % step != 0 ? law->entries[i].weight : 0;
    }
    return weight > 0 ? chance_in_alphabet(weight / law->total_weight, symbols) : 0;
}

double estimate_hidden_chance(const Source *source, const Setting *setting, size_t trials) {
    double M = (double)setting->anchor;
    double symbols = expected_distinct((double)source->A, (double)source->B);
    double per_bit = M > 0 ? exp2(-M - 1) : 1 / setting->mean_length; /* of a cut by content */
    double chance = setting->period == 0
                        ? exp(-symbols * fmax(source->law.shortest - M, 0) * per_bit)
                        : chance_to_lose_step(&source->law, setting->period, symbols, trials);
    return is_rare(chance, trials) ? chance : 0;
}

/* To the extent that the sample varies as much as such trials would make it, nothing is hidden. */
void estimate_allow_for_missing_symbols(Sample *sample, const Facts *facts) {
    double missing = fmin(facts->A, facts->B) - facts->distinct;
    double cost = fmax(facts->longest, sample->mean / facts->distinct);
    double variance = sample->error * sample->error * (double)sample->count;
    if (missing > 0 && is_rare(missing, sample->count)) {
        double shown = variance / (missing * facts->shortest * facts->shortest);
        sample->rare_drop = missing * cost * fmax(1 - shown, 0);
    }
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
    double needed = estimate_trials_needed(source, facts, setting);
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
    estimate_allow_for_missing_symbols(&estimate->rate, facts);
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
