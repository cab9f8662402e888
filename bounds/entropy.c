#include "bounds/entropy.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

static double fano_entropy(double p) {
    return p > 0 ? -(p * log(p) + (1 - p) * log1p(-p)) / M_LN2 : 0;
}

/* log(Gamma(A+1) / Gamma(A-K+1)), from Stirling's form and its exact correction factor. Taking
 * the difference of two log-gammas, as gsl_sf_lnpoch does, loses digits when A is far above K. */
static double log_falling_factorial(double A, double K) {
    double top = A + 1, bottom = top - K;
    return (K * log(top) - (bottom - 0.5) * log1p(-K / top) - K +
            log(gsl_sf_gammastar(top) / gsl_sf_gammastar(bottom))) /
           M_LN2;
}

static double entropy_upper(const Facts *f) {
    return (f->B - f->distinct) * log2(f->A) + f->novelty +
           f->distinct * (f->length_entropy + f->L);
}

static double entropy_lower(const Facts *f) {
    /* What a new symbol's content adds at least; minus infinity if A = 2^shortest. */
    double content = f->L + log1p(-f->A * exp2(-f->shortest)) / M_LN2;
    if (f->constant) {
        return f->B * log2(f->A) - log_falling_factorial(f->A, f->distinct) + content * f->distinct;
    }
    double prefix = fmin(1, f->A * f->A * exp2(-f->shortest));
    return f->reuse + content * f->distinct - fano_entropy(fmin(prefix, 0.5)) -
           prefix * f->B * log2(f->A);
}

Bracket entropy_bracket(const Facts *facts) {
    double upper = entropy_upper(facts);
    /* Where the two bounds meet, rounding must not cross them. */
    return (Bracket){fmin(fmax(entropy_lower(facts), 0), upper), upper};
}

/* H(Y^B) is B log A + E g(K), where g(K) is -log(A! / (A - K)!) plus the information in K symbols.
 * A new symbol must differ from the earlier ones of its length, and by the chord of the logarithm
 * that takes at most `likeliest` times what it would if all had the shortest. The resulting g is
 * convex, so Jensen's inequality gives the lower end. Its second derivative is below
 * 1 / (A - K + 1/2) nats and Var K is at most E(A - K), so the gap is less than one nat. */
Bracket block_entropy_bracket(const Facts *f) {
    double unconstrained = f->B * log2(f->A) - log_falling_factorial(f->A, f->distinct) +
                           f->distinct * (f->length_entropy + f->L);
    double distinctness =
        log_falling_factorial(exp2(f->shortest), f->distinct) - f->distinct * f->shortest;
    double lower = unconstrained + f->likeliest * distinctness;
    double upper = (f->constant ? lower : unconstrained) + M_LOG2E;
    upper = fmin(upper, f->B * (f->length_entropy + f->L));
    return (Bracket){fmin(lower, upper), upper};
}
