/* Confidence intervals for means, and verdicts on bounds (docs/statistics.md). */
#ifndef SIM_ANALYSIS_INTERVAL_H
#define SIM_ANALYSIS_INTERVAL_H

#include <stdbool.h>
#include <stddef.h>

/* The chance that a reported interval misses. */
#define INTERVAL_MISS 0.05

/* The chance, at most, of any false `violated` in a run. */
#define VERDICT_FALSE_ALARM 0.01

/* `low` and `high` are NAN if the sample cannot tell. `high` may be infinite. */
typedef struct {
    double mean, low, high;
} Interval;

/* Independent observations. */
typedef struct {
    size_t count;
    double mean;
    double error; /* standard error of the mean; NAN for one observation or equal ones */
    double skew;  /* to allow for; 0 unless sample_allow_for_skew was called */
    /* If the sample may well have missed a whole kind of outcome, the range that outcomes have. */
    bool rough;
    double least, most;
    /* The known chance of an outcome too rare to have shown itself, and how far above the mean. */
    double rare_chance, rare_rise;
    double rare_drop; /* how much such outcomes on the other side lower the mean */
} Sample;

typedef enum {
    VERDICT_HOLDS,
    VERDICT_VIOLATED,
    VERDICT_INCONCLUSIVE,
    VERDICT_VACUOUS,
    VERDICT_NOT_APPLICABLE,
    VERDICT_COUNT
} Verdict;

extern const char *const verdict_names[VERDICT_COUNT];

/* count >= 1. Differences below `noise` count as rounding. The sample is not rough. */
Sample sample_make(const double *values, size_t count, double noise);

/* The multiple of a standard error that Student's interval extends to either side. */
double student_factor(double miss, double degrees);

/* For lopsided outcomes, whose sample has too small a spread just when its mean is furthest off. */
void sample_allow_for_skew(Sample *sample, const double *values);

/* Student's interval that misses with chance `miss`, widened for what the sample allows for. */
Interval sample_interval(const Sample *sample, double miss);

/* The `miss` for the interval that decides a violation, in a run with this many checks. */
double verdict_miss(size_t checks);

/* A bound holds if the `reported` interval is wholly on its right side, and is violated if the
 * `strict` one is wholly beyond it. */
Verdict verdict_at_most(Interval reported, Interval strict, double bound);
Verdict verdict_at_least(Interval reported, Interval strict, double bound);

#endif
