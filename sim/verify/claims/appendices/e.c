/* Appendix E: the lower bound on the variable-length rate for A = L = sqrt(B). */
#include "sim/verify/claims/claim.h"
#include "sim/verify/studies/alphabet.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/rates.h"

static const char *unmet_example(const Case *c) {
    const Facts *f = &c->facts;
    return unmet_unless(c, f->constant && f->A == f->L && f->B == f->A * f->A,
                        "it needs A = L = sqrt(B)");
}

static const char *unmet_long_anchor(const Case *c) {
    const char *why = unmet_example(c);
    return why != NULL || c->M >= 10 ? why : "it needs M >= 10";
}

/* The paper takes the strings of L/2 bits to be long enough too, as they are for large B. */
static const char *unmet_mcond(const Case *c) {
    const char *why = unmet_long_anchor(c);
    if (why != NULL) {
        return why;
    }
    return alphabet_repeat_length(c) >= log2(8 * c->facts.B * c->facts.B)
               ? NULL
               : "it needs min(2^(M-5), L/2) >= log(8 B^2)";
}

static Check optimum(Case *c) {
    const Facts *f = &c->facts;
    return check_optimum(c, 1, AT_MOST, f->A * f->L + f->B * log2(f->A) + 1);
}

static Check chunks(Case *c) {
    return table_mean(rates_spending(c), SPENT_CHUNKS, AT_LEAST,
                      exp2(-c->M) * c->facts.B * c->facts.L / c->M);
}

static Check symbol_ends(Case *c) {
    return table_chance(case_study(c, &study_ends), ENDS_ARE_LONG, AT_LEAST, 0.875);
}

static Check alphabet_ends(Case *c) {
    return table_chance(case_study(c, &study_alphabet), ALPHABET_HAS_LONG_ENDS, AT_LEAST, 0.75);
}

static Check repeats(Case *c) {
    return table_chance(case_study(c, &study_repeats), 0, AT_MOST, 0.25);
}

/* The paper has B/64 such chunks with chance 1/2, and half of them seen. The product is ours. */
static double promised_chunks(const Case *c) {
    return c->facts.B / 256;
}

/* Where anchors are so rare that trials would seldom show one, counting them settles it: each chunk
 * but the last ends in one. The factor allows for symbols being drawn without replacement. */
static Check distinct_chunks(Case *c) {
    const Facts *f = &c->facts;
    double most = 1 + f->B * f->L * exp2(-fmin(c->M, f->L)) / (1 - exp2(-f->L));
    if (most < promised_chunks(c)) {
        Check check = check_exact(most, AT_LEAST, promised_chunks(c));
        check.below = most;
        check.basis = text_format("1 + BL 2^-M, which bounds the mean number of all chunks");
        return check;
    }
    return table_mean(case_study(c, &study_anatomy), ANATOMY_LONG_BOUNDARY_CHUNKS, AT_LEAST,
                      promised_chunks(c));
}

static Check distinct_bits(Case *c) {
    return table_bounded_mean(case_study(c, &study_anatomy), ANATOMY_NEW_BOUNDARY_BITS, AT_LEAST,
                              promised_chunks(c) * fmin(exp2(c->M - 4), c->facts.L),
                              c->facts.B * c->facts.L);
}

static const Claim claims[] = {
    {"duplicate1", "eq:duplicate1", "R* <= AL + B log A + 1.", ON_SOURCE, unmet_example, optimum,
     NULL},
    {"chunks_from_below", "Appendix E", "E C >= 2^-M BL / M chunks.", ON_VARIABLE, unmet_example,
     chunks, NULL},
    {"symbol_has_long_ends", "Appendix E",
     "With chance >= 7/8, a symbol's head and tail have min(2^(M-5), L/2) bits and a 1 within M/2 "
     "bits of its ends.",
     ON_VARIABLE, unmet_long_anchor, symbol_ends, NULL},
    {"alphabet_has_long_ends", "Appendix E", "With chance >= 3/4, at least A/8 symbols are such.",
     ON_VARIABLE, unmet_long_anchor, alphabet_ends, NULL},
    {"duplicate_mcond", "eq:duplicate_mcond",
     "The alphabet repeats a string of min(2^(M-5), L/2) bits with chance <= 1/4.", ON_VARIABLE,
     unmet_mcond, repeats, NULL},
    {"distinct_boundary_chunks", "Appendix E",
     "Our product of its constants: on average B/256 distinct boundary chunks or more have at "
     "least min(2^(M-4), L) bits.",
     ON_VARIABLE, unmet_mcond, distinct_chunks, &finding_spanning_chunks},
    {"distinct_boundary_bits", "Appendix E",
     "Distinct boundary chunks hold on the order of B min(2^M, L) bits: by that product, at least "
     "B/256 min(2^(M-4), L).",
     ON_VARIABLE, unmet_mcond, distinct_bits, NULL},
};

const Section section_e = {'E', "Appendix E: variable-length chunks, from below", claims,
                           COUNT_OF(claims)};
