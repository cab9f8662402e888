#include "bounds/enumeration.h"
#include "bounds/occupancy.h"
#include "bounds/optimum.h"
#include "tests/support/support.h"

static Optimum optimum_of(Source source) {
    Facts facts = facts_make(source.A, source.B, &source.law);
    Optimum optimum;
    assert_ok(optimum_init(&optimum, &source, &facts));
    return optimum;
}

static void assert_within(double value, Bracket bracket) {
    assert_true(bracket.lower - 1e-9 * value <= value && value <= bracket.upper + 1e-9 * value);
}

static void the_bracket_on_blocks_holds_on_random_tiny_sources(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int tested = 0; tested < 150;) {
        uint32_t shortest = (uint32_t)between(&random, 1, 4);
        Source source = {between(&random, 1, 1U << shortest), between(&random, 1, 4),
                         .law = law_uniform(shortest, shortest + (uint32_t)between(&random, 0, 1))};
        if (source.B * source.law.longest <= 14) {
            Facts facts = facts_make(source.A, source.B, &source.law);
            Enumeration all;
            assert_ok(enumeration_init(&all, &source));
            assert_within(all.block_entropy, block_entropy_bracket(&facts));
            assert_within(all.entropy, (Bracket){all.block_entropy - facts.B * facts.length_entropy,
                                                 all.block_entropy});
            assert_near(optimum_of(source).rate.upper, all.optimum, 0);
            enumeration_free(&all);
            tested++;
        }
    }
}

static void a_constant_length_gives_the_entropy_to_one_nat_for_any_alphabet(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    for (int i = 0; i < 100; i++) {
        uint32_t L = (uint32_t)between(&random, 4, 11);
        Source source = {between(&random, 2, 1U << L), between(&random, 30, 3000),
                         .law = law_uniform(L, L)};
        Facts facts = facts_make(source.A, source.B, &source.law);
        Bracket bracket = block_entropy_bracket(&facts), entropy = optimum_of(source).entropy;
        Occupancy exact;
        assert_ok(occupancy_compute(&exact, &facts));
        assert_within(exact.entropy, bracket);
        assert_within(exact.entropy, entropy);
        assert_near(entropy.upper, entropy.lower, 1e-9 * exact.entropy);
    }
    Bracket large =
        optimum_of((Source){4000000000, 4000000000, .law = law_uniform(32, 32)}).entropy;
    assert_near(large.upper, large.lower, 1e-10 * large.upper + M_LOG2E);
    Bracket full = optimum_of((Source){256, 1000, .law = law_uniform(8, 8)}).entropy;
    assert_true(full.lower == 8000 && full.upper == 8000);
}

static void short_symbols_of_several_lengths_get_a_bracket_above_zero(void **state) {
    (void)state;
    Source source = {256, 1000, .law = law_uniform(8, 9)};
    Optimum optimum = optimum_of(source);
    double information = 0, squares = 0, trials = 500;
    for (uint64_t number = 0; number < (uint64_t)trials; number++) {
        Trial trial;
        assert_ok(trial_init(&trial, &source, 1, number, simd_best(), NULL));
        information += trial.information / trials;
        squares += trial.information * trial.information / trials;
        trial_free(&trial);
    }
    double error = SIGMAS * sqrt((squares - information * information) / trials);
    assert_within(information,
                  (Bracket){optimum.blocks.lower - error, optimum.blocks.upper + error});
    assert_true(optimum.entropy.lower > 0.85 * optimum.entropy.upper);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bracket_on_blocks_holds_on_random_tiny_sources),
        cmocka_unit_test(a_constant_length_gives_the_entropy_to_one_nat_for_any_alphabet),
        cmocka_unit_test(short_symbols_of_several_lengths_get_a_bracket_above_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
