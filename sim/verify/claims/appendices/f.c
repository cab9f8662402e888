/* Appendix F: the upper bound on the multi-chunk rate. */
#include "bounds/equations.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/short_blocks.h"
#include "sim/verify/studies/alphabet.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/rates.h"

enum { GRID_STEPS = 68 }; /* 1.5^68 is just below 10^12 */

static Check head_is_shared(Case *c) {
    return short_blocks_check(c->sampler, short_block_unshared, 4, c->sampler->quick ? 12 : 20);
}

static Check ends_cover_block(Case *c) {
    return short_blocks_check(c->sampler, short_block_uncovered, 4, c->sampler->quick ? 17 : 20);
}

static Check true_ends_cover_block(Case *c) {
    return short_blocks_check(c->sampler, short_block_uncovered_by_true_head, 4,
                              c->sampler->quick ? 15 : 20);
}

static Check in_every_trial(Case *c, size_t column, double claimed) {
    return table_every(case_study(c, &study_anatomy), column, AT_MOST, claimed);
}

static Check off_duplicates(Case *c, size_t column) {
    Check check = in_every_trial(c, column, 0);
    if (check.kind == CHECK_NONE &&
        !isnan(table_average(case_study(c, &study_anatomy), ANATOMY_DUPLICATE))) {
        check.note = text_format("no trial off E has such a block with an interior chunk");
    }
    return check;
}

static Check run_covers(Case *c) {
    return off_duplicates(c, ANATOMY_RUN_SHORTFALL);
}

static Check match_covers(Case *c) {
    return off_duplicates(c, ANATOMY_MATCH_SHORTFALL);
}

static const char *unmet_mcond(const Case *c) {
    return unmet_unless(c, eq_mult_mcond(&c->facts, c->M), "it needs log(2B E(L)) <= 2^(M-1)");
}

static Check chunk_by_chunk(Case *c) {
    return in_every_trial(c, ANATOMY_OVER_WORST_CASE, 0);
}

static Check worst_case(Case *c) {
    return in_every_trial(c, ANATOMY_WORST_CASE, 12);
}

/* The first three terms of eq:mult_upper1. */
static double bookkeeping_allowed(const Facts *f) {
    return 5 + 2 * log2(f->B * f->L) + f->B * (8 + log2(f->B) + 3 * log2(f->L));
}

static Check upper1_sequence(Case *c) {
    return in_every_trial(c, ANATOMY_BOOKKEEPING, bookkeeping_allowed(&c->facts));
}

static Check upper1(Case *c) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_BOOKKEEPING, AT_MOST,
                      bookkeeping_allowed(&c->facts));
}

static Check upper1_substituted(Case *c) {
    const Facts *f = &c->facts;
    return table_mean(rates_spending(c), SPENT_BEYOND_FIRSTS, AT_MOST,
                      bookkeeping_allowed(f) + f->B * (15 + exp2(c->M + 3)) +
                          eq_mult_upper4(f, c->M));
}

static const char *unmet_head(const Case *c) {
    return c->M >= 3 ? NULL : "the paper's head is defined only for M >= 3";
}

/* A single unshared head refutes it, so the share is a remark and needs no interval. */
static Check head_is_shared_drawn(Case *c) {
    const Table *ends = case_study(c, &study_ends);
    Check check = table_every(ends, ENDS_HEAD_IS_UNSHARED, AT_MOST, 0);
    if (check.hits > 0) {
        check.note =
            text_format("%.2f%% of the symbols", 100 * table_average(ends, ENDS_HEAD_IS_UNSHARED));
    }
    return check;
}

static Check end_length(Case *c, size_t column) {
    return table_mean(case_study(c, &study_ends), column, AT_MOST, exp2(c->M + 2));
}

static Check tail(Case *c) {
    return end_length(c, ENDS_TAIL);
}

static Check head(Case *c) {
    return end_length(c, ENDS_HEAD);
}

static Check true_head(Case *c) {
    return end_length(c, ENDS_TRUE_HEAD);
}

static Check head_within_pieces(Case *c) {
    return table_every(case_study(c, &study_ends), ENDS_HEAD_OVER_PIECES, AT_MOST, 0);
}

static Check pieces(Case *c) {
    return table_mean(case_study(c, &study_ends), ENDS_PIECES, AT_MOST, 2);
}

static Check ends_cover_mean(Case *c) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_OVER_ENDS, AT_MOST, 0);
}

static Check boundary_chunks(Case *c) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_BOUNDARY_CHUNKS, AT_MOST, 3);
}

static Check boundary_cost(Case *c) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_BOUNDARY_COST, AT_MOST,
                      15 + exp2(c->M + 3));
}

static const char *unmet_duplicates(const Case *c) {
    return unmet_unless(c, c->M >= 2, "strings of 2^(M-2) bits need M >= 2");
}

static double duplicate_bound(const Case *c) {
    return eq_mult_upper4(&c->facts, c->M) / (12 * c->facts.B * c->facts.L);
}

static Check duplicate_chunk(Case *c) {
    return table_chance(case_study(c, &study_anatomy), ANATOMY_DUPLICATE, AT_MOST,
                        duplicate_bound(c));
}

static Check duplicate_string(Case *c) {
    return table_chance(case_study(c, &study_repeats), 0, AT_MOST, duplicate_bound(c));
}

static bool is_upper6a(const Facts *f) {
    return 4 * log2(f->A) + 5 * log2(f->L) >= log2(2 * f->B);
}

static Check at_proofs_anchor(const Case *c, double value, double claimed) {
    Check check = check_exact(value, AT_MOST, claimed);
    check.basis = text_format("the proof's M = %d, as for eq:mult_upper6%s",
                              (int)theorem3_anchor(&c->facts), is_upper6a(&c->facts) ? "a" : "b");
    return check;
}

static Check mcond(Case *c) {
    const Facts *f = &c->facts;
    return at_proofs_anchor(c, log2(2 * f->B * f->L), exp2((double)theorem3_anchor(f) - 1));
}

static Check upper6(Case *c) {
    const Facts *f = &c->facts;
    return at_proofs_anchor(c, eq_mult_upper5(f, (double)theorem3_anchor(f)), eq_mult_upper6(f));
}

/* One of the two cases, on a grid of sources that meet the assumptions. */
static Check upper6_on_grid(bool first_case) {
    Check check =
        check_every(AT_MOST, 1, "A, B and E(L) from the powers of 3/2, rounded up, to 10^12");
    for (int a = 1; a <= GRID_STEPS; a++) {
        for (int l = 1; l <= GRID_STEPS; l++) {
            for (int b = 0; b <= GRID_STEPS; b++) {
                Facts f = {.A = ceil(pow(1.5, a)), .B = ceil(pow(1.5, b)), .L = ceil(pow(1.5, l))};
                f.shortest = f.longest = f.L;
                if (facts_failed_assumption(&f) != NULL || is_upper6a(&f) != first_case) {
                    continue;
                }
                double M = (double)theorem3_anchor(&f), excess = eq_mult_upper5(&f, M);
                if (check_add(&check,
                              eq_mult_mcond(&f, M) ? excess / eq_mult_upper6(&f) : INFINITY)) {
                    check.note = text_format("A = %g, B = %g, E(L) = %g", f.A, f.B, f.L);
                }
            }
        }
    }
    return check;
}

static Check upper6a(Case *c) {
    (void)c;
    return upper6_on_grid(true);
}

static Check upper6b(Case *c) {
    (void)c;
    return upper6_on_grid(false);
}

static const Claim claims[] = {
    {"run_covers_interior", "Appendix F, V_c",
     "Off the event E that an interior chunk has a duplicate, V_c leaves out 0 of a new block's "
     "interior chunks.",
     ON_MULTI, NULL, run_covers, NULL},
    {"match_covers_interior", "Appendix F, W_c",
     "Off E, W_c leaves out 0 of a repeated block's interior chunks.", ON_MULTI, NULL, match_covers,
     NULL},
    {"chunk_by_chunk", "after eq:mult_mcond",
     "The code after its header, less the sum over all chunks of 5 + l(Z_c), is at most 0 bits.",
     ON_MULTI, unmet_mcond, chunk_by_chunk, NULL},
    {"worst_case_cost", "after eq:mult_mcond",
     "That sum is at most 12 times B E(L), on E as well as off it.", ON_MULTI, unmet_mcond,
     worst_case, NULL},
    {"mult_upper1_sequence", "before eq:mult_upper1",
     "A sequence's code, less its first occurrences, 5 + l(Z_c) for each boundary chunk and 12 B "
     "E(L) on E, is at most 5 + 2 log(B E(L)) + B (8 + log B + 3 log E(L)).",
     ON_MULTI, unmet_mcond, upper1_sequence, NULL},
    {"mult_upper1", "eq:mult_upper1", "So is its mean.", ON_MULTI, unmet_mcond, upper1, NULL},
    {"head_is_shared", "before eq:mult_upper3a",
     "Every context cuts at the end of the first u10^M (1 marks a block where one does not).",
     ON_PAPER, NULL, head_is_shared, &finding_unshared_head},
    {"ends_cover_block", "eq:mult_upper2",
     "A block's bits outside its interior chunks, less its head and tail, come to at most 0.",
     ON_PAPER, NULL, ends_cover_block, &finding_unshared_head},
    {"ends_cover_block_true_head", "eq:mult_upper2",
     "The same with the true head, which ends at the first cut that every context makes.", ON_PAPER,
     NULL, true_ends_cover_block, NULL},
    {"head_is_shared_drawn", "before eq:mult_upper3a",
     "Every context cuts at the end of a drawn symbol's head.", ON_MULTI, unmet_head,
     head_is_shared_drawn, &finding_unshared_head},
    {"mult_upper2", "eq:mult_upper2",
     "On average, boundary chunks less heads and tails come to at most 0 bits a block.", ON_MULTI,
     unmet_head, ends_cover_mean, NULL},
    {"mult_upper3a", "eq:mult_upper3a", "The tail has at most 2^(M+2) bits on average.", ON_MULTI,
     NULL, tail, NULL},
    {"head_within_pieces", "before eq:mult_upper3b",
     "The head, less the pieces U_1 0^M ... U_N 0^M, comes to at most 0 bits.", ON_MULTI,
     unmet_head, head_within_pieces, NULL},
    {"pieces", "before eq:mult_upper3b", "E N <= 2.", ON_MULTI, unmet_head, pieces, NULL},
    {"mult_upper3b", "eq:mult_upper3b", "The paper's head has at most 2^(M+2) bits on average.",
     ON_MULTI, unmet_head, head, NULL},
    {"mult_upper3b_true_head", "eq:mult_upper3b",
     "So has the true head, which ends at the first cut that every context makes.", ON_MULTI, NULL,
     true_head, NULL},
    {"mult_upper3c", "eq:mult_upper3c", "A block has at most 3 boundary chunks on average.",
     ON_MULTI, NULL, boundary_chunks, NULL},
    {"mult_upper3", "eq:mult_upper3",
     "Boundary chunks, with 5 more bits each, take at most 15 + 2^(M+3) bits a block.", ON_MULTI,
     NULL, boundary_cost, NULL},
    {"duplicate_string", "before eq:mult_upper4",
     "The alphabet repeats a string of 2^(M-2) bits with chance <= (2A E(L))^2 2^(-2^(M-2)).",
     ON_MULTI, unmet_duplicates, duplicate_string, NULL},
    {"mult_upper4", "eq:mult_upper4",
     "An interior chunk equals another, or a boundary chunk, with at most that chance.", ON_MULTI,
     unmet_duplicates, duplicate_chunk, NULL},
    {"mult_upper1_substituted", "after eq:mult_upper4",
     "The code less its first occurrences is on average at most eq:mult_upper1 with eq:mult_upper3 "
     "and eq:mult_upper4 put in.",
     ON_MULTI, unmet_mcond, upper1_substituted, NULL},
    {"mult_mcond", "eq:mult_mcond", "The proof's M has log(2B E(L)) <= 2^(M-1).", ON_SOURCE,
     unmet_assumptions, mcond, NULL},
    {"mult_upper6", "eq:mult_upper6a, eq:mult_upper6b",
     "At that M, eq:mult_upper5 is at most its simplified form.", ON_SOURCE, unmet_assumptions,
     upper6, NULL},
    {"mult_upper6a", "eq:mult_upper6a",
     "If A^4 E(L)^5 >= 2B, that M meets eq:mult_mcond, and eq:mult_upper5 over its simplified form "
     "is at most 1.",
     ON_PAPER, NULL, upper6a, NULL},
    {"mult_upper6b", "eq:mult_upper6b", "The same if A^4 E(L)^5 < 2B.", ON_PAPER, NULL, upper6b,
     NULL},
};

const Section section_f = {'F', "Appendix F: multi-chunk", claims, COUNT_OF(claims)};
