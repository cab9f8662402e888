/* The evidence for one claim, and the verdict that it comes to (docs/verify.md). */
#ifndef SIM_VERIFY_CHECK_H
#define SIM_VERIFY_CHECK_H

#include "sim/analysis/estimate.h"
#include "sim/base/text.h"

/* Computed values that differ by less than this share count as equal. */
#define CHECK_ROUNDING 1e-10

/* A sampled equality holds if the truth is shown to be within this share of the claimed value. */
#define CHECK_MARGIN 0.05

/* How the measured value is claimed to stand to the claimed one. */
typedef enum { AT_MOST, AT_LEAST, EQUALS } Relation;

typedef enum {
    CHECK_NONE,   /* nothing was measured; `verdict` and `note` say why */
    CHECK_EXACT,  /* a computed value */
    CHECK_EVERY,  /* a value in each of many cases, of which `value` is the worst */
    CHECK_TEXT,   /* `note` against `expected` */
    CHECK_MEAN,   /* of independent trials */
    CHECK_CHANCE, /* `hits` in `cases`, times `scale` */
    CHECK_RATIO   /* R / R* from trials */
} CheckKind;

/* One part of a bound, and what that part came to in the trials. */
typedef struct {
    const char *name;
    double allowed, used;
} Term;

enum { CHECK_MOST_TERMS = 3 };

typedef struct {
    CheckKind kind;
    Relation relation;
    double claimed, value;
    bool two_sided; /* an AT_MOST that also claims the value to be above `more_than` */
    double more_than;
    double below, above;  /* the truth may lie this far from an exact value or a mean */
    uint64_t cases, hits; /* for CHECK_EVERY, the hits are the counterexamples */
    double scale;
    Sample sample;
    Estimate estimate;
    const char *expected;
    Verdict verdict; /* of CHECK_NONE; NOT_APPLICABLE also sets a measurement aside */
    Text basis;      /* what was measured; may be empty */
    Text note;       /* the first counterexample, the reason for a verdict, or a remark */
    Term terms[CHECK_MOST_TERMS]; /* up to the first without a name */
} Check;

Check check_none(Verdict verdict, const char *why);
Check check_exact(double value, Relation relation, double claimed);
Check check_text(Text found, const char *expected);
Check check_mean(Sample sample, Relation relation, double claimed);
Check check_ratio(const Estimate *estimate, Relation relation, double claimed);

/* The claim of `check`, an AT_MOST, with a lower end as well. */
Check check_two_sided(Check check, double more_than);

/* The `cases` must be independent or negatively associated. */
Check check_chance(uint64_t hits, uint64_t cases, Relation relation, double claimed);

/* Starts with no cases. */
Check check_every(Relation relation, double claimed, const char *basis);

/* Adds a case. True if it is the first counterexample, which the caller then puts in `note`. */
bool check_add(Check *check, double value);

/* Whether chance could make its verdict wrong. */
bool check_is_sampled(const Check *check);

/* The measured value, with an interval that misses with chance `miss` at most. */
Interval check_interval(const Check *check, double miss);

/* A violation is declared on the interval that misses with chance `strict_miss`. */
Verdict check_verdict(const Check *check, double strict_miss);

/* How far the measured value is on the right side of the claimed one. For an equality it is
 * minus their distance. */
double check_slack(const Check *check);

#endif
