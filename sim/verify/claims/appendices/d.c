/* Appendix D: variable-length chunks when B > A^2. */
#include "bounds/equations.h"
#include "bounds/patterns.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/strings.h"
#include "sim/verify/studies/alphabet.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"

/* The least that the paper allows: A = 2 needs E(L) >= 4, and B > A^2. */
enum { SHORTEST = 4, LONGEST = 6, BLOCKS = 5 };

/* Symbols are string numbers. Sets `over` to NAN if one of them has no head. */
static Status pair_overshoot(const uint64_t symbols[2], const uint32_t *order, Bits *bits,
                             double *over) {
    Setting setting = setting_make(SCHEME_VARIABLE, 1);
    uint32_t lengths[2];
    double row[ANATOMY_COLUMNS];
    *over = 0;
    for (size_t a = 0; a < 2; a++) {
        TRY(string_set(bits, symbols[a]));
        Block block = {bits->words, 0, bits->length};
        uint64_t head = ends_find_head(&setting, block);
        *over -= head > 0 ? 2 * (double)(head + ends_tail(&setting, block)) : NAN;
        lengths[a] = string_length(symbols[a]);
    }
    bits->length = 0;
    for (size_t b = 0; b < BLOCKS; b++) {
        TRY(string_append(bits, symbols[order[b]]));
    }
    TRY(anatomy_dissect(&setting, &(Blocks){bits, order, lengths, BLOCKS}, row));
    *over += row[ANATOMY_NEW_BOUNDARY_BITS];
    return STATUS_OK;
}

static Status try_pair(const uint64_t symbols[2], Bits *bits, Check *check) {
    for (unsigned choice = 0; choice < 1U << (BLOCKS - 1); choice++) {
        uint32_t order[BLOCKS];
        double over = 0;
        for (size_t b = 0; b < BLOCKS; b++) {
            order[b] = choice >> (BLOCKS - 1 - b) & 1;
        }
        TRY(pair_overshoot(symbols, order, bits, &over));
        if (isnan(over)) {
            break;
        }
        if (check_add(check, over)) {
            check->note = text_format("the blocks");
            for (uint64_t b = 0, at = 0; b < BLOCKS; at += string_length(symbols[order[b++]])) {
                text_append(&check->note, " %s",
                            string_text(bits, at, at + string_length(symbols[order[b]])).text);
            }
            text_append(&check->note, " give %g", over);
        }
    }
    return STATUS_OK;
}

static Check pairs_cover(Case *c) {
    Text basis = text_format("M = 1 and every %d blocks from two symbols of %d to %d bits", BLOCKS,
                             SHORTEST, LONGEST);
    Check check = check_every(AT_MOST, 0, basis.text);
    Bits bits = {0};
    for (unsigned total = 2 * SHORTEST; total <= 2 * LONGEST; total++) {
        for (uint64_t x = strings_end(SHORTEST - 1); x < strings_end(LONGEST); x++) {
            for (uint64_t y = strings_end(SHORTEST - 1); y < strings_end(LONGEST); y++) {
                if (x != y && string_length(x) + string_length(y) == total) {
                    (void)sampler_ok(c->sampler, try_pair((uint64_t[]){x, y}, &bits, &check));
                }
            }
        }
    }
    bits_free(&bits);
    return check;
}

static double log_no_anchor_bound(const Case *c) {
    return floor(c->facts.L / (2 * c->M + 2)) * log1p(-exp2(-c->M - 1)) / M_LN2;
}

static Check symbol_without_anchor(Case *c) {
    double chance = patterns_log_no_anchor(c->source->law.shortest, (unsigned)c->M);
    Check check = check_exact(chance, AT_MOST, log_no_anchor_bound(c));
    check.basis = text_format("a symbol of the shortest length");
    return check.claimed < 0 ? check : check_none(VERDICT_VACUOUS, "the bound on the chance is 1");
}

static Check alphabet_without_anchor(Case *c) {
    double bound = c->facts.A * exp(-exp2(-c->M - 1) * floor(c->facts.L / (2 * c->M + 2)));
    return table_chance(case_study(c, &study_alphabet), ALPHABET_LACKS_HEAD, AT_MOST, bound);
}

static Check new_boundary_bits(Case *c, double more) {
    return table_mean(case_study(c, &study_anatomy), ANATOMY_NEW_BOUNDARY_BITS, AT_MOST,
                      eq_variable_upper11_alt(&c->facts, c->M) + more);
}

static Check as_printed(Case *c) {
    return new_boundary_bits(c, 0);
}

static Check repaired(Case *c) {
    return new_boundary_bits(c, exp2(c->M + 2));
}

static const char *unmet_example(const Case *c) {
    return unmet_unless(c, is_sync_example(&c->facts),
                        "it needs A = 2, lengths L and L + 1 equally likely, and B = 3L");
}

static Check bit_per_block(Case *c) {
    return check_optimum(c, 1, AT_LEAST, c->facts.B);
}

static const Claim claims[] = {
    {"pairs_cover_boundary", "Appendix D",
     "If every symbol holds 10^M, new boundary chunks, less a tail and a head for each pair of "
     "symbols, come to at most 0 bits.",
     ON_PAPER, NULL, pairs_cover, &finding_sequence_ends},
    {"symbol_without_anchor", "Appendix D",
     "log P(a symbol holds no 10^M) <= floor(E(L) / (2M + 2)) log(1 - 2^(-M-1)).", ON_VARIABLE,
     unmet_assumptions, symbol_without_anchor, NULL},
    {"alphabet_without_anchor", "Appendix D",
     "Some symbol holds no 10^M with chance <= A exp(-2^(-M-1) floor(E(L) / (2M + 2))).",
     ON_VARIABLE, unmet_assumptions, alphabet_without_anchor, NULL},
    {"variable_upper11_alt", "eq:variable_upper11_alt",
     "New boundary chunks hold at most A^2 2^(M+2) bits, plus 2B E(L) times that bound.",
     ON_VARIABLE, unmet_few_symbols, as_printed, &finding_sequence_ends},
    {"variable_upper11_alt_repaired", "eq:variable_upper11_alt",
     "The same with A^2 + 1 in place of A^2.", ON_VARIABLE, unmet_few_symbols, repaired, NULL},
    {"sync_bit_per_block", "Appendix D, end", "R* >= (1 - o(1)) B, tested here without the o(1).",
     ON_SOURCE, unmet_example, bit_per_block, NULL},
};

const Section section_d = {'D', "Appendix D: variable-length chunks, few symbols", claims,
                           COUNT_OF(claims)};
