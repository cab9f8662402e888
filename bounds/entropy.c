#include "bounds/entropy.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

static double binary_entropy(double p) {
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
    return f->reuse + content * f->distinct - binary_entropy(fmin(prefix, 0.5)) -
           prefix * f->B * log2(f->A);
}

Bracket entropy_bracket(const Facts *facts) {
    double upper = entropy_upper(facts);
    /* Where the two bounds meet, rounding must not cross them. */
    return (Bracket){fmin(fmax(entropy_lower(facts), 0), upper), upper};
}
