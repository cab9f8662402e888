/* What the text draws from the theorems as B grows. A limit cannot be measured, so each row states
 * a finite form of it, which is ours. */
#include "bounds/equations.h"
#include "sim/verify/claims/claim.h"

/* The formulas are evaluated for B up to 2^this, far beyond any source that can be drawn. */
enum { MOST_LOG_B = 800 };

/* Theorem 3's bound on R / R* - 1, with the constants of Appendix F. Infinite if it is vacuous. */
static double theorem3_gap(double A, double B, double L) {
    Facts facts = {.A = A, .B = B, .L = L};
    return eq_mult_upper6(&facts) / fmax(eq_variable_lower8(&facts), 0);
}

/* The four corners of the first regime. The least E(L) is the one that Section II-A allows. */
static double corner_gap(double epsilon, double B, unsigned corner) {
    double A = corner / 2 == 0 ? pow(B, epsilon) : (1 - epsilon) * B;
    double L = corner % 2 == 0 ? 2 * log2(A) + 2 : pow(A, epsilon / 3);
    return theorem3_gap(A, B, L);
}

static bool regime_is_empty(double epsilon, double B) {
    double A = pow(B, epsilon);
    return pow(A, epsilon / 3) < 2 * log2(A) + 2;
}

static Check constant_factor(Case *c) {
    (void)c;
    Text basis = text_format("epsilon = 1/2, 1/3, 1/4, both ends of A and of E(L), B up to 2^%d",
                             MOST_LOG_B);
    Check check = check_every(AT_MOST, 1, basis.text);
    double last = 0;
    for (int inverse = 2; inverse <= 4; inverse++) {
        double epsilon = 1.0 / inverse;
        for (unsigned corner = 0; corner < 4; corner++) {
            last = fmax(last, 1 + corner_gap(epsilon, exp2(MOST_LOG_B), corner));
        }
        for (int log_B = 1; log_B < MOST_LOG_B; log_B++) {
            double B = exp2(log_B);
            for (unsigned corner = 0; corner < 4 && !regime_is_empty(epsilon, B); corner++) {
                double rise = corner_gap(epsilon, 2 * B, corner) / corner_gap(epsilon, B, corner);
                if (check_add(&check, rise)) {
                    check.note = text_format("epsilon = 1/%d, B = 2^%d", inverse, log_B);
                }
            }
        }
    }
    if (check.hits == 0) {
        check.note = text_format("at the largest B the bound is at most %.0f", ceil(last));
    }
    return check;
}

/* With G = log(A E(L)) >= 3 and d <= 1/8, eq:mult_upper6a is at most 225 B G, and
 * eq:variable_lower8 at least A E(L) / 4. Hence the 900. */
static Check asymptotically_optimal(Case *c) {
    (void)c;
    Check check = check_every(AT_MOST, 900, "A and E(L) up to 2^60, d = 2^-3 to 2^-50, B >= A");
    for (int log_A = 1; log_A <= 60; log_A++) {
        for (int log_L = (int)ceil(log2(2 * log_A + 2)); log_L <= 60; log_L++) {
            for (int halvings = 3; halvings <= 50; halvings++) {
                double A = exp2(log_A), L = exp2(log_L), d = exp2(-halvings);
                double B = d * A * L / log2(A * L);
                if (B >= A && check_add(&check, theorem3_gap(A, B, L) / d)) {
                    check.note = text_format("A = %g, B = %g, E(L) = %g", A, B, L);
                }
            }
        }
    }
    return check;
}

/* H(S) is at most E l(S) plus the entropy of l(S), which takes at most 2B E(L) values. */
static Check metric(Case *c) {
    const Facts *f = &c->facts;
    double length = f->B * f->L;
    return check_optimum(c, length, AT_MOST, 1 + (1 + log2(2 * length)) / length);
}

static const Claim claims[] = {
    {"metric_footnote", "Section II-C, footnote",
     "R* / E l(S) <= 1 + o(1), so that a ratio near 1 means a small redundancy. Our o(1) is "
     "(1 + log(2B E(L))) / (B E(L)).",
     ON_SOURCE, unmet_assumptions, metric, NULL},
    {"regime_constant_factor", "after Theorem 3",
     "If B^epsilon <= A <= (1 - epsilon) B and E(L) <= A^(epsilon/3), its bound stays within a "
     "constant. Our form: doubling B multiplies the bound less 1 by at most 1.",
     ON_PAPER, NULL, constant_factor, NULL},
    {"regime_asymptotically_optimal", "after Theorem 3",
     "If B >= A and d = B log(A E(L)) / (A E(L)) tends to 0, its bound tends to 1. Our form: the "
     "bound less 1 is at most 900 times d.",
     ON_PAPER, NULL, asymptotically_optimal, NULL},
};

const Section section_regimes = {'t', "The metric, and limits as B grows", claims,
                                 COUNT_OF(claims)};
