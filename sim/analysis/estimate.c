#include "sim/analysis/estimate.h"

#include "sim/analysis/rare.h"
#include "sim/analysis/unseen.h"

#include <math.h>

/* There is no interval while what the trials cannot have shown exceeds this share of the rate. */
#define MOST_UNSEEN_SHARE 0.5

/* Differences in information below this share of it are rounding errors. */
#define INFORMATION_ROUNDING 1e-14

/* The allowances for a mean code length, or a mean excess, of `observations`. */
static Margin allowance_for(const Evidence *evidence, double mean, uint64_t observations) {
    Margin source = unseen_allowance(evidence->subject, mean, (double)observations);
    Margin design = design_allowance(&evidence->design, observations);
    Margin rare = rare_code_allowance(evidence, (double)observations);
    return margin_add(margin_add(source, design), rare);
}

/* A repeat that was too rare to show adds to the excess what is stored of it again. */
static double allowance_for_repeats(const Evidence *evidence) {
    const Facts *f = &evidence->subject->facts;
    double repeats = f->B - evidence->subject->counts.distinct;
    return repeats * (double)evidence->count < SIGHTINGS ? 2 * repeats * f->L : 0;
}

static Sample sample_of(const Evidence *evidence, Measure *measure, Margin reach, double *values) {
    const Subject *subject = evidence->subject;
    evidence_observe(evidence, measure, values);
    Sample sample =
        sample_make(values, evidence->count, INFORMATION_ROUNDING * subject->optimum.blocks.upper);
    if (unseen_skew_matters(subject, &evidence->design)) {
        sample_allow_for_skew(&sample, values);
    }
    double length = unseen_length_reach(subject, sample.mean);
    sample.reach = (Margin){reach.below + length, reach.above + length};
    sample.allowance = allowance_for(evidence, sample.mean, evidence->count);
    return sample;
}

/* A trial's own surplus grows with its symbols' lengths, but the mean one is subtracted. So lengths
 * that the trials have missed move the excess by their share of that, and long ones downwards. */
static void allow_for_surplus(Sample *excess, const Evidence *evidence) {
    const Subject *subject = evidence->subject;
    double surplus = subject->facts.constant ? 0 : subject->optimum.surplus;
    double reach = unseen_length_reach(subject, surplus);
    Margin hidden = unseen_allowance(subject, surplus, (double)evidence->count);
    excess->reach = margin_add(excess->reach, (Margin){reach, reach});
    excess->allowance = margin_add(excess->allowance, (Margin){hidden.above, hidden.below});
}

static double unseen_share(const Evidence *evidence, const Sample *rate, uint64_t observations) {
    Margin allowance = allowance_for(evidence, rate->mean, observations);
    double unseen = unseen_chance((double)observations, INTERVAL_MISS);
    return fmax(unseen * rate->reach.below + allowance.below,
                unseen * rate->reach.above + allowance.above) /
           rate->mean;
}

/* Aims at half of what is allowed, since further trials will change the means. */
static uint64_t trials_needed(const Evidence *evidence, const Sample *rate) {
    if (evidence->count > 1 && unseen_share(evidence, rate, evidence->count) <= MOST_UNSEEN_SHARE) {
        return 0;
    }
    for (uint64_t decade = 1;; decade *= 10) {
        const uint64_t round_numbers[] = {2 * decade, 5 * decade, 10 * decade};
        for (size_t i = 0; i < COUNT_OF(round_numbers); i++) {
            uint64_t trials = round_numbers[i];
            uint64_t observations = design_observations(&evidence->design, trials);
            if (decade > UINT32_MAX ||
                (observations > evidence->count &&
                 unseen_share(evidence, rate, observations) <= MOST_UNSEEN_SHARE / 2)) {
                return trials;
            }
        }
    }
}

Status estimate_make(Estimate *estimate, const Evidence *evidence) {
    double *values = array_zeroed(evidence->count, sizeof *values);
    if (values == NULL) {
        return STATUS_NO_MEMORY;
    }
    Margin reach = unseen_reach(evidence);
    estimate->optimum = evidence->subject->optimum;
    double symbol = unseen_symbol_reach(evidence->subject, evidence_means(evidence).bits);
    estimate->rate =
        sample_of(evidence, measure_bits,
                  (Margin){fmax(reach.below, symbol), fmax(reach.above, symbol)}, values);
    if (subject_uses_information(evidence->subject)) {
        estimate->excess = sample_of(evidence, measure_excess, reach, values);
        estimate->excess.allowance.above += allowance_for_repeats(evidence);
        allow_for_surplus(&estimate->excess, evidence);
    } else {
        estimate->excess = estimate->rate;
        estimate->excess.mean -= estimate->optimum.blocks.upper;
    }
    free(values);
    estimate->trials_needed = trials_needed(evidence, &estimate->rate);
    if (estimate->trials_needed > 0) {
        estimate->rate.error = estimate->excess.error = NAN;
    }
    return STATUS_OK;
}

Interval estimate_rate(const Estimate *estimate, double miss) {
    Interval rate = sample_interval(&estimate->rate, miss);
    rate.low = rate.low < 0 ? 0 : rate.low;
    return rate;
}

static double ratio_mean(const Estimate *estimate) {
    const Optimum *optimum = &estimate->optimum;
    double excess = estimate->excess.mean;
    double blocks =
        fmin(fmax(estimate->rate.mean - excess, optimum->blocks.lower), optimum->blocks.upper);
    return optimum->enumerated ? (excess + blocks) / optimum->rate.lower : 1 + excess / blocks;
}

Interval estimate_ratio(const Estimate *estimate, double miss) {
    Interval excess = sample_interval(&estimate->excess, miss);
    double mean = ratio_mean(estimate);
    if (isnan(excess.low)) {
        return (Interval){mean, NAN, NAN};
    }
    Bracket ratio = optimum_ratio(&estimate->optimum, (Bracket){excess.low, excess.high});
    return (Interval){mean, fmin(fmax(ratio.lower, 0), mean), ratio.upper};
}

Interval estimate_reported_ratio(const Estimate *estimate) {
    Interval ratio = estimate_ratio(estimate, INTERVAL_MISS);
    if (ratio.high < 1) {
        return ratio;
    }
    return (Interval){fmax(ratio.mean, 1), ratio.low < 1 ? 1 : ratio.low, ratio.high};
}

Bracket estimate_ratio_limit(const Estimate *estimate) {
    double excess = estimate->excess.mean;
    return optimum_ratio(&estimate->optimum, (Bracket){excess, excess});
}

Interval estimate_entropy(const Subject *subject, const double *information, size_t count) {
    if (subject->optimum.by_labels) {
        Bracket known = subject->optimum.entropy;
        return (Interval){known.upper, known.lower, known.upper};
    }
    Sample sample =
        sample_make(information, count, INFORMATION_ROUNDING * subject->optimum.blocks.upper);
    if (unseen_skew_matters(subject, &(Design){0})) {
        sample_allow_for_skew(&sample, information);
    }
    double reach = fmax(unseen_symbol_reach(subject, sample.mean), 1) +
                   unseen_length_reach(subject, sample.mean);
    sample.reach = (Margin){reach, reach};
    sample.allowance = margin_add(unseen_allowance(subject, sample.mean, (double)count),
                                  rare_information_allowance(subject, sample.mean, (double)count));
    sample.mean -= subject->optimum.surplus;
    return sample_interval(&sample, INTERVAL_MISS);
}
