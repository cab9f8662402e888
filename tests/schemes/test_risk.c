/* The chance of a wrong count that the blocks engine reports, against docs/engines.md. */
#include "schemes/engines/blocks/names/table.h"
#include "tests/support/support.h"

/* The three products of the table there, for the least T that keeps their sum within `budget`. */
static double documented_sum(const Source *source, double M, double budget) {
    double K = fmin((double)source->A, (double)source->B);
    double V = 256 * fmin((double)source->B, K * K), W = K * source->law.longest + V;
    double sum = INFINITY;
    for (int T = 0; T <= 128 && sum > budget; T++) {
        sum = W * W / 2 * (exp2(-128) + exp2(-T - 3 * M)) + (V * V / 2 + 512 * W) * exp2(-T);
    }
    return sum;
}

/* What is left after those sums is a whole number of comparisons, at 2^-64 each. */
static void a_trials_risk_is_the_documented_total(void **state) {
    (void)state;
    Random random;
    double all_comparisons = 0;
    seed_random(&random, 1);
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint32_t shortest = (uint32_t)between(&random, 256, 20000);
        Source source = {between(&random, 1, 30), between(&random, 1, 200),
                         .law = law_uniform(shortest, 2 * shortest)};
        uint64_t M[] = {0, between(&random, 1, 9), between(&random, 1, 9)};
        Setting settings[] = {setting_make(SCHEME_FIXED, between(&random, 50, 900)),
                              setting_make(SCHEME_VARIABLE, M[1]),
                              setting_make(SCHEME_MULTI, M[2])};
        size_t count = 1 + seed % 3;
        Tally tallies[3];
        Trial trial;
        assert_ok(trial_init(&trial, &source, seed, 0, simd_best(), NULL));
        double rest = measure(&engine_blocks, &trial, settings, count, 1 + seed % 2, tallies);
        double names = 0;
        for (size_t i = 0; i < count; i++) {
            rest -= documented_sum(&source, (double)M[i], 0x1p-31 / (double)count);
            names += (double)tallies[i].dictionary;
        }
        double comparisons = rest * 0x1p64;
        assert_near(comparisons, round(comparisons), 1e-3);
        /* In a table at most 9/10 full, a new name passes 50 others on average at the worst. */
        require(comparisons > -1e-3 && comparisons < 50 * names);
        all_comparisons += comparisons;
        trial_free(&trial);
    }
    require(all_comparisons > 1000);
}

/* Here no T is enough, and the windows of 128 bits give half of the sum. */
static void a_vast_alphabet_exceeds_the_budget(void **state) {
    (void)state;
    Source source = {100000000, 100000000, .law = law_uniform(1000000000, 1000000000)};
    Setting setting = setting_make(SCHEME_FIXED, 1000);
    double sum = documented_sum(&source, 0, 0x1p-31);
    assert_int_equal(name_short_bits(&source, &setting, 0x1p-31), 128);
    assert_near(name_split_risk(&source, &setting, 128), sum, 1e-12 * sum);
    require(sum > 0x1p-30);
}

/* Names with one home are each compared with all before them, however often the table grows. */
static void every_comparison_of_a_new_name_is_counted(void **state) {
    (void)state;
    enum { NAMES = 100 };
    NameTable table;
    assert_ok(name_table_init(&table, 16, 0));
    for (uint64_t i = 0; i < UINT64_C(2) * NAMES; i++) {
        uint64_t value = 0;
        bool is_new = false;
        assert_ok(name_table_intern(&table, (Name){1 + i % NAMES, 0}, &value, &is_new));
        assert_int_equal(is_new, i < NAMES);
    }
    assert_int_equal(table.comparisons, NAMES * (NAMES - 1) / 2);
    name_table_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trials_risk_is_the_documented_total),
        cmocka_unit_test(a_vast_alphabet_exceeds_the_budget),
        cmocka_unit_test(every_comparison_of_a_new_name_is_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
