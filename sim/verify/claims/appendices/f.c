/* Appendix F: the upper bound on the multi-chunk rate. */
#include "bounds/equations.h"
#include "schemes/boundary.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/strings.h"
#include "sim/verify/studies/alphabet.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"

typedef double BlockMeasure(const Setting *setting, Block block, const Numbers *shared);

/* M = 3 is the least for which the paper's head is defined. Shorter blocks come first. */
static Check every_block(Case *c, BlockMeasure *measure) {
    unsigned longest = c->lab->quick ? 17 : 20;
    Text basis = text_format("M = 3, 4 and every block of up to %u bits", longest);
    Check check = check_every(AT_MOST, 0, basis.text);
    Bits bits = {0};
    Numbers shared = {0};
    for (uint64_t n = 2; n < strings_end(longest) && lab_ok(c->lab, string_set(&bits, n)); n++) {
        for (uint64_t M = 3; M <= 4; M++) {
            Setting setting = setting_make(SCHEME_MULTI, M);
            (void)lab_ok(c->lab,
                         boundary_shared_cuts(&setting, bits.words, 0, bits.length, &shared));
            if (check_add(&check,
                          measure(&setting, (Block){bits.words, 0, bits.length}, &shared))) {
                check.note = text_format("M = %d, the block %s", (int)M,
                                         string_text(&bits, 0, bits.length).text);
            }
        }
    }
    bits_free(&bits);
    free(shared.data);
    return check;
}

static double head_is_unshared(const Setting *setting, Block block, const Numbers *shared) {
    return ends_head_is_unshared(ends_find_head(setting, block), shared);
}

static double uncovered_bits(const Setting *setting, Block block, const Numbers *shared) {
    uint64_t interior = shared->count > 0 ? shared->data[shared->count - 1] - shared->data[0] : 0;
    return (double)(block.end - interior) -
           (double)(ends_head(setting, block) + ends_tail(setting, block));
}

static Check head_is_shared(Case *c) {
    return every_block(c, head_is_unshared);
}

static Check ends_cover_block(Case *c) {
    return every_block(c, uncovered_bits);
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

static Check at_proofs_anchor(const Case *c, double value, double claimed) {
    Check check = check_exact(value, AT_MOST, claimed);
    check.basis = text_format("the proof's M = %d", (int)theorem3_anchor(&c->facts));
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

static const Claim claims[] = {
    {"head_is_shared", "before eq:mult_upper3a",
     "Every context cuts at the end of the first u10^M (1 marks a block where one does not).",
     ON_PAPER, NULL, head_is_shared, &finding_unshared_head},
    {"ends_cover_block", "eq:mult_upper2",
     "A block's bits outside its interior chunks, less its head and tail, come to at most 0.",
     ON_PAPER, NULL, ends_cover_block, &finding_unshared_head},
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
    {"mult_mcond", "eq:mult_mcond", "The proof's M has log(2B E(L)) <= 2^(M-1).", ON_SOURCE,
     unmet_assumptions, mcond, NULL},
    {"mult_upper6", "eq:mult_upper6a, eq:mult_upper6b",
     "At that M, eq:mult_upper5 is at most its simplified form.", ON_SOURCE, unmet_assumptions,
     upper6, NULL},
};

const Section section_f = {'F', "Appendix F: multi-chunk", claims, COUNT_OF(claims)};
