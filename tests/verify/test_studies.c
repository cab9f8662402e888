/* The audit's measurements, against definitions written out plainly and against each other. */
#include "bounds/patterns.h"
#include "sim/verify/claims/strings.h"
#include "sim/verify/studies/alphabet.h"
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/offsets.h"
#include "sim/verify/studies/rates.h"
#include "tests/support/support.h"

static double exact_rate(const Enumeration *enumeration, SchemeId id, uint64_t parameter) {
    Setting setting = setting_make(id, parameter);
    ExactCode code;
    assert_ok(enumeration_encode(enumeration, &setting, &code));
    return code.rate;
}

static void enumeration_gives_the_stored_values(void **state) {
    (void)state;
    cJSON *vectors = load_json("enumerated.json");
    /* The fourth takes seconds. */
    for (int i = 0; i < 3; i++) {
        const cJSON *vector = cJSON_GetArrayItem(vectors, i);
        Source source = source_from_json(vector);
        Enumeration all;
        require(enumeration_is_feasible(&source));
        assert_ok(enumeration_init(&all, &source));
        assert_near(all.entropy, number_at(vector, "H_S"), 1e-9);
        assert_near(all.block_entropy, number_at(vector, "H_Y"), 1e-9);
        assert_near(exact_rate(&all, SCHEME_FIXED, 4), number_at(vector, "rate_fixed_D4"), 1e-9);
        assert_near(exact_rate(&all, SCHEME_VARIABLE, 2), number_at(vector, "rate_variable_M2"),
                    1e-9);
        assert_near(exact_rate(&all, SCHEME_MULTI, 2), number_at(vector, "rate_multi_M2"), 1e-9);
        enumeration_free(&all);
        law_free(&source.law);
    }
    cJSON_Delete(vectors);
    require(!enumeration_is_feasible(&(Source){3, 3, .law = law_uniform(7, 7)}));
    require(!enumeration_is_feasible(&(Source){1, 64, .law = law_uniform(1, 1)}));
}

/* With A = B = L = 2 there are 4 sequences of chance 3/24 and 12 of chance 1/24. The best code
 * gives the first 3 bits, and the others 4 bits (4 of them) or 5. */
static void huffman_gives_a_worked_rate(void **state) {
    (void)state;
    Enumeration all;
    assert_ok(enumeration_init(&all, &(Source){2, 2, .law = law_uniform(2, 2)}));
    assert_near(all.optimum, (4 * 3 * 3 + 4 * 4 + 8 * 5) / 24.0, 1e-12);
    enumeration_free(&all);
}

static void occupancy_agrees_with_enumeration_and_formulas(void **state) {
    (void)state;
    const uint64_t sizes[][3] = {{1, 4, 3}, {2, 1, 4}, {2, 5, 4}, {4, 5, 2}, {8, 3, 3}, {3, 3, 4}};
    Occupancy exact;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint32_t L = (uint32_t)sizes[i][2];
        Source source = {sizes[i][0], sizes[i][1], .law = law_uniform(L, L)};
        Facts facts = facts_make(source.A, source.B, &source.law);
        Enumeration all;
        assert_ok(enumeration_init(&all, &source));
        assert_ok(occupancy_compute(&exact, &facts));
        assert_near(exact.entropy, all.entropy, 1e-10);
        assert_near(exact.fixed_rate, exact_rate(&all, SCHEME_FIXED, L), 1e-10);
        enumeration_free(&all);
    }
    const uint64_t large[][2] = {{3000, 20000}, {20000, 3000}, {100, 4000000000}, {1000000000, 50}};
    for (size_t i = 0; i < COUNT_OF(large); i++) {
        Law law = law_uniform(100, 100);
        Facts facts = facts_make(large[i][0], large[i][1], &law);
        Bracket bracket = entropy_bracket(&facts);
        assert_ok(occupancy_compute(&exact, &facts));
        assert_near(exact.distinct, facts.distinct, 1e-12 * facts.distinct);
        assert_near(exact.entropy, (bracket.lower + bracket.upper) / 2,
                    (bracket.upper - bracket.lower) / 2 + 1e-13 * bracket.upper);
    }
}

static void the_engines_mean_is_the_exact_rate(void **state) {
    (void)state;
    Source source = {40, 100, .law = law_uniform(300, 300)};
    Setting setting = setting_make(SCHEME_FIXED, 300);
    Sampler sampler = {.seed = 3, .threads = 2, .trials = 2000};
    Case c = case_make(&sampler, &source, &setting, 1);
    Occupancy exact;
    Estimate estimate;
    case_choose(&c, &setting);
    require(rates_estimate(&c, &estimate));
    assert_ok(occupancy_compute(&exact, &c.facts));
    assert_near(estimate.excess.mean, exact.fixed_rate - exact.entropy,
                SIGMAS * estimate.excess.error);
    assert_near(table_average(rates_spending(&c), SPENT_STORED_AGAIN), 0, 0);
    case_free(&c);
}

static bool is_anchor(const char *text, uint64_t M) {
    return strspn(text, "0") >= M;
}

/* The end of the first u10^M in which u has `u` bits and no 0^M. */
static uint64_t literal_head(const char *text, uint64_t M, uint64_t u) {
    for (uint64_t at = 0; at + u + 1 + M <= strlen(text); at++) {
        bool found = text[at + u] == '1' && is_anchor(text + at + u + 1, M);
        for (uint64_t i = 0; i + M <= u; i++) {
            found &= !is_anchor(text + at + i, M);
        }
        if (found) {
            return at + u + 1 + M;
        }
    }
    return 0;
}

static void heads_and_tails_follow_their_definitions(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 4);
    for (int i = 0; i < 5000; i++) {
        uint64_t M = between(&random, 3, 6), length = between(&random, 1, 200), tail = length;
        Setting setting = setting_make(i % 2 ? SCHEME_MULTI : SCHEME_VARIABLE, M);
        Bits bits = random_bits(&random, length + 10, 0.25);
        Text text = string_text(&bits, 5, 5 + length);
        Block block = {bits.words, 5, 5 + length};
        uint64_t more = i % 2 ? (UINT64_C(1) << (M - 1)) - M : 0;
        for (uint64_t at = 0; at < length; at++) {
            tail = is_anchor(text.text + at, M) ? min_u64(length, length - at + more) : tail;
        }
        assert_int_equal(ends_find_head(&setting, block),
                         literal_head(text.text, M, i % 2 ? more - 1 : 0));
        assert_int_equal(ends_tail(&setting, block), tail);
        bits_free(&bits);
    }
}

static bool has_long_ends(const char *text) {
    Bits bits = bits_from(text);
    bool found = ends_are_long(7, (Block){bits.words, 0, bits.length});
    bits_free(&bits);
    return found;
}

/* With M = 7 each end needs 4 bits before an anchor, and a 1 among its 3 outermost. */
static void long_ends_are_recognised(void **state) {
    (void)state;
    require(has_long_ends("0011 0000000 1 0000000 1100"));
    require(!has_long_ends("001 0000000 1 0000000 1100"));
    require(!has_long_ends("0011 0000000 1 0000000 100"));
    require(!has_long_ends("0001 0000000 1 0000000 1100"));
    require(!has_long_ends("0011 0000000 1 0000000 1000"));
}

static void patterns_agree_with_counting(void **state) {
    (void)state;
    enum { LENGTH = 14 };
    for (unsigned M = 1; M <= 5; M++) {
        Setting setting = setting_make(SCHEME_VARIABLE, M);
        double without = 0;
        for (uint64_t bits = 0; bits < 1 << LENGTH; bits++) {
            without += ends_find_head(&setting, (Block){&bits, 0, LENGTH}) == 0;
        }
        assert_near(patterns_log_no_anchor(LENGTH, M), log2(without) - LENGTH, 1e-12);
    }
    /* Strings without 100 grow like the Fibonacci numbers: F(n+3) - 1 of them. */
    double golden = (1 + sqrt(5)) / 2;
    assert_near(patterns_log_no_anchor(5000, 2), 5003 * log2(golden) - log2(sqrt(5)) - 5000, 1e-9);
    assert_int_equal(patterns_aperiodic(6), 54);
    assert_int_equal(patterns_aperiodic(12), 4020);
    assert_int_equal(offsets_period(&(uint64_t){0x6db}, 12), 3);
    assert_int_equal(offsets_period(&(uint64_t){0x6db}, 11), 11);
}

static bool repeats(const char *first, const char *second, uint64_t length) {
    Bits symbols[] = {bits_from(first), bits_from(second)};
    bool found = false;
    assert_ok(alphabet_has_repeat(symbols, 2, length, &found));
    bits_free(&symbols[0]);
    bits_free(&symbols[1]);
    return found;
}

static void repeats_must_not_overlap_or_cross_symbols(void **state) {
    (void)state;
    require(repeats("000000", "1", 3));
    require(!repeats("00000", "1", 3));
    require(repeats("1011", "0110", 3));
    require(!repeats("1011", "0100", 3));
}

/* The paper's Example 7: the chunks 100, 01011100, 100, 100 and 11 are boundary chunks. */
static void the_papers_three_blocks_are_dissected(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_VARIABLE, 2);
    Bits bits = bits_from("100110110001 01110010 010011");
    double row[ANATOMY_COLUMNS];
    assert_ok(anatomy_dissect(
        &setting, &(Blocks){&bits, (uint32_t[]){0, 1, 2}, (uint32_t[]){12, 8, 6}, 3}, row));
    assert_near(3 * row[ANATOMY_BOUNDARY_CHUNKS], 5, 1e-12);
    assert_near(3 * row[ANATOMY_BOUNDARY_BITS], 19, 1e-12);
    assert_near(3 * row[ANATOMY_BOUNDARY_COST], 44, 1e-12);
    assert_near(3 * row[ANATOMY_OVER_ENDS], 19 - (3 + 3) - (6 + 4) - (4 + 4), 1e-12);
    assert_near(row[ANATOMY_MOST_BOUNDARY_CHUNKS], 2, 0);
    assert_near(row[ANATOMY_NEW_BOUNDARY_BITS], 13, 0);
    bits_free(&bits);
}

/* No source has a repeat with other bits. This one has the new interior chunk 11100. */
static void a_new_chunk_in_a_repeat_is_counted(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_VARIABLE, 2);
    Bits bits = bits_from("100 10100 1  100 11100 1");
    double row[ANATOMY_COLUMNS];
    assert_ok(
        anatomy_dissect(&setting, &(Blocks){&bits, (uint32_t[]){0, 0}, (uint32_t[]){9}, 2}, row));
    assert_near(row[ANATOMY_NEW_IN_REPEATS], 1, 0);
    bits_free(&bits);
}

/* At M = 1 an interior chunk runs from one 0 of its block to the next. Of the eight symbols of 3
 * bits, sent twice, 000 has the interior chunk 0 twice, and in 001 it equals the first chunk. */
static void duplicates_have_their_worked_chance(void **state) {
    (void)state;
    Source source = {1, 2, .law = law_uniform(3, 3)};
    Setting setting = setting_make(SCHEME_MULTI, 1);
    Sampler sampler = {.seed = 5, .threads = 2, .seconds = 0.01};
    Case c = case_make(&sampler, &source, &setting, 1);
    case_choose(&c, &setting);
    const Table *table = case_study(&c, &study_anatomy);
    assert_near(table_average(table, ANATOMY_DUPLICATE), 0.25,
                SIGMAS * sqrt(0.25 * 0.75 / (double)table->rows));
    case_free(&c);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enumeration_gives_the_stored_values),
        cmocka_unit_test(huffman_gives_a_worked_rate),
        cmocka_unit_test(occupancy_agrees_with_enumeration_and_formulas),
        cmocka_unit_test(the_engines_mean_is_the_exact_rate),
        cmocka_unit_test(heads_and_tails_follow_their_definitions),
        cmocka_unit_test(long_ends_are_recognised),
        cmocka_unit_test(patterns_agree_with_counting),
        cmocka_unit_test(repeats_must_not_overlap_or_cross_symbols),
        cmocka_unit_test(the_papers_three_blocks_are_dissected),
        cmocka_unit_test(a_new_chunk_in_a_repeat_is_counted),
        cmocka_unit_test(duplicates_have_their_worked_chance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
