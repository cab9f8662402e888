/* Appendix B: two symbols of L or L + 1 bits defeat chunks of L bits. */
#include "bounds/patterns.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/studies/offsets.h"
#include "sim/verify/studies/rates.h"

#include <gsl/gsl_cdf.h>

static const char *unmet_example(const Case *c) {
    return unmet_unless(c, is_sync_example(&c->facts) && c->M == c->facts.shortest,
                        "it needs A = 2, lengths L and L + 1 equally likely, B = 3L and D = L");
}

static Check necklace_count(Case *c) {
    unsigned most = c->sampler->quick ? 16 : 22;
    Check check = check_every(EQUALS, 0, text_format("every string of L <= %u bits", most).text);
    for (unsigned L = 1; L <= most; L++) {
        double found = 0;
        for (uint64_t bits = 0; bits < UINT64_C(1) << L; bits++) {
            found += offsets_period(&bits, L) == L;
        }
        if (check_add(&check, found - (double)patterns_aperiodic(L))) {
            check.note = text_format("L = %u", L);
        }
    }
    return check;
}

static Check necklace_bound(Case *c) {
    (void)c;
    Check check = check_every(AT_MOST, 2, "L <= 62");
    for (unsigned L = 1; L <= 62; L++) {
        double periodic = (double)((UINT64_C(1) << L) - patterns_aperiodic(L));
        if (check_add(&check, periodic / exp2(L / 2.0))) {
            check.note = text_format("L = %u", L);
        }
    }
    return check;
}

static Check optimum(Case *c) {
    Bracket entropy = entropy_bracket(&c->facts);
    Check check = check_exact((entropy.lower + entropy.upper + 1) / 2, AT_MOST, 5 * c->M + 5);
    check.below = check.above = check.value - entropy.lower;
    check.basis = text_format("the entropy bracket");
    return check;
}

static Check chance(Case *c, size_t column, Relation relation, double claimed) {
    return table_chance(case_study(c, &study_offsets), column, relation, claimed);
}

static Check lengths_differ(Case *c) {
    return chance(c, OFFSETS_LENGTHS_DIFFER, EQUALS, 0.5);
}

static Check chain_edges(Case *c) {
    return table_every(case_study(c, &study_offsets), OFFSETS_STRAY_MOVES, EQUALS, 0);
}

static Check chain_drift(Case *c) {
    return table_mean(case_study(c, &study_offsets), OFFSETS_AFTER_L, EQUALS,
                      c->facts.shortest / 2);
}

/* The chain reaches state L within 2L steps if at least L of them are to the right. */
static Check chain_traversed(Case *c) {
    unsigned L = (unsigned)c->facts.shortest;
    return chance(c, OFFSETS_ALL_IN_2L, EQUALS, gsl_cdf_binomial_Q(L - 1, 0.5, 2 * L));
}

static Check all_offsets(Case *c) {
    return chance(c, OFFSETS_ALL, AT_LEAST, 0.5);
}

/* Chunks of a short L are shifts by accident too often. */
static const char *unmet_long_example(const Case *c) {
    const char *why = unmet_example(c);
    return why != NULL || c->facts.shortest >= 16 ? why : "it is for large L, here L >= 16";
}

/* For large L, the share's standard deviation is sqrt(5 / 48L), or 0.32 / sqrt(L). */
static Check quarter(Case *c) {
    const Table *offsets = case_study(c, &study_offsets);
    Check check = table_mean(offsets, OFFSETS_OFF_QUARTER, AT_MOST, 0.5 / sqrt(c->facts.shortest));
    if (check.kind != CHECK_NONE) {
        check.note =
            text_format("the mean share is %.3f", table_average(offsets, OFFSETS_SHIFT_SHARE));
    }
    return check;
}

static Check aperiodic(Case *c) {
    return chance(c, OFFSETS_APERIODIC, AT_LEAST, 0.5);
}

static Check enough_shifts(Case *c) {
    return chance(c, OFFSETS_ENOUGH_SHIFTS, AT_LEAST, 0.5);
}

static Check rate(Case *c) {
    Estimate estimate = {0};
    (void)rates_estimate(c, &estimate);
    Check check = check_mean(estimate.rate, AT_LEAST, c->M * c->M / 128);
    check.basis = rates_trials(c)->basis;
    return check;
}

static const Claim claims[] = {
    {"necklace_count", "Appendix B",
     "The strings whose circular shifts all differ, less the sum over d | L of mu(d) 2^(L/d), are "
     "0.",
     ON_PAPER, NULL, necklace_count, NULL},
    {"necklace_bound", "Appendix B", "The other strings, divided by 2^(L/2), are at most 2.",
     ON_PAPER, NULL, necklace_bound, NULL},
    {"sync_optimum", "eq:fixed2_upper1", "R* <= 5L + 5.", ON_FIXED, unmet_example, optimum, NULL},
    {"sync_lengths_differ", "Appendix B", "The two lengths differ with chance 1/2.", ON_FIXED,
     unmet_example, lengths_differ, NULL},
    {"offset_edges", "Appendix B, Markov chain",
     "If they do, an offset below L stays or rises by 1, and L goes to 0: there is no other move.",
     ON_FIXED, unmet_example, chain_edges, NULL},
    {"offset_drift", "Appendix B, Markov chain",
     "Half of the moves are rises, so the mean offset after L chunks is L/2.", ON_FIXED,
     unmet_example, chain_drift, NULL},
    {"offset_traversed", "Appendix B, Markov chain",
     "All L + 1 offsets are seen within 2L chunks as often as in the chain.", ON_FIXED,
     unmet_example, chain_traversed, NULL},
    {"sync_all_offsets", "Appendix B", "The sequence shows every offset with chance >= 1/2.",
     ON_FIXED, unmet_example, all_offsets, NULL},
    {"sync_quarter", "Appendix B",
     "About 1/4 of the chunks are substrings of the shorter symbol written twice. Our form: on "
     "average the share is within 1 / (2 sqrt(L)) of 1/4.",
     ON_FIXED, unmet_long_example, quarter, NULL},
    {"sync_aperiodic", "Appendix B",
     "The shorter symbol's circular shifts all differ with chance >= 1/2.", ON_FIXED, unmet_example,
     aperiodic, NULL},
    {"sync_enough_shifts", "Appendix B",
     "At least L/8 different ones occur as chunks with chance >= 1/2.", ON_FIXED, unmet_example,
     enough_shifts, NULL},
    {"sync_rate", "eq:fixed2_lower1", "R_FL >= L^2 / 128.", ON_FIXED, unmet_example, rate, NULL},
};

const Section section_b = {'B', "Appendix B: fixed-length chunks, two lengths", claims,
                           COUNT_OF(claims)};
