/* Appendix A. For a constant length, the rate and the entropy follow exactly from the law of the
 * number of distinct blocks, so its chain is checked without sampling. */
#include "bounds/equations.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/studies/rates.h"

#define MOST_WORK 4e9

static const char *unmet_constant(const Case *c) {
    return unmet_unless(c, c->facts.constant, "it needs a constant length L");
}

static const Occupancy *exact(Case *c) {
    if (c->occupancy.distinct == 0 && occupancy_work(&c->facts) <= MOST_WORK) {
        (void)sampler_ok(c->sampler, occupancy_compute(&c->occupancy, &c->facts));
    }
    return &c->occupancy;
}

static Check step(Case *c, double value, Relation relation, double claimed) {
    if (exact(c)->distinct == 0) {
        return check_none(VERDICT_INCONCLUSIVE, "too large to compute exactly");
    }
    Check check = check_exact(value, relation, claimed);
    check.basis = text_format("the exact law of K");
    return check;
}

/* Whether each symbol occurs is a negatively associated event, so Chernoff's bound applies. */
static Check distinct_blocks(Case *c) {
    const Table *trials = rates_trials(c);
    if (trials->rows == 0) {
        return table_mean(trials, TRIAL_DISTINCT, EQUALS, c->facts.distinct);
    }
    double seen = round(table_average(trials, TRIAL_DISTINCT) * (double)trials->rows);
    Check check =
        check_chance((uint64_t)seen, trials->rows * c->source->A, EQUALS, c->facts.distinct);
    check.scale = c->facts.A;
    check.basis = text_format("the symbols of %zu whole sequences", trials->rows);
    return check;
}

static Check upper1(Case *c) {
    const Facts *f = &c->facts;
    const Occupancy *o = exact(c);
    return step(c, o->fixed_rate, AT_MOST,
                2 * log2(f->B * f->L) + 3 + 2 * f->B + f->L * o->distinct + o->reuse);
}

static Check lower4(Case *c) {
    const Occupancy *o = exact(c);
    return step(c, o->contents, AT_LEAST, (c->facts.L - 1) * o->distinct);
}

static Check lower6(Case *c) {
    const Occupancy *o = exact(c);
    return step(c, o->entropy, AT_LEAST, (c->facts.L - 1) * o->distinct + o->reuse);
}

/* The sum over b of (1 - (b-1)/A)^+, in the paper's closed form. */
static double surely_new(const Facts *f) {
    return f->B <= f->A ? f->B * (2 * f->A - f->B + 1) / (2 * f->A) : (f->A + 1) / 2;
}

static Check lower7_new(Case *c) {
    return step(c, exact(c)->distinct, AT_LEAST, surely_new(&c->facts));
}

static Check lower7_jensen(Case *c) {
    return step(c, exact(c)->reuse, AT_LEAST, c->facts.reuse);
}

static Check lower7_explicit(Case *c) {
    const Facts *f = &c->facts;
    return check_exact((f->L - 1) * surely_new(f) + f->reuse, AT_LEAST, eq_fixed_lower7(f));
}

static Check excess(Case *c) {
    const Occupancy *o = exact(c);
    Check check = step(c, o->fixed_rate - o->entropy, AT_MOST, eq_fixed_excess(&c->facts));
    check.below = check.above = 1e-14 * o->entropy; /* the difference loses digits */
    return check;
}

static const Claim claims[] = {
    {"distinct_blocks", "eq:fixed_lower7 (b)", "E K = A (1 - (1 - 1/A)^B) distinct blocks.",
     ON_SOURCE, NULL, distinct_blocks, NULL},
    {"fixed_upper1", "eq:fixed_upper1",
     "R_FL <= 2 log(BL) + 3 + 2B + L E K + the sum over blocks of E(K log K) / A.", ON_SOURCE,
     unmet_constant, upper1, NULL},
    {"fixed_lower4", "eq:fixed_lower4", "The contents of new blocks have entropy >= (L - 1) E K.",
     ON_SOURCE, unmet_constant, lower4, NULL},
    {"fixed_lower6", "eq:fixed_lower6", "H(S) >= (L - 1) E K + the sum of E(K log K) / A.",
     ON_SOURCE, unmet_constant, lower6, NULL},
    {"fixed_lower7_new", "eq:fixed_lower7 (a)", "E K >= the sum over b of (1 - (b-1)/A)^+.",
     ON_SOURCE, unmet_assumptions, lower7_new, NULL},
    {"fixed_lower7_jensen", "eq:fixed_lower7 (a)",
     "The sum of E(K log K) / A is at least that of E K log E K / A.", ON_SOURCE, unmet_assumptions,
     lower7_jensen, NULL},
    {"fixed_lower7_explicit", "eq:fixed_lower7 (c)",
     "What is left is at least (E(L) - 1) min(A, B) / 2 + (B - A)^+ log(A/2) / 2.", ON_SOURCE,
     unmet_assumptions, lower7_explicit, NULL},
    {"fixed_excess", "Appendix A, end", "R_FL - H(S) <= 2 log(BL) + 3 + 3B.", ON_SOURCE,
     unmet_constant, excess, NULL},
};

const Section section_a = {'A', "Appendix A: fixed-length chunks, constant length", claims,
                           COUNT_OF(claims)};
