/* Rows measure what the chunkers and the encoder do to real sequences, and fail when that differs
 * from the claim. */
#include "sim/verify/audit.h"
#include "sim/verify/claims/short_blocks.h"
#include "sim/verify/claims/strings.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/offsets.h"
#include "sim/verify/studies/runs.h"
#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>

enum { SEED = 7 };

static const Claim *claim_named(const char *name) {
    for (const Section *const *section = audit_sections; *section != NULL; section++) {
        for (size_t i = 0; i < (*section)->count; i++) {
            if (strcmp((*section)->claims[i].name, name) == 0) {
                return &(*section)->claims[i];
            }
        }
    }
    fail_msg("no claim is named %s", name);
    abort();
}

/* Tests a claim whether or not the case meets its hypotheses. */
static Check check_on(const char *name, Source source, Setting setting, double seconds) {
    Sampler sampler = {.seed = SEED, .threads = 2, .quick = true, .seconds = seconds};
    Case c = case_make(&sampler, &source, &setting, 1);
    case_choose(&c, &setting);
    Check check = claim_named(name)->test(&c);
    assert_ok(sampler.status);
    case_free(&c);
    return check;
}

static Verdict verdict_on(const char *name, Source source, Setting setting, double seconds) {
    Check check = check_on(name, source, setting, seconds);
    return check_verdict(&check, 1e-4);
}

/* The same sequences under another chunk length: only the chunker's cuts can tell them apart. Twice
 * the length happens to give the same mean offset, and half of it the same set of offsets. */
static void the_rows_on_offsets_follow_the_chunker(void **state) {
    (void)state;
    const char *const names[] = {"offset_edges", "offset_drift", "offset_traversed",
                                 "sync_all_offsets", "sync_enough_shifts"};
    Source source = {2, 48, .law = law_uniform(16, 17)};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint64_t D = strcmp(names[i], "offset_drift") == 0 ? 8 : 32;
        Verdict right = verdict_on(names[i], source, setting_make(SCHEME_FIXED, 16), 0.15);
        Verdict wrong = verdict_on(names[i], source, setting_make(SCHEME_FIXED, D), 0.02);
        if (right != VERDICT_HOLDS || wrong != VERDICT_VIOLATED) {
            fail_msg("%s: %s and %s", names[i], verdict_names[right], verdict_names[wrong]);
        }
    }
}

/* Among eight symbols, two copies of one follow each other 1 time in 64. */
static void the_quarter_is_for_two_symbols(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_FIXED, 16);
    Source two = {2, 48, .law = law_uniform(16, 17)}, eight = {8, 48, .law = law_uniform(16, 17)};
    assert_int_equal(verdict_on("sync_quarter", two, setting, 0.01), VERDICT_HOLDS);
    assert_int_equal(verdict_on("sync_quarter", eight, setting, 0.01), VERDICT_VIOLATED);
}

/* Every chunk is the same shift, and one is not an eighth of 16. */
static void a_shift_counts_once_however_often_it_occurs(void **state) {
    (void)state;
    Bits shorter = bits_from("0110100110010111");
    Bits bits = bits_from("0110100110010111 0110100110010111 0110100110010111 0110100110010111");
    Setting setting = setting_make(SCHEME_FIXED, 16);
    double row[OFFSETS_COLUMNS] = {0};
    assert_ok(offsets_follow(&setting, &(Blocks){&bits, (uint32_t[4]){0}, (uint32_t[]){16}, 4},
                             &shorter, row));
    assert_near(row[OFFSETS_SHIFT_SHARE], 1, 0);
    assert_near(row[OFFSETS_ENOUGH_SHIFTS], 0, 0);
    bits_free(&bits);
    bits_free(&shorter);
}

/* The blocks 011 1010 1010 011 011 1010 011 011 011 are cut into 011 101 010 100 110 111 010 011
 * 011 and the last, 011. The offsets are 0 1 2 2 2 3 0 0 0, and five chunks are shifts of 011. */
static void a_worked_sequence_has_its_offsets_and_shifts(void **state) {
    (void)state;
    Bits bits = bits_from("011 1010 1010 011 011 1010 011 011 011"), shorter = bits_from("011");
    Blocks blocks = {&bits, (uint32_t[]){0, 1, 1, 0, 0, 1, 0, 0, 0}, (uint32_t[]){3, 4}, 9};
    Setting setting = setting_make(SCHEME_FIXED, 3);
    double row[OFFSETS_COLUMNS] = {0};
    assert_ok(offsets_follow(&setting, &blocks, &shorter, row));
    assert_near(row[OFFSETS_STRAY_MOVES], 0, 0);
    assert_near(row[OFFSETS_AFTER_L], 2, 0);
    assert_near(row[OFFSETS_ALL_IN_2L], 1, 0);
    assert_near(row[OFFSETS_SHIFT_SHARE], 5.0 / 9, 1e-15);
    bits_free(&bits);
    /* With the third long block one place later, offset 3 comes a chunk too late. */
    bits = bits_from("011 1010 1010 011 011 011 1010 011 011");
    blocks.blocks = (uint32_t[]){0, 1, 1, 0, 0, 0, 1, 0, 0};
    assert_ok(offsets_follow(&setting, &blocks, &shorter, row));
    assert_near(row[OFFSETS_ALL_IN_2L], 0, 0);
    assert_near(row[OFFSETS_ALL], 1, 0);
    bits_free(&bits);
    bits_free(&shorter);
}

enum { CONTEXTS = 1 << 9 };

/* The chunks of the block after string number `left`, each with a space either side. Only those
 * that start in the block are listed, and a last chunk that the chunker did not cut is not. */
static Text chunks_after(const Setting *setting, uint64_t left, const Bits *block) {
    Bits bits = {0};
    Text chunks = {" "};
    assert_ok(string_set(&bits, left));
    assert_ok(bits_append(&bits, block->words, 0, block->length));
    for (uint64_t start = 0, cut = 0;
         (cut = setting->chunker->next_cut(setting, bits.words, start, bits.length)) > 0;
         start = cut) {
        if (start >= string_length(left)) {
            text_append(&chunks, "%s ", string_text(&bits, start, cut).text);
        }
    }
    bits_free(&bits);
    return chunks;
}

/* The paper's definitions, by trying every left context. */
static double plain_uncovered(const Setting *setting, const Bits *block) {
    static Text parses[CONTEXTS];
    Block all = {block->words, 0, block->length};
    size_t least = SIZE_MAX;
    for (uint64_t left = 1; left < CONTEXTS; left++) {
        parses[left] = chunks_after(setting, left, block);
    }
    for (uint64_t left = 1; left < CONTEXTS; left++) {
        size_t interior = 0;
        for (const char *at = parses[left].text; at[1] != '\0'; at = strchr(at + 1, ' ')) {
            Text chunk = text_format("%.*s", (int)strcspn(at + 1, " ") + 2, at);
            uint64_t other = 1;
            while (other < CONTEXTS && strstr(parses[other].text, chunk.text) != NULL) {
                other++;
            }
            interior += other == CONTEXTS ? strlen(chunk.text) - 2 : 0;
        }
        least = min_u64(least, interior);
    }
    return (double)(block->length - least) -
           (double)(ends_head(setting, all) + ends_tail(setting, all));
}

static void uncovered_bits_are_those_of_the_chunkers_sequences(void **state) {
    (void)state;
    Random random;
    unsigned covered = 0, uncovered = 0;
    seed_random(&random, 8);
    for (int i = 0; i < 300; i++) {
        ShortBlock s = {.setting = setting_make(SCHEME_MULTI, between(&random, 3, 4)),
                        .block = random_bits(&random, between(&random, 10, 40), 0.15)};
        double value = 0, plain = plain_uncovered(&s.setting, &s.block);
        assert_ok(short_block_uncovered(&s, &value));
        assert_near(fmax(value, 0), fmax(plain, 0), 0);
        covered += plain <= 0;
        uncovered += plain > 0;
        short_block_free(&s);
    }
    require(covered >= 30 && uncovered >= 30);
}

/* The search finds nothing where the paper is right, and stops short of the first counterexample
 * if it is told to. */
static void ends_cover_block_can_hold_and_can_fail(void **state) {
    (void)state;
    Sampler sampler = {0};
    assert_int_equal(short_blocks_check(&sampler, short_block_uncovered, 3, 17).hits, 0);
    assert_int_equal(short_blocks_check(&sampler, short_block_uncovered, 4, 16).hits, 0);
    Check check = short_blocks_check(&sampler, short_block_uncovered, 4, 17);
    assert_int_equal(check_verdict(&check, 0), VERDICT_VIOLATED);
    assert_string_equal(check.note.text, "M = 4, the block 00010000000000000");
    /* With no bit to spare, the true head's row would notice a tail that is 2 bits short. */
    assert_near(short_blocks_check(&sampler, short_block_uncovered_by_true_head, 4, 15).value, -1,
                0);
}

/* A letter is a chunk, interior if it is a capital; | begins a new block and : a repeated one. */
static double shortfall_of(const char *chunks, bool repeats) {
    Runs runs = {0};
    for (const char *at = chunks; *at != '\0'; at++) {
        if (*at == '|' || *at == ':') {
            assert_ok(runs_begin_block(&runs, *at == ':'));
        } else {
            assert_ok(runs_add_chunk(&runs, (uint32_t)((*at | ' ') - 'a'), *at < 'a'));
        }
    }
    double shortfall = runs_shortfall(&runs, repeats);
    runs_free(&runs);
    return shortfall;
}

static void a_duplicate_cuts_runs_and_matches_short(void **state) {
    (void)state;
    assert_near(shortfall_of("|aBCDe|FGh:aBCDi", false), 0, 0);
    assert_near(shortfall_of("|aBCDe|FGh:aBCDi", true), 0, 0);
    assert_near(shortfall_of("|aBCDe|FCGh", false), 2, 0);
    assert_near(shortfall_of("|abc|BDEf:BDEg", true), 2, 0);
    assert_near(shortfall_of("|aBc:dEFg", true), 2, 0);
    require(isnan(shortfall_of("|aBc:ac", true)));
}

/* One block of 3 bits has no interior chunk at M = 6. Its code is 011, 1, 1 and the block, and its
 * one boundary chunk is allowed 5 + 3 bits. */
static void a_worked_code_has_its_costs(void **state) {
    (void)state;
    Source source = {1, 1, .law = law_uniform(3, 3)};
    Setting setting = setting_make(SCHEME_MULTI, 6);
    assert_near(check_on("chunk_by_chunk", source, setting, 0).value, 5 - 8, 0);
    assert_near(check_on("worst_case_cost", source, setting, 0).value, 8.0 / 3, 1e-15);
    Check upper1 = check_on("mult_upper1_sequence", source, setting, 0);
    assert_near(upper1.value, 8 - 3 - 8, 0);
    assert_near(upper1.claimed, 5 + 8 + 5 * log2(3), 1e-12);
}

static void assert_mean(Check check, double expected) {
    assert_near(check.value, expected, SIGMAS * check.sample.error);
}

static void assert_chance(Check check, double expected) {
    assert_near(check.value, expected,
                SIGMAS * sqrt(expected * (1 - expected) / (double)check.cases));
}

/* At M = 4 a piece U 0^4 is short if it has 4 to 7 bits, with chance 1/16 + 3/32, so that E N is
 * 32/27. The true head is compared on the row's own symbols. */
static void heads_and_pieces_have_their_worked_means(void **state) {
    (void)state;
    Source source = {2, 1, .law = law_uniform(1000, 1000)};
    Setting setting = setting_make(SCHEME_MULTI, 4);
    assert_mean(check_on("pieces", source, setting, 0.02), 32.0 / 27);
    Check head = check_on("mult_upper3b_true_head", source, setting, 0.002);
    double total = 0;
    for (uint64_t number = 0; number < head.cases; number++) {
        Trial trial;
        Bits symbol = {0};
        Numbers shared = {0};
        assert_ok(trial_init(&trial, &source, SEED, number, simd_best(), NULL));
        assert_ok(trial_symbol(&trial, 0, &symbol));
        assert_ok(boundary_shared_cuts(&setting, symbol.words, 0, symbol.length, &shared));
        total += (double)shared.data[0];
        free(shared.data);
        bits_free(&symbol);
        trial_free(&trial);
    }
    assert_near(head.value, total / (double)head.cases, 1e-9);
}

/* Of the 16 symbols of 4 bits, 5 hold no 10. At M = 5 a long-ended symbol has a 1 among the 2 bits
 * at each end, with chance 9/16, and an alphabet of 9 needs two of them. */
static void events_of_the_alphabet_have_their_worked_chances(void **state) {
    (void)state;
    assert_chance(check_on("alphabet_without_anchor", (Source){2, 1, .law = law_uniform(4, 4)},
                           setting_make(SCHEME_VARIABLE, 1), 0.01),
                  1 - 11.0 / 16 * 10 / 15);
    assert_chance(check_on("alphabet_has_long_ends", (Source){9, 1, .law = law_uniform(40, 40)},
                           setting_make(SCHEME_VARIABLE, 5), 0.1),
                  gsl_cdf_binomial_Q(1, 9.0 / 16, 9));
}

/* Five equal blocks of 3 bits, for which 12 B E(L) is 180. */
static void the_event_e_is_allowed_twelve_times_the_length(void **state) {
    (void)state;
    Source source = {1, 5, .law = law_uniform(3, 3)};
    Setting setting = setting_make(SCHEME_MULTI, 1);
    Sampler sampler = {.seed = SEED, .threads = 1};
    Case c = case_make(&sampler, &source, &setting, 1);
    case_choose(&c, &setting);
    const Table *table = case_study(&c, &study_anatomy);
    double on_e = 0;
    for (size_t i = 0; i < table->rows; i++) {
        const double *row = table->values + i;
        size_t rows = table->rows;
        double code = gamma_length(15) + row[ANATOMY_OVER_WORST_CASE * rows] +
                      15 * row[ANATOMY_WORST_CASE * rows];
        assert_near(row[ANATOMY_BOOKKEEPING * rows],
                    code - 3 - 5 * row[ANATOMY_BOUNDARY_COST * rows] -
                        180 * row[ANATOMY_DUPLICATE * rows],
                    1e-9);
        on_e += row[ANATOMY_DUPLICATE * rows];
    }
    require(on_e > 0);
    case_free(&c);
}

/* R* is known only to lie in a range, so a claim that falls inside it is not settled. */
static void a_claim_on_the_optimum_allows_for_the_whole_bracket(void **state) {
    (void)state;
    Source source = {2, 192, .law = law_uniform(64, 65)};
    Case c = case_make(NULL, &source, NULL, 0);
    Bracket entropy = entropy_bracket(&c.facts);
    Check check = check_optimum(&c, 2, AT_MOST, (entropy.upper + 0.5) / 2);
    assert_int_equal(check_verdict(&check, 1e-4), VERDICT_INCONCLUSIVE);
    check.claimed = (entropy.upper + 1) / 2;
    assert_int_equal(check_verdict(&check, 1e-4), VERDICT_HOLDS);
}

/* Four equal chunks of 8 bits: three pointers of no bits, and a dictionary of one entry. */
static void pointers_are_allowed_one_bit_each(void **state) {
    (void)state;
    Source source = {1, 4, .law = law_uniform(8, 8)};
    assert_near(check_on("variable_upper5", source, setting_make(SCHEME_FIXED, 8), 0).value, -3, 0);
}

/* R* may exceed the entropy by a bit, which the trials cannot see. */
static void the_excess_allows_for_the_bit_above_the_entropy(void **state) {
    (void)state;
    Source source = {20, 50, .law = law_uniform(300, 300)};
    assert_near(check_on("excess", source, setting_make(SCHEME_FIXED, 300), 0).below, 1, 0);
}

/* The expected value is Theorem 3's bound at the corners, evaluated separately in Python. */
static void the_first_regime_has_its_constant(void **state) {
    (void)state;
    assert_string_equal(claim_named("regime_constant_factor")->test(NULL).note.text,
                        "at the largest B the bound is at most 496");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rows_on_offsets_follow_the_chunker),
        cmocka_unit_test(the_quarter_is_for_two_symbols),
        cmocka_unit_test(a_shift_counts_once_however_often_it_occurs),
        cmocka_unit_test(a_worked_sequence_has_its_offsets_and_shifts),
        cmocka_unit_test(uncovered_bits_are_those_of_the_chunkers_sequences),
        cmocka_unit_test(ends_cover_block_can_hold_and_can_fail),
        cmocka_unit_test(a_duplicate_cuts_runs_and_matches_short),
        cmocka_unit_test(a_worked_code_has_its_costs),
        cmocka_unit_test(heads_and_pieces_have_their_worked_means),
        cmocka_unit_test(events_of_the_alphabet_have_their_worked_chances),
        cmocka_unit_test(the_event_e_is_allowed_twelve_times_the_length),
        cmocka_unit_test(a_claim_on_the_optimum_allows_for_the_whole_bracket),
        cmocka_unit_test(pointers_are_allowed_one_bit_each),
        cmocka_unit_test(the_excess_allows_for_the_bit_above_the_entropy),
        cmocka_unit_test(the_first_regime_has_its_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
