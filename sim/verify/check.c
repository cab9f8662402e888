#include "sim/verify/check.h"

#include <math.h>
#include <string.h>

/* A two-sided test far out in the tails needs this many trials before Student's law is safe. */
enum { EQUALITY_TRIALS = 1000 };

Check check_none(Verdict verdict, const char *why) {
    return (Check){
        .claimed = NAN, .value = NAN, .verdict = verdict, .note = text_format("%s", why)};
}

Check check_exact(double value, Relation relation, double claimed) {
    return (Check){.kind = CHECK_EXACT, .relation = relation, .claimed = claimed, .value = value};
}

Check check_text(Text found, const char *expected) {
    Check check = check_exact(NAN, EQUALS, NAN);
    check.kind = CHECK_TEXT;
    check.note = found;
    check.expected = expected;
    return check;
}

Check check_mean(Sample sample, Relation relation, double claimed) {
    Check check = check_exact(sample.mean, relation, claimed);
    check.kind = CHECK_MEAN;
    check.sample = sample;
    check.cases = sample.count;
    if (relation == EQUALS && sample.count < EQUALITY_TRIALS) {
        check.sample.error = NAN;
    }
    return check;
}

Check check_ratio(const Estimate *estimate, Relation relation, double claimed) {
    Check check = check_exact(estimate_ratio(estimate, INTERVAL_MISS).mean, relation, claimed);
    check.kind = CHECK_RATIO;
    check.estimate = *estimate;
    check.cases = estimate->rate.count;
    return check;
}

Check check_two_sided(Check check, double more_than) {
    check.two_sided = true;
    check.more_than = more_than;
    return check;
}

Check check_chance(uint64_t hits, uint64_t cases, Relation relation, double claimed) {
    Check check = check_exact((double)hits / (double)cases, relation, claimed);
    check.kind = CHECK_CHANCE;
    check.hits = hits;
    check.cases = cases;
    check.scale = 1;
    return check;
}

Check check_every(Relation relation, double claimed, const char *basis) {
    Check check = check_exact(NAN, relation, claimed);
    check.kind = CHECK_EVERY;
    check.basis = text_format("%s", basis);
    return check;
}

static double slack_of(const Check *check, double value) {
    double room = check->claimed - value;
    if (check->two_sided) {
        return fmin(room, value - check->more_than);
    }
    return check->relation == AT_MOST    ? room
           : check->relation == AT_LEAST ? value - check->claimed
                                         : fmin(room, value - check->claimed);
}

static double rounding(const Check *check) {
    return CHECK_ROUNDING * fabs(check->claimed);
}

bool check_add(Check *check, double value) {
    if (check->cases++ == 0 || slack_of(check, value) < slack_of(check, check->value)) {
        check->value = value;
    }
    return !(slack_of(check, value) >= -rounding(check)) && check->hits++ == 0;
}

bool check_is_sampled(const Check *check) {
    return check->kind == CHECK_MEAN || check->kind == CHECK_CHANCE || check->kind == CHECK_RATIO;
}

/* The Kullback-Leibler divergence of a coin with chance `seen` from one with `truth`, in nats. */
static double divergence(double seen, double truth) {
    return (seen > 0 ? seen * log(seen / truth) : 0) +
           (seen < 1 ? (1 - seen) * (log1p(-seen) - log1p(-truth)) : 0);
}

/* The chance farthest from `seen` towards `far` that Chernoff's bound does not rule out. */
static double chernoff_limit(double seen, double far, double allowed) {
    double near = seen;
    for (int step = 0; step < 200; step++) {
        double middle = (near + far) / 2;
        *(divergence(seen, middle) <= allowed ? &near : &far) = middle;
    }
    return far;
}

static Interval chance_interval(const Check *check, double miss) {
    double seen = (double)check->hits / (double)check->cases;
    double allowed = log(2 / miss) / (double)check->cases;
    return (Interval){check->scale * seen, check->scale * chernoff_limit(seen, 0, allowed),
                      check->scale * chernoff_limit(seen, 1, allowed)};
}

Interval check_interval(const Check *check, double miss) {
    if (check->kind == CHECK_RATIO) {
        return estimate_ratio(&check->estimate, miss);
    }
    if (check->kind == CHECK_CHANCE) {
        return chance_interval(check, miss);
    }
    Interval interval = {check->value, check->value, check->value};
    if (check->kind == CHECK_MEAN) {
        interval = sample_interval(&check->sample, miss);
    }
    return (Interval){interval.mean, interval.low - check->below, interval.high + check->above};
}

/* No sample proves an equality, so it holds when any error is shown to be within the margin. */
static Verdict verdict_equals(Interval strict, double claimed, double rounded, double margin) {
    if (strict.low > claimed + rounded || strict.high < claimed - rounded) {
        return VERDICT_VIOLATED;
    }
    bool close = strict.low >= claimed - margin && strict.high <= claimed + margin;
    return close ? VERDICT_HOLDS : VERDICT_INCONCLUSIVE;
}

/* A chance is between 0 and 1 whatever the paper says. */
static bool says_nothing(const Check *check) {
    return check->kind == CHECK_CHANCE &&
           ((check->relation == AT_MOST && check->claimed >= check->scale) ||
            (check->relation == AT_LEAST && check->claimed <= 0));
}

Verdict check_verdict(const Check *check, double strict_miss) {
    if (check->kind == CHECK_NONE || check->verdict == VERDICT_NOT_APPLICABLE) {
        return check->verdict;
    }
    if (check->kind == CHECK_TEXT) {
        return strcmp(check->note.text, check->expected) == 0 ? VERDICT_HOLDS : VERDICT_VIOLATED;
    }
    if (check->kind == CHECK_EVERY) {
        return check->hits > 0    ? VERDICT_VIOLATED
               : check->cases > 0 ? VERDICT_HOLDS
                                  : VERDICT_INCONCLUSIVE;
    }
    if (says_nothing(check)) {
        return VERDICT_VACUOUS;
    }
    Interval reported = check_interval(check, INTERVAL_MISS);
    Interval strict = check_interval(check, strict_miss);
    double claimed = check->claimed, rounded = rounding(check);
    if (check->relation == EQUALS) {
        return verdict_equals(strict, claimed, rounded,
                              check_is_sampled(check) ? CHECK_MARGIN * fabs(claimed) : rounded);
    }
    Verdict lower = check->two_sided
                        ? verdict_at_least(reported, strict, check->more_than + rounded)
                        : VERDICT_HOLDS;
    if (lower != VERDICT_HOLDS && !(strict.low > claimed + rounded)) {
        return lower;
    }
    return check->relation == AT_MOST ? verdict_at_most(reported, strict, claimed + rounded)
                                      : verdict_at_least(reported, strict, claimed - rounded);
}

double check_slack(const Check *check) {
    return slack_of(check, check_interval(check, INTERVAL_MISS).mean);
}
