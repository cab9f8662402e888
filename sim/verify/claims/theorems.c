/* The bounds that the proofs end in, against the rates that the engines measure. */
#include "bounds/theorems.h"

#include "bounds/equations.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/studies/rates.h"

static const Theorem *theorem_of(const Case *c) {
    return theorem_find(c->setting->scheme->name);
}

static const char *unmet_excess(const Case *c) {
    const char *why = theorem_of(c)->failed_condition(&c->facts, c->M);
    return unmet_unless(c, why == NULL, why);
}

/* R - R* is the trials' excess over their information, plus H(Y^B) - R*. */
static Check excess_within(Case *c, double bound) {
    Estimate estimate = {0};
    (void)rates_estimate(c, &estimate);
    Check check = check_mean(estimate.excess, AT_MOST, bound);
    const Optimum *optimum = &estimate.optimum;
    check.below = fmin(optimum->rate.upper - optimum->blocks.lower, 1);
    check.above =
        optimum->constant && !optimum->enumerated ? 0 : optimum->blocks.upper - optimum->rate.lower;
    check.basis = rates_trials(c)->basis;
    return check;
}

/* What the proof allows for headers, flags, pointers and run lengths. */
static double bookkeeping_allowed(const Case *c) {
    const Facts *f = &c->facts;
    double header = 2 * log2(f->B * f->L) + 3;
    if (c->setting->scheme->id == SCHEME_MULTI) {
        return header + 2 + f->B * (23 + log2(f->B) + 3 * log2(f->L));
    }
    return c->setting->scheme->id == SCHEME_VARIABLE
               ? header + eq_variable_upper8(f, c->M) * (2 + log2(2 * f->B * f->L))
               : header + 2 * f->B + f->reuse;
}

static double stored_again_allowed(const Case *c) {
    if (c->setting->scheme->id == SCHEME_MULTI) {
        return c->facts.B * exp2(c->M + 3) + eq_mult_upper4(&c->facts, c->M);
    }
    return c->setting->scheme->id == SCHEME_VARIABLE ? eq_variable_upper11(&c->facts, c->M) : 0;
}

static Check excess(Case *c) {
    Check check = excess_within(c, theorem_of(c)->excess(&c->facts, c->M));
    const Table *spent = rates_spending(c);
    Term *terms = check.terms;
    terms[0] = (Term){"all of the code but new chunks", bookkeeping_allowed(c),
                      table_average(spent, SPENT_BOOKKEEPING)};
    terms[1] = (Term){"new chunks beyond first occurrences", stored_again_allowed(c),
                      table_average(spent, SPENT_STORED_AGAIN)};
    terms[2] = (Term){"first occurrences less the entropy",
                      check.claimed - terms[0].allowed - terms[1].allowed,
                      check.value - terms[0].used - terms[1].used};
    return check;
}

static Check few_symbols_excess(Case *c) {
    return excess_within(c, eq_variable_upper12_alt(&c->facts, c->M));
}

static Check optimum_at_least(const Case *c, double bound) {
    if (bound <= 0) {
        return check_none(VERDICT_VACUOUS, "the bound is not positive");
    }
    return check_optimum(c, 1, AT_LEAST, bound);
}

static Check lower7(Case *c) {
    return optimum_at_least(c, eq_variable_lower7(&c->facts));
}

static Check lower8(Case *c) {
    return optimum_at_least(c, eq_variable_lower8(&c->facts));
}

static Check ratio(Case *c, Relation relation, double claimed) {
    Estimate estimate = {0};
    if (!rates_estimate(c, &estimate)) {
        return check_none(VERDICT_INCONCLUSIVE, "the trials failed");
    }
    Check check = check_ratio(&estimate, relation, claimed);
    check.basis = rates_trials(c)->basis;
    return check;
}

static Check stated(Case *c) {
    Bound bounds[BOUNDS_MOST];
    (void)theorem_bounds(theorem_of(c), &c->facts, setting_main(c->setting), bounds);
    if (bounds[0].state == BOUND_APPLIES) {
        return ratio(c, AT_MOST, bounds[0].value);
    }
    return check_none(bounds[0].state == BOUND_VACUOUS ? VERDICT_VACUOUS : VERDICT_NOT_APPLICABLE,
                      bounds[0].why);
}

static const char *unmet_many_blocks(const Case *c) {
    const char *why = unmet_excess(c);
    return why != NULL || c->facts.B >= c->facts.A ? why : "the simplified bound is for B >= A";
}

/* Infinite if A = 2 or B = A. */
static double theorem1_simplified(const Facts *f) {
    return 1 + 7 * f->B / ((f->B - f->A) * log2(f->A / 2)) + 7 * log2(f->L) / (2 * (f->L - 1));
}

static Check within_simplified(const Case *c, Check check) {
    return isinf(theorem1_simplified(&c->facts))
               ? check_none(VERDICT_VACUOUS, "the bound is infinite")
               : check;
}

static Check simplifies(Case *c) {
    const Facts *f = &c->facts;
    return within_simplified(c, check_exact(1 + theorem1_excess(f) / eq_fixed_lower7(f), AT_MOST,
                                            theorem1_simplified(f)));
}

static Check simplified(Case *c) {
    if (!theorem_of(c)->large_enough(&c->facts)) {
        return check_none(VERDICT_NOT_APPLICABLE,
                          "B is not large enough for the proof's last step");
    }
    return within_simplified(c, ratio(c, AT_MOST, theorem1_simplified(&c->facts)));
}

static const char *unmet_proofs_anchor(const Case *c) {
    return unmet_unless(c, c->M == (double)theorem3_anchor(&c->facts),
                        "the theorem is proved for another M");
}

static Check upper6_excess(Case *c) {
    return excess_within(c, eq_mult_upper6(&c->facts));
}

static Check not_below_optimum(Case *c) {
    return ratio(c, AT_LEAST, 1);
}

static const Claim claims[] = {
    {"variable_lower7", "eq:variable_lower7",
     "R* >= (E(L) - 1) E K + the sum of E K log E K / A - B (1 + log E(L)).", ON_SOURCE,
     unmet_assumptions, lower7, NULL},
    {"variable_lower8", "eq:variable_lower8",
     "R* >= (E(L) - 1) min(A, B) / 2 + (B - A)^+ log(A/2) / 2 - B (1 + log E(L)).", ON_SOURCE,
     unmet_assumptions, lower8, NULL},
    {"excess", "Appendix A, eq:variable1, eq:mult_upper5", "R - R* is at most the proof's excess.",
     ON_SCHEMES, unmet_excess, excess, NULL},
    {"variable_upper12_alt", "eq:variable_upper12_alt",
     "R - R* is at most the excess for few symbols.", ON_VARIABLE, unmet_few_symbols,
     few_symbols_excess, NULL},
    {"mult_upper6_excess", "eq:mult_upper6a, eq:mult_upper6b",
     "At the proof's M, R - R* is at most the simplified excess.", ON_MULTI, unmet_proofs_anchor,
     upper6_excess, NULL},
    {"theorem", "Theorems 1 to 3", "R / R* is at most the theorem's bound.", ON_SCHEMES, NULL,
     stated, NULL},
    {"theorem1_simplifies", "after Theorem 1",
     "For B >= A, its bound is at most 1 + 7B / ((B - A) log(A/2)) + 7 log L / (2 (L - 1)).",
     ON_FIXED, unmet_many_blocks, simplifies, NULL},
    {"theorem1_simplified", "after Theorem 1", "So is R / R*.", ON_FIXED, unmet_many_blocks,
     simplified, NULL},
    {"ratio_at_least_one", "Theorems 1 to 3", "R / R* >= 1.", ON_SCHEMES, NULL, not_below_optimum,
     NULL},
};

const Section section_theorems = {'t', "The final bounds", claims, COUNT_OF(claims)};
