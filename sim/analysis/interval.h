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

/* Distances from a mean, to either side. */
typedef struct {
    double below, above;
} Margin;

static inline Margin margin_add(Margin a, Margin b) {
    return (Margin){a.below + b.below, a.above + b.above};
}

/* Independent observations. */
typedef struct {
    size_t count;
    double mean;
    double error;     /* standard error of the mean; NAN for one observation, 0 for equal ones */
    Margin skew;      /* to allow for towards either side; 0 without sample_allow_for_skew */
    Margin reach;     /* of a kind of outcome, of unknown chance, that no observation has shown */
    Margin allowance; /* what outcomes of a known chance, too small to show, add to the truth */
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

/* count >= 1. Differences below `noise` count as rounding. */
Sample sample_make(const double *values, size_t count, double noise);

/* The multiple of a standard error that Student's interval extends to either side. */
double student_factor(double miss, double degrees);

/* For lopsided outcomes, whose sample has too small a spread just when its mean is furthest off.
 * It allows for the sample's skew, give or take the standard error of that. */
void sample_allow_for_skew(Sample *sample, const double *values);

/* The likeliest outcome that `count` observations all lack with chance `miss` / 2. */
double unseen_chance(double count, double miss);

/* Student's interval that misses with chance `miss`, widened for what the sample allows for. One
 * observation gives none, nor do equal ones without a reach. */
Interval sample_interval(const Sample *sample, double miss);

/* The `miss` for the interval that decides a violation, in a run with this many checks. */
double verdict_miss(size_t checks);

/* A bound holds if the `reported` interval is wholly on its right side, and is violated if the
 * `strict` one is wholly beyond it. */
Verdict verdict_at_most(Interval reported, Interval strict, double bound);
Verdict verdict_at_least(Interval reported, Interval strict, double bound);

#endif
