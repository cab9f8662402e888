#include "bounds/equations.h"

#include <math.h>

double eq_fixed_lower6(const Facts *f) {
    return (f->L - 1) * f->distinct + f->reuse;
}

double eq_fixed_lower7(const Facts *f) {
    return 0.5 * (f->L - 1) * fmin(f->A, f->B) + 0.5 * fmax(f->B - f->A, 0) * log2(f->A / 2);
}

double eq_variable_lower7(const Facts *f) {
    return eq_fixed_lower6(f) - f->B * (1 + log2(f->L));
}

double eq_variable_lower8(const Facts *f) {
    return eq_fixed_lower7(f) - f->B * (1 + log2(f->L));
}

double eq_fixed_excess(const Facts *f) {
    return 2 * log2(f->B * f->L) + 3 + 3 * f->B;
}

double theorem1_excess(const Facts *f) {
    return 3.5 * (f->B + log2(f->L));
}

double eq_variable_upper8(const Facts *f, double M) {
    return f->B * (1 + exp2(-M) * f->L);
}

double eq_variable_upper11(const Facts *f, double M) {
    return f->B * exp2(M + 2);
}

double eq_variable_upper11_alt(const Facts *f, double M) {
    return f->A * f->A * exp2(M + 2) +
           2 * f->A * f->B * f->L * exp(-exp2(-M - 1) * floor(f->L / (2 * M + 2)));
}

/* The terms that eq:variable1 and eq:variable_upper12_alt share. */
static double variable_excess_without_boundaries(const Facts *f, double M) {
    return 2 * log2(f->B * f->L) + 3 + f->B * (4 + exp2(1 - M) * f->L + log2(f->L)) +
           eq_variable_upper8(f, M) * log2(2 * f->B * f->L);
}

double eq_variable1(const Facts *f, double M) {
    return variable_excess_without_boundaries(f, M) + eq_variable_upper11(f, M);
}

double eq_variable_upper12_alt(const Facts *f, double M) {
    return variable_excess_without_boundaries(f, M) + eq_variable_upper11_alt(f, M);
}

double theorem2_excess(const Facts *f) {
    return 2 * f->B * (1 + sqrt(f->L)) * log2(f->B * f->L);
}

bool eq_mult_mcond(const Facts *f, double M) {
    return log2(2 * f->B * f->L) <= exp2(M - 1);
}

double eq_mult_upper4(const Facts *f, double M) {
    return 48 * f->A * f->A * f->B * pow(f->L, 3) * exp2(-exp2(M - 2));
}

double eq_mult_upper5(const Facts *f, double M) {
    return 5 + 2 * log2(f->B * f->L) + f->B * (25 + log2(f->B) + 4 * log2(f->L) + exp2(M + 3)) +
           eq_mult_upper4(f, M);
}

static bool takes_upper6a(const Facts *f) {
    return pow(f->A, 4) * pow(f->L, 5) >= 2 * f->B;
}

double eq_mult_upper6(const Facts *f) {
    double per_block = takes_upper6a(f) ? 73 + 128 * log2(f->A) + log2(f->B) + 196 * log2(f->L)
                                        : 105 + 33 * log2(f->B) + 36 * log2(f->L);
    return 5 + 2 * log2(f->B * f->L) + f->B * per_block;
}

uint64_t theorem2_anchor(const Facts *f) {
    return (uint64_t)fmax(1, ceil(0.5 * log2(f->L)));
}

uint64_t theorem3_anchor(const Facts *f) {
    double M = takes_upper6a(f) ? log2(log2(f->A * f->A * pow(f->L, 3))) + 2
                                : log2(log2(2 * f->B * f->L)) + 1;
    return (uint64_t)fmax(1, ceil(M));
}

uint64_t appendix_d_anchor(const Facts *f) {
    double log_length = log2(fmax(f->shortest, 2));
    return (uint64_t)fmax(1, floor(log_length - 2 * log2(log_length) - 2));
}
