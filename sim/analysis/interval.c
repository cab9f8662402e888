#include "sim/analysis/interval.h"

#include "model/base/portable.h"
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
    Sample sample = {.count = count, .mean = sum_value(&sum) / (double)count};
    double least = 0, most = 0;
    gsl_stats_minmax(&least, &most, values, 1, count);
    if (most - least > noise) {
        double squares = gsl_stats_tss_m(values, 1, count, sample.mean);
        sample.error = sqrt(squares / (double)(count - 1) / (double)count);
    }
    sample.error = count > 1 ? sample.error : NAN;
    return sample;
}

void sample_allow_for_skew(Sample *sample, const double *values) {
    if (sample->error > 0) {
        double deviation = sample->error * sqrt((double)sample->count);
        double skew = gsl_stats_skew_m_sd(values, 1, sample->count, sample->mean, deviation);
        double doubt = sqrt(6 / (double)sample->count);
        sample->skew = (Margin){fmax(doubt - skew, 0), fmax(doubt + skew, 0)};
    }
}

double student_factor(double miss, double degrees) {
    return portable(gsl_cdf_tdist_Qinv(miss / 2, degrees));
}

double unseen_chance(double count, double miss) {
    return portable(-expm1(log(miss / 2) / count));
}

Interval sample_interval(const Sample *sample, double miss) {
    if (!(sample->error + sample->reach.below + sample->reach.above > 0)) {
        return (Interval){sample->mean, NAN, NAN};
    }
    double n = (double)sample->count, student = student_factor(miss, n - 1) * sample->error;
    /* The first Cornish-Fisher term of the studentized mean, applied only where it widens. */
    double z = portable(gsl_cdf_ugaussian_Qinv(miss / 2));
    double lean = (2 * z * z + 1) / (6 * sqrt(n)) * sample->error;
    double unseen = unseen_chance(n, miss);
    double below = fmax(student + lean * sample->skew.below, unseen * sample->reach.below);
    double above = fmax(student + lean * sample->skew.above, unseen * sample->reach.above);
    return (Interval){sample->mean, sample->mean - (below + sample->allowance.below),
                      sample->mean + (above + sample->allowance.above)};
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
