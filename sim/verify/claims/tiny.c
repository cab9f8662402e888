/* Sources small enough to list every sequence, so that H(S), R* and the rates are exact. */
#include "bounds/equations.h"
#include "bounds/theorems.h"
#include "sim/verify/claims/claim.h"

static const char *unmet_tiny(const Case *c) {
    return enumeration_is_feasible(c->source) ? NULL : "the source is too large to enumerate";
}

static const char *unmet_tiny_and_assumed(const Case *c) {
    return unmet_tiny(c) != NULL ? unmet_tiny(c) : unmet_assumptions(c);
}

static const char *unmet_tiny_theorem(const Case *c) {
    const char *why = unmet_tiny_and_assumed(c);
    return why != NULL ? why
                       : theorem_find(c->setting->scheme->name)->failed_condition(&c->facts, c->M);
}

static const Enumeration *listed(Case *c) {
    if (c->enumeration.sequences.count == 0) {
        (void)sampler_ok(c->sampler, enumeration_init(&c->enumeration, c->source));
    }
    return &c->enumeration;
}

static const ExactCode *coded(Case *c) {
    if (c->code.rate == 0) {
        (void)sampler_ok(c->sampler, enumeration_encode(listed(c), c->setting, &c->code));
    }
    return &c->code;
}

static Check exactly(Case *c, double value, Relation relation, double claimed) {
    Check check = check_exact(value, relation, claimed);
    check.basis = text_format("all %zu sequences", listed(c)->sequences.count);
    return check;
}

static Check optimum_above(Case *c) {
    return exactly(c, listed(c)->optimum, AT_LEAST, listed(c)->entropy);
}

static Check optimum_below(Case *c) {
    return exactly(c, listed(c)->optimum, AT_MOST, listed(c)->entropy + 1);
}

static Check bracket_lower(Case *c) {
    return exactly(c, listed(c)->entropy, AT_LEAST, entropy_bracket(&c->facts).lower);
}

static Check parsing_is_lost(Case *c) {
    return exactly(c, listed(c)->entropy, AT_MOST, listed(c)->block_entropy);
}

static Check bracket_upper(Case *c) {
    return exactly(c, listed(c)->block_entropy, AT_MOST, entropy_bracket(&c->facts).upper);
}

static Check lower2(Case *c) {
    return exactly(c, listed(c)->entropy, AT_LEAST,
                   listed(c)->block_entropy - c->facts.B * c->facts.length_entropy);
}

static Check block_entropy(Case *c) {
    return exactly(c, listed(c)->block_entropy, AT_LEAST, eq_fixed_lower6(&c->facts));
}

static Check kraft(Case *c) {
    return exactly(c, coded(c)->kraft, AT_MOST, 1);
}

static Check rate(Case *c) {
    return exactly(c, coded(c)->rate, AT_LEAST, listed(c)->optimum);
}

static Check excess(Case *c) {
    return exactly(c, coded(c)->rate - listed(c)->optimum, AT_MOST,
                   theorem_find(c->setting->scheme->name)->excess(&c->facts, c->M));
}

static const Claim claims[] = {
    {"huffman_above_entropy", "Section II-A", "R*, the rate of Huffman's code, is at least H(S).",
     ON_SOURCE, unmet_tiny, optimum_above, NULL},
    {"huffman_within_a_bit", "Section II-A", "R* <= H(S) + 1.", ON_SOURCE, unmet_tiny,
     optimum_below, NULL},
    {"bracket_lower", "this program's bracket", "H(S) is at least the bracket's lower end.",
     ON_SOURCE, unmet_tiny, bracket_lower, NULL},
    {"sequence_below_blocks", "Appendix B", "H(S) <= H(Y^B).", ON_SOURCE, unmet_tiny,
     parsing_is_lost, NULL},
    {"bracket_upper", "this program's bracket", "H(Y^B) is at most the bracket's upper end.",
     ON_SOURCE, unmet_tiny, bracket_upper, NULL},
    {"variable_lower2", "eq:variable_lower2", "H(S) >= H(Y^B) - B H(L).", ON_SOURCE, unmet_tiny,
     lower2, NULL},
    {"variable_lower6", "eq:variable_lower3 to eq:variable_lower6",
     "H(Y^B) >= (E(L) - 1) E K + the sum of E K log E K / A.", ON_SOURCE, unmet_tiny_and_assumed,
     block_entropy, NULL},
    {"kraft", "Section II-B", "The sum of 2^-length over the code words is at most 1.", ON_SCHEMES,
     unmet_tiny, kraft, NULL},
    {"exact_rate", "Theorems 1 to 3", "The scheme's exact rate is at least R*.", ON_SCHEMES,
     unmet_tiny, rate, NULL},
    {"exact_excess", "Appendix A, eq:variable1, eq:mult_upper5",
     "It exceeds R* by at most the proof's excess.", ON_SCHEMES, unmet_tiny_theorem, excess, NULL},
};

const Section section_tiny = {'e', "Tiny sources, enumerated", claims, COUNT_OF(claims)};
