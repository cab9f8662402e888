#include "tests/support/accuracy.h"

#include "sim/analysis/predicted.h"
#include "tests/support/calibration.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>

#define LARGE_ALPHABET_TOLERANCE 0.03

/* A count with a larger standard error, as a share of the excess, stays out of the table. */
#define SHARP_COUNT 0.01

enum { LEAST_TRIALS = 8, MOST_TRIALS = 4000 };

typedef enum {
    GROUP_LARGE,
    GROUP_CROWDED,
    GROUP_OTHER,
    GROUP_UNRELIABLE_LARGE,
    GROUP_UNRELIABLE,
    GROUP_COUNT
} Group;

static const char *const group_names[GROUP_COUNT] = {
    "reliable, A >= 1000 and B <= A^2/10", "reliable, B > A^2/10", "reliable, the rest",
    "not reliable, A >= 1000 and B <= A^2/10", "not reliable, the rest"};

/* As shares of the counted excess. */
typedef struct {
    double error, noise;
} Miss;

static Miss count_miss(const Subject *subject, Setting setting, const Prediction *prediction,
                       double seconds) {
    Design design = design_make(subject->source, &subject->facts, &setting);
    double each = 0, values[MOST_TRIALS];
    assert_ok(design_seconds(&design, subject->source, &setting, &each));
    size_t trials = (size_t)fmin(fmax(seconds / each, LEAST_TRIALS), MOST_TRIALS);
    Pool pool;
    pool_init(&pool, subject, setting, true, trials);
    evidence_observe(&pool.evidence, measure_excess, values);
    pool_free(&pool);
    const Optimum *optimum = &subject->optimum;
    double excess = gsl_stats_mean(values, 1, trials);
    excess += optimum->enumerated ? optimum->blocks.lower - optimum->rate.lower : 0;
    double predicted = prediction->rate * (1 - 1 / prediction->ratio);
    if (prediction->ratio == 1 && excess <= 0) { /* the code is shorter than the information */
        return (Miss){0, INFINITY};
    }
    double noise = gsl_stats_sd(values, 1, trials) / sqrt((double)trials);
    if (subject->source->popularity != NULL) { /* it has no strata to meet rare alphabets */
        Margin unseen = design_allowance(&design, trials);
        noise = fmax(noise, fmax(unseen.below, unseen.above) / SIGMAS);
    }
    return (Miss){fabs(predicted / excess - 1), noise / fabs(excess)};
}

/* With popularity, A is the number of equally popular symbols that would vary as much. */
static Group group_of(const Source *source, const Prediction *prediction) {
    double A = source->popularity != NULL ? source->popularity->effective : (double)source->A;
    bool crowded = (double)source->B > A * A / 10;
    if (!prediction->reliable) {
        return A >= 1000 && !crowded ? GROUP_UNRELIABLE_LARGE : GROUP_UNRELIABLE;
    }
    if (crowded) {
        return GROUP_CROWDED;
    }
    return A >= 1000 ? GROUP_LARGE : GROUP_OTHER;
}

void check_accuracy(PairDraw *draw, uint64_t first, size_t pairs, double seconds) {
    ARRAY(double) errors[GROUP_COUNT] = {0};
    size_t members[GROUP_COUNT] = {0}, failures = 0;
    for (uint64_t number = first; number < first + pairs; number++) {
        Source source = {0};
        Setting setting;
        Subject subject;
        Prediction prediction;
        draw(number, &source, &setting);
        assert_ok(subject_init(&subject, &source));
        assert_true(predicted_for(&subject, &setting, &prediction));
        Group group = group_of(&source, &prediction);
        Miss miss = count_miss(&subject, setting, &prediction, seconds);
        double tolerance = group == GROUP_LARGE ? LARGE_ALPHABET_TOLERANCE : PREDICTION_TOLERANCE;
        if (prediction.reliable && !(miss.error <= tolerance + 5 * miss.noise)) {
            print_message("%s: off by %.3f +- %.3f\n", pair_describe(&source, &setting).text,
                          miss.error, miss.noise);
            failures++;
        }
        members[group]++;
        if (miss.noise <= SHARP_COUNT) {
            assert_ok(ARRAY_PUSH(&errors[group], miss.error));
        }
        source_free(&source);
    }
    print_message("| predictions | pairs | sharply counted | median | 95%% | largest |\n");
    for (Group group = 0; group < GROUP_COUNT; group++) {
        double *sorted = errors[group].data;
        size_t count = errors[group].count;
        if (count > 0) {
            gsl_sort(sorted, 1, count);
            print_message("| %s | %zu | %zu | %.2f%% | %.1f%% | %.1f%% |\n", group_names[group],
                          members[group], count, 100 * sorted[count / 2],
                          100 * sorted[count * 19 / 20], 100 * sorted[count - 1]);
        }
        free(sorted);
    }
    assert_int_equal(failures, 0);
    assert_true(3 * (members[GROUP_UNRELIABLE_LARGE] + members[GROUP_UNRELIABLE]) <= 2 * pairs);
}
