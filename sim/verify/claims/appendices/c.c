/* Appendix C: the upper bound on the variable-length rate. */
#include "bounds/equations.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/contexts.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/rates.h"

static double count_boundary(const Placed *block, bool by_place) {
    double count = 0;
    for (size_t i = 0; i < block->labels->count; i++) {
        const ChunkLabel *label = &block->labels->data[i];
        count += !(by_place ? label->interior_by_place : label->interior_by_content);
    }
    return count;
}

static double boundary_by_content(const Placed *block) {
    return count_boundary(block, false);
}

static double boundary_by_place(const Placed *block) {
    return count_boundary(block, true);
}

static double boundary_without_zeros(const Placed *block) {
    uint64_t zeros = 0;
    while (block->start + zeros < block->end &&
           bits_get(block->sequence->words, block->start + zeros) == 0) {
        zeros++;
    }
    return zeros > block->M && zeros < 2 * block->M ? NAN : boundary_by_content(block);
}

static double interior_overhang(const Placed *block) {
    uint64_t bits = 0;
    for (size_t i = 0; i < block->labels->count; i++) {
        const ChunkLabel *label = &block->labels->data[i];
        bits += label->interior_by_content ? label->end - label->start : 0;
    }
    return (double)bits - (double)(block->end - block->start);
}

static double chunks_over_anchors(const Placed *block) {
    double anchors = 0;
    for (uint64_t at = block->start; at + block->M <= block->end; at++) {
        anchors += bits_peek128(block->sequence->words, at, block->M) == 0;
    }
    return (double)block->labels->count - anchors;
}

static Check three_by_content(Case *c) {
    return contexts_check(c, boundary_by_content, AT_MOST, 3);
}

static Check three_by_place(Case *c) {
    Check check = contexts_check(c, boundary_by_place, AT_MOST, 3);
    check.verdict = VERDICT_NOT_APPLICABLE;
    check.note = text_format("the paper's interior chunks need the same bits, not the same place");
    return check;
}

static Check third_chunk(Case *c) {
    return contexts_check(c, boundary_without_zeros, AT_MOST, 2);
}

static Check interior_fits(Case *c) {
    return contexts_check(c, interior_overhang, AT_MOST, 0);
}

static Check chunks_per_anchor(Case *c) {
    return contexts_check(c, chunks_over_anchors, AT_MOST, 1);
}

static Check three_in_trials(Case *c) {
    return table_every(case_study(c, &study_anatomy), ANATOMY_MOST_BOUNDARY_CHUNKS, AT_MOST, 3);
}

static Check repeats_are_known(Case *c) {
    return table_every(case_study(c, &study_anatomy), ANATOMY_NEW_IN_REPEATS, EQUALS, 0);
}

static Check ends_cover(Case *c) {
    return table_every(case_study(c, &study_anatomy), ANATOMY_OVER_ENDS, AT_MOST, 0);
}

static Check boundary_bits(Case *c) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_BOUNDARY_BITS, AT_MOST,
                      eq_variable_upper11(&c->facts, c->M) / c->facts.B);
}

/* A wait lasts 25 times its mean with chance about 1e-11. */
static const char *unmet_endless(const Case *c) {
    return c->facts.shortest >= 25 * exp2(c->M + 1)
               ? NULL
               : "the waiting times are those of endless bits, and these symbols end too soon";
}

static Check wait_for_head(Case *c) {
    return table_mean(case_study(c, &study_ends), ENDS_HEAD, EQUALS, exp2(c->M + 1));
}

static Check wait_for_tail(Case *c) {
    return table_mean(case_study(c, &study_ends), ENDS_TAIL, EQUALS, exp2(c->M + 1) - 2);
}

static Check pointers(Case *c) {
    return table_every(rates_spending(c), SPENT_OVER_POINTERS, AT_MOST, 0);
}

static Check chunks(Case *c) {
    return table_mean(rates_spending(c), SPENT_CHUNKS, AT_MOST,
                      eq_variable_upper8(&c->facts, c->M));
}

static Check first_occurrences(Case *c) {
    const Facts *f = &c->facts;
    return table_bounded_mean(rates_trials(c), TRIAL_DISTINCT_BITS, EQUALS, f->L * f->distinct,
                              fmin(f->A, f->B) * f->longest);
}

static Check log_dictionary(Case *c) {
    const Facts *f = &c->facts;
    return table_mean(rates_spending(c), SPENT_LOG_DICTIONARY, AT_MOST,
                      eq_variable_upper8(f, c->M) * log2(2 * f->B * f->L));
}

static Check stored_again(Case *c) {
    return table_mean(rates_spending(c), SPENT_STORED_AGAIN, AT_MOST,
                      eq_variable_upper11(&c->facts, c->M));
}

static Check length_entropy(Case *c) {
    return check_exact(c->facts.length_entropy, AT_MOST, 1 + log2(c->facts.L));
}

static const char *unmet_lengths_vary(const Case *c) {
    return c->facts.constant ? "with a constant length it is the claim on E K" : NULL;
}

static const Claim claims[] = {
    {"three_boundary_chunks", "Appendix C", "A block has at most 3 boundary chunks (by content).",
     ON_PAPER, NULL, three_by_content, NULL},
    {"three_boundary_chunks_by_place", "Appendix C",
     "The same, if an interior chunk must be in the same place in every context.", ON_PAPER, NULL,
     three_by_place, NULL},
    {"interior_chunks_fit", "before eq:variable_upper3",
     "A block's interior chunks (by content), less its length, come to at most 0 bits.", ON_PAPER,
     NULL, interior_fits, &finding_two_readings},
    {"third_boundary_chunk", "Appendix C",
     "Its list of cases, if read as complete: unless it starts with M + 1 to 2M - 1 zeros, a block "
     "has at most 2 boundary chunks.",
     ON_PAPER, NULL, third_chunk, &finding_third_chunk},
    {"chunks_per_anchor", "before eq:variable_upper8",
     "The chunks that start in a block exceed its appearances of 0^M by at most 1.", ON_PAPER, NULL,
     chunks_per_anchor, NULL},
    {"three_boundary_chunks_drawn", "Appendix C",
     "No block of a trial has more than 3 boundary chunks (by content).", ON_VARIABLE, NULL,
     three_in_trials, NULL},
    {"repeats_are_known", "before eq:variable_upper3",
     "A repeated block has no new interior chunk.", ON_VARIABLE, NULL, repeats_are_known, NULL},
    {"variable_upper5", "eq:variable_upper5",
     "Pointers, less 1 bit each, less C log |dictionary|, come to at most 0 bits.", ON_VARIABLE,
     NULL, pointers, NULL},
    {"variable_upper8", "eq:variable_upper8", "E C <= B (1 + 2^-M E(L)) chunks.", ON_VARIABLE, NULL,
     chunks, NULL},
    {"variable_upper9", "eq:variable_upper9", "First occurrences hold E(L) E K bits.", ON_SOURCE,
     unmet_lengths_vary, first_occurrences, NULL},
    {"ends_cover_boundary", "before eq:variable_upper11",
     "Boundary chunks, less the heads and tails, come to at most 0 bits a block.", ON_VARIABLE,
     NULL, ends_cover, NULL},
    {"wait_for_head", "before eq:variable_upper11", "The first 10^M ends after 2^(M+1) bits.",
     ON_VARIABLE, unmet_endless, wait_for_head, NULL},
    {"wait_for_tail", "before eq:variable_upper11",
     "The first 0^M, read backwards, ends after 2^(M+1) - 2 bits.", ON_VARIABLE, unmet_endless,
     wait_for_tail, NULL},
    {"variable_upper11", "eq:variable_upper11",
     "Boundary chunks, new or not, hold at most 2^(M+2) bits a block.", ON_VARIABLE, NULL,
     boundary_bits, NULL},
    {"variable_stored_again", "eq:variable_upper3, eq:variable_upper11",
     "New chunks exceed the first occurrences by at most B 2^(M+2) bits.", ON_VARIABLE, NULL,
     stored_again, NULL},
    {"variable_upper10", "eq:variable_upper10",
     "E(C log |dictionary|) <= B (1 + 2^-M E(L)) log(2B E(L)).", ON_VARIABLE, unmet_assumptions,
     log_dictionary, NULL},
    {"variable_lower3a", "eq:variable_lower3a", "H(L) <= 1 + log E(L).", ON_SOURCE,
     unmet_assumptions, length_entropy, NULL},
};

const Section section_c = {'C', "Appendix C: variable-length chunks", claims, COUNT_OF(claims)};
