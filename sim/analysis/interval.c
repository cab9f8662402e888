#include "sim/analysis/interval.h"

#include "model/base/sum.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

const char *const verdict_names[VERDICT_COUNT] = {"holds", "violated", "inconclusive", "vacuous",
                                                  "not_applicable"};

Sample sample_make(const double *values, size_t count, double noise) {
    Sum sum = {0};
    for (size_t i = 0; i < count; i++) {
        sum_add(&sum, values[i]);
    }
    Sample sample = {.count = count, .mean = sum_value(&sum) / (double)count, .error = NAN};
    gsl_stats_minmax(&sample.least, &sample.most, values, 1, count);
    if (sample.most - sample.least > noise) {
        double squares = gsl_stats_tss_m(values, 1, count, sample.mean);
        sample.error = sqrt(squares / (double)(count - 1) / (double)count);
    }
    return sample;
}

void sample_allow_for_skew(Sample *sample, const double *values) {
    double deviation = sample->error * sqrt((double)sample->count);
    sample->skew = gsl_stats_skew_m_sd(values, 1, sample->count, sample->mean, deviation);
}

/* GSL's last digits depend on the CPU, so only the first 36 bits are kept. */
static double rounded(double quantile) {
    int exponent = 0;
    double fraction = frexp(quantile, &exponent);
    return ldexp(round(ldexp(fraction, 36)), exponent - 36);
}

double student_factor(double miss, double degrees) {
    return rounded(gsl_cdf_tdist_Qinv(miss / 2, degrees));
}

Interval sample_interval(const Sample *sample, double miss) {
    if (isnan(sample->error)) {
        return (Interval){sample->mean, NAN, NAN};
    }
    double n = (double)sample->count;
    double below = student_factor(miss, n - 1) * sample->error, above = below;
    /* The first Cornish-Fisher term of the studentized mean, applied only where it widens. */
    double z = rounded(gsl_cdf_ugaussian_Qinv(miss / 2));
    double lean = sample->skew * (2 * z * z + 1) / (6 * sqrt(n)) * sample->error;
    below += fmax(-lean, 0);
    above += fmax(lean, 0);
    /* The likeliest outcome that n trials can all miss, with chance miss / 2. */
    double unseen = 1 - pow(miss / 2, 1 / n);
    above += fmin(sample->rare_chance, unseen) * sample->rare_rise;
    below += sample->rare_drop;
    if (sample->rough) {
        below = fmax(below, unseen * (sample->mean - sample->least));
        above = fmax(above, unseen * (sample->most - sample->mean));
    }
    return (Interval){sample->mean, sample->mean - below, sample->mean + above};
}

double verdict_miss(size_t checks) {
    return VERDICT_FALSE_ALARM / (double)(checks > 0 ? checks : 1);
}

Verdict verdict_at_most(Interval reported, Interval strict, double bound) {
    if (strict.low > bound) {
        return VERDICT_VIOLATED;
    }
    return reported.high <= bound ? VERDICT_HOLDS : VERDICT_INCONCLUSIVE;
}

Verdict verdict_at_least(Interval reported, Interval strict, double bound) {
    if (strict.high < bound) {
        return VERDICT_VIOLATED;
    }
    return reported.low >= bound ? VERDICT_HOLDS : VERDICT_INCONCLUSIVE;
}
