#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>

/* The plain twin of bits_hold_anchor. */
static bool holds_anchor(const Bits *bits, uint32_t M) {
    uint64_t zeros = 0;
    for (uint64_t i = 0; i < bits->length && zeros < M; i++) {
        zeros = bits_get(bits->words, i) ? 0 : zeros + 1;
    }
    return zeros >= M;
}

static void anchors_are_found_as_bit_by_bit(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int i = 0; i < 5000; i++) {
        Bits bits = random_bits(&random, between(&random, 1, 300), i % 2 ? 0.5 : 0.05);
        uint32_t M = (uint32_t)between(&random, 1, i % 2 ? 9 : 62);
        assert_int_equal(bits_hold_anchor(&bits, M), holds_anchor(&bits, M));
        bits_free(&bits);
    }
}

/* The plain twin follows the number of zeros that end the string, a bit at a time. */
static void the_chance_of_no_anchor_is_that_of_the_chain(void **state) {
    (void)state;
    for (uint32_t M = 1; M <= 62; M += 1 + M / 8) {
        Anchorless anchorless;
        double zeros[64] = {1}, sum = 0, open = 1;
        anchorless_init(&anchorless, M);
        for (uint32_t length = 1; length <= 900; length++) {
            memmove(zeros + 1, zeros, M * sizeof *zeros);
            zeros[0] = open;
            open = 0;
            for (uint32_t k = 0; k < M; k++) {
                open += zeros[k] /= 2;
            }
            sum += length >= 200 ? open : 0;
            assert_near(anchorless_chance(&anchorless, length) / open, 1, 1e-7);
        }
        assert_near(anchorless_chance_sum(&anchorless, 200, 900, 1) / sum, 1, 1e-7);
    }
}

static void short_anchorless_strings_are_all_equally_likely(void **state) {
    (void)state;
    enum { LENGTH = 7, M = 3, STRINGS = 81, DRAWS = 81000 };
    double counts[1 << LENGTH] = {0}, squares = 0;
    Anchorless anchorless;
    Random random;
    Bits bits = {0};
    anchorless_init(&anchorless, M);
    seed_random(&random, 2);
    assert_near(anchorless_chance(&anchorless, LENGTH), STRINGS / 128.0, 0);
    for (int i = 0; i < DRAWS; i++) {
        assert_ok(anchorless_draw(&anchorless, LENGTH, &random, &bits));
        assert_false(holds_anchor(&bits, M));
        counts[bits.words[0]]++;
    }
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        squares += counts[i] * counts[i] * STRINGS / DRAWS;
    }
    assert_near(squares - DRAWS, STRINGS - 1, SIGMAS * sqrt(2.0 * (STRINGS - 1)));
    bits_free(&bits);
}

/* The bit at i is 1 if neither the bits before it nor those after it hold an anchor. That tests the
 * joints between whole words, and between them and the bits drawn run by run, against the chain. */
static void long_anchorless_strings_have_each_bit_as_often_as_they_should(void **state) {
    (void)state;
    enum { LENGTH = 400, M = 5, DRAWS = 200000 };
    double ones[LENGTH] = {0};
    Anchorless anchorless;
    Random random;
    Bits bits = {0};
    anchorless_init(&anchorless, M);
    seed_random(&random, 4);
    for (int draw = 0; draw < DRAWS; draw++) {
        assert_ok(anchorless_draw(&anchorless, LENGTH, &random, &bits));
        assert_false(bits_hold_anchor(&bits, M));
        for (uint64_t i = 0; i < LENGTH; i++) {
            ones[i] += bits_get(bits.words, i);
        }
    }
    for (uint64_t i = 0; i < LENGTH; i++) {
        double p = anchorless_chance(&anchorless, i) *
                   anchorless_chance(&anchorless, LENGTH - i - 1) /
                   (2 * anchorless_chance(&anchorless, LENGTH));
        assert_near(ones[i], DRAWS * p, SIGMAS * sqrt(DRAWS * p * (1 - p)));
    }
    bits_free(&bits);
}

typedef struct {
    double count, sum, squares;
} Moments;

static void moments_add(Moments *moments, double value) {
    *moments =
        (Moments){moments->count + 1, moments->sum + value, moments->squares + value * value};
}

static void assert_same_mean(Moments a, Moments b) {
    double left = a.sum / a.count, right = b.sum / b.count;
    double variance = (a.squares / a.count - left * left) / a.count +
                      (b.squares / b.count - right * right) / b.count;
    assert_near(left, right, SIGMAS * sqrt(variance));
}

static void add_symbol(Moments moments[2], const Bits *bits) {
    double ones = 0;
    for (uint64_t i = 0; i < bits->length; i++) {
        ones += bits_get(bits->words, i);
    }
    moments_add(&moments[0], (double)bits->length);
    moments_add(&moments[1], ones / (double)bits->length);
}

/* The plain twin of a conditioned symbol is an ordinary one that happens to meet the condition. */
static void assert_like_ordinary_symbols(const Law *law, Hazard hazard) {
    enum { DRAWS = 20000 };
    Moments ordinary[2][2] = {0}, drawn[2][2] = {0};
    Exposure exposure;
    Random random;
    exposure_init(&exposure, hazard, law);
    seed_random(&random, 3);
    for (int i = 0; i < DRAWS; i++) {
        Bits bits = random_bits(&random, law_draw(law, &random), 0.5);
        add_symbol(ordinary[exposure_is_costly(&exposure, &bits)], &bits);
        assert_ok(exposure_draw(&exposure, i % 2, &random, &bits));
        assert_int_equal(exposure_is_costly(&exposure, &bits), i % 2);
        add_symbol(drawn[i % 2], &bits);
        bits_free(&bits);
    }
    double p = exposure.chance;
    assert_near(ordinary[1][0].count, DRAWS * p, SIGMAS * sqrt(DRAWS * p * (1 - p)));
    for (int i = 0; i < 4; i++) {
        assert_same_mean(ordinary[i / 2][i % 2], drawn[i / 2][i % 2]);
    }
}

static void conditioned_symbols_have_the_law_of_those_that_meet_the_condition(void **state) {
    (void)state;
    Law uniform = law_uniform(150, 450), table;
    assert_ok(law_init_table(&table, (LawEntry[]){{100, 1}, {301, 2}, {303, 1}, {400, 3}}, 4));
    assert_like_ordinary_symbols(&uniform, (Hazard){.anchor = 6});
    assert_like_ordinary_symbols(&table, (Hazard){.anchor = 6});
    assert_like_ordinary_symbols(&uniform, (Hazard){.step = 3});
    assert_like_ordinary_symbols(&table, (Hazard){.step = 100});
    law_free(&table);
    assert_ok(law_init_runs(&table, (LawEntry[]){{100, 1}, {302, 2}}, (uint32_t[]){80, 61}, 2, 2));
    assert_like_ordinary_symbols(&table, (Hazard){.anchor = 6});
    assert_like_ordinary_symbols(&table, (Hazard){.step = 6});
    law_free(&table);
}

static void the_count_law_is_binomial(void **state) {
    (void)state;
    const double cases[][2] = {{2, 0.3}, {64, 0.5}, {1e9, 1.5e-8}, {1000, 0.99}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CountLaw law = count_law_make((uint64_t)cases[i][0], cases[i][1]);
        for (uint32_t k = 0; k < law.size; k++) {
            double exact = gsl_ran_binomial_pdf(law.first + k, cases[i][1], (unsigned)cases[i][0]);
            assert_near(law.chance[k], exact, 1e-5 * exact + 1e-100);
        }
    }
}

static void a_trial_within_a_stratum_has_that_many_costly_symbols(void **state) {
    (void)state;
    Source source = {6, 300, .law = law_uniform(300, 500)};
    Bits bits = {0};
    for (uint32_t number = 0; number < 200; number++) {
        Stratum stratum = {{.anchor = 6}, number % 6, number % 6 + 1};
        Trial trial;
        uint32_t costly = 0, length = 0;
        assert_ok(trial_init_within(&trial, &source, stratum, 1, number, simd_best(), NULL));
        assert_ok(trial_complete_alphabet(&trial));
        for (uint32_t symbol = 0; symbol < trial.distinct; symbol++) {
            assert_ok(trial_symbol(&trial, symbol, &bits));
            assert_true(trial_peek(&trial, symbol, 70, 128) == bits_peek128(bits.words, 70, 128));
            costly += !holds_anchor(&bits, 6);
            length += (uint32_t)bits.length;
        }
        assert_in_range(costly, stratum.least, stratum.most);
        assert_int_equal(trial.distinct_bits, length);
        trial_free(&trial);
    }
    bits_free(&bits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(anchors_are_found_as_bit_by_bit),
        cmocka_unit_test(the_chance_of_no_anchor_is_that_of_the_chain),
        cmocka_unit_test(short_anchorless_strings_are_all_equally_likely),
        cmocka_unit_test(long_anchorless_strings_have_each_bit_as_often_as_they_should),
        cmocka_unit_test(conditioned_symbols_have_the_law_of_those_that_meet_the_condition),
        cmocka_unit_test(the_count_law_is_binomial),
        cmocka_unit_test(a_trial_within_a_stratum_has_that_many_costly_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
