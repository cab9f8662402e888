#include "bounds/facts.h"

#include "model/sources/kind.h"

#include "model/base/sum.h"

#include <gsl/gsl_sf_dilog.h>

/* Terms summed one by one. The rest are smooth, and the Euler-Maclaurin formula with its first
 * correction gives their sum to better than 1e-12. */
enum { DIRECT_TERMS = 4096 };

double expected_distinct(double A, double n) {
    return A == 1 ? fmin(n, 1) : -A * expm1(n * log1p(-1 / A));
}

/* A function f of t = -k ln(1 - 1/A), so that r = 1 - e^-t after k blocks. */
typedef struct {
    double value, slope, integral;
} Term;

/* r ln r */
static Term reuse_term(double t) {
    double r = -expm1(-t), fresh = exp(-t), ln_r = fresh < 0.5 ? log1p(-fresh) : log(r);
    /* The integral is Li2(1 - r) + r - r ln r. For small r, Euler's reflection formula takes the
     * constant pi^2/6 out of the dilogarithm, which would otherwise swamp the rest. */
    double dilog = r < 0.5 ? t * ln_r - gsl_sf_dilog(r) : gsl_sf_dilog(fresh) - M_PI * M_PI / 6;
    return (Term){r * ln_r, fresh * (ln_r + 1), dilog + r - r * ln_r};
}

/* -(1 - r) ln(1 - r) */
static Term novelty_term(double t) {
    double fresh = exp(-t);
    return (Term){t * fresh, (1 - t) * fresh, -expm1(-t) - t * fresh};
}

/* The sum of f over k = 1..B-1, in bits; the term for k = 0 is zero. */
static double sum_over_blocks(Term (*f)(double), double A, double B) {
    double step = -log1p(-1 / A);
    Sum sum = {0};
    for (int k = 1; k < DIRECT_TERMS && k < B; k++) {
        sum_add(&sum, f(k * step).value);
    }
    if (B > DIRECT_TERMS) {
        Term first = f(DIRECT_TERMS * step), last = f((B - 1) * step);
        sum_add(&sum, (last.integral - first.integral) / step);
        sum_add(&sum, (first.value + last.value) / 2 + (last.slope - first.slope) * step / 12);
    }
    return sum_value(&sum) / M_LN2;
}

Facts facts_make(uint64_t A, uint64_t B, const Law *law) {
    Facts facts = {
        .A = (double)A,
        .B = (double)B,
        .L = law->mean,
        .shortest = law->shortest,
        .longest = law->longest,
        .length_entropy = law->entropy,
        .length_deviation = law_deviation(law),
        .likeliest = law->likeliest,
        .constant = law->kind == LAW_CONSTANT,
        .distinct = B == 1 ? 1 : expected_distinct((double)A, (double)B),
    };
    if (A > 1) {
        facts.reuse = (facts.B - facts.distinct) * log2(facts.A) +
                      sum_over_blocks(reuse_term, facts.A, facts.B);
        facts.novelty = sum_over_blocks(novelty_term, facts.A, facts.B);
    }
    return facts;
}

Facts facts_of_source(const Source *source) {
    Facts facts = facts_make(source->A, source->B, &source->law);
    facts.departure = source_departure(source);
    return facts;
}

const char *facts_failed_assumption(const Facts *facts) {
    if (facts->departure != NULL) {
        return facts->departure;
    }
    if (facts->shortest < facts->L / 2 || facts->longest > 2 * facts->L) {
        return "the paper assumes E(L)/2 <= L <= 2E(L)";
    }
    if (facts->A < 2 || log2(facts->A) > facts->L / 2 - 1) {
        return "the paper assumes 2 <= A <= 2^(E(L)/2-1)";
    }
    return NULL;
}
