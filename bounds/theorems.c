#include "bounds/theorems.h"

#include "bounds/entropy.h"
#include "bounds/equations.h"

#include <math.h>
#include <string.h>

static const char *fixed_condition(const Facts *f, double D) {
    return f->constant && D == f->L ? NULL : "Theorem 1 needs a constant length L and D = L";
}

static double fixed_excess(const Facts *f, double D) {
    (void)D;
    return eq_fixed_excess(f);
}

static bool fixed_large_enough(const Facts *f) {
    return eq_fixed_excess(f) <= theorem1_excess(f);
}

static uint64_t fixed_chunk_length(const Facts *f) {
    return (uint64_t)f->L;
}

static const char *variable_condition(const Facts *f, double M) {
    (void)f;
    (void)M;
    return NULL;
}

/* The last inequality of Appendix C, where 2^M has been bounded by 2 sqrt(L) and 2^-M L by
 * sqrt(L). */
static bool variable_large_enough(const Facts *f) {
    double root = sqrt(f->L);
    return 2 * log2(f->B * f->L) + 3 + f->B * (4 + 2 * root + log2(f->L)) + 8 * f->B * root +
               f->B * (1 + root) * log2(2 * f->B * f->L) <=
           theorem2_excess(f);
}

static const char *multi_condition(const Facts *f, double M) {
    return eq_mult_mcond(f, M) ? NULL : "the proof needs log(2 B E(L)) <= 2^(M-1)";
}

static bool multi_large_enough(const Facts *f) {
    return eq_mult_upper5(f, (double)theorem3_anchor(f)) <= eq_mult_upper6(f);
}

static const Theorem theorems[] = {
    {"fixed", "Theorem 1", fixed_condition, fixed_excess, theorem1_excess, fixed_large_enough,
     fixed_chunk_length, eq_fixed_lower7, eq_fixed_lower6, NULL},
    {"variable", "Theorem 2", variable_condition, eq_variable1, theorem2_excess,
     variable_large_enough, theorem2_anchor, eq_variable_lower8, eq_variable_lower7,
     eq_variable_upper12_alt},
    {"multi", "Theorem 3", multi_condition, eq_mult_upper5, eq_mult_upper6, multi_large_enough,
     theorem3_anchor, eq_variable_lower8, eq_variable_lower7, NULL},
};

const Theorem *theorem_find(const char *scheme) {
    for (size_t i = 0; i < COUNT_OF(theorems); i++) {
        if (strcmp(scheme, theorems[i].scheme) == 0) {
            return &theorems[i];
        }
    }
    return NULL;
}

uint64_t theorem_optimized_anchor(const Theorem *theorem, const Facts *facts, uint64_t most) {
    uint64_t best = most;
    for (uint64_t M = most; M >= 1; M--) {
        if (theorem->failed_condition(facts, (double)M) == NULL &&
            theorem->excess(facts, (double)M) <= theorem->excess(facts, (double)best)) {
            best = M;
        }
    }
    return best;
}

static const char *either(const char *first, const char *second) {
    return first != NULL ? first : second;
}

static const char *why_not(const Theorem *theorem, const Facts *facts, uint64_t parameter) {
    return either(facts_failed_assumption(facts),
                  theorem->failed_condition(facts, (double)parameter));
}

double theorem_excess(const Theorem *theorem, const Facts *facts, uint64_t parameter) {
    return why_not(theorem, facts, parameter) == NULL ? theorem->excess(facts, (double)parameter)
                                                      : NAN;
}

static Bound bound_make(const char *name, const char *why, double excess, double optimum) {
    if (why != NULL) {
        return (Bound){name, BOUND_NOT_APPLICABLE, NAN, why};
    }
    if (optimum <= 0) {
        return (Bound){name, BOUND_VACUOUS, NAN, "its lower bound on R* is not positive"};
    }
    return (Bound){name, BOUND_APPLIES, 1 + excess / optimum, NULL};
}

static const char *why_not_stated(const Theorem *theorem, const Facts *facts, uint64_t parameter) {
    if (parameter != theorem->proof_parameter(facts)) {
        return "the theorem is proved for another M";
    }
    return theorem->large_enough(facts) ? NULL : "B is not large enough for the proof's last step";
}

size_t theorem_bounds(const Theorem *theorem, const Facts *facts, uint64_t parameter,
                      Bound bounds[BOUNDS_MOST]) {
    const char *why = why_not(theorem, facts, parameter);
    double excess = theorem->excess(facts, (double)parameter);
    double entropy = entropy_bracket(facts).lower;
    size_t count = 0;
    bounds[count++] = bound_make("theorem", either(why, why_not_stated(theorem, facts, parameter)),
                                 theorem->stated_excess(facts), theorem->coarse(facts));
    bounds[count++] = bound_make("coarse", why, excess, theorem->coarse(facts));
    bounds[count++] = bound_make("fine", why, excess, theorem->fine(facts));
    if (theorem->coarse != eq_fixed_lower7) {
        const char *varies = either(why, facts->constant ? NULL : "it needs a constant length L");
        bounds[count++] = bound_make("constant_coarse", varies, excess, eq_fixed_lower7(facts));
        bounds[count++] = bound_make("constant_fine", varies, excess, eq_fixed_lower6(facts));
    }
    bounds[count++] = bound_make("bracket", why, excess, entropy);
    if (theorem->few_symbols_excess != NULL) {
        const char *many = either(why, facts->B > facts->A * facts->A ? NULL : "it is for B > A^2");
        bounds[count++] = bound_make(
            "few_symbols", many, theorem->few_symbols_excess(facts, (double)parameter), entropy);
    }
    return count;
}
