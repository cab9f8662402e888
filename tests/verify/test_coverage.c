/* The audit's means, where one alphabet in 14 has a symbol with no anchor. */
#include "sim/verify/studies/anatomy.h"
#include "sim/verify/studies/rates.h"
#include "tests/support/support.h"

enum { SEEDS = 150, MEANS = 3 };

static void means_of_sequences_cover_their_average_over_seeds(void **state) {
    (void)state;
    Source source = {.A = 4, .B = 100, .law = law_uniform(256, 256)};
    Setting setting = setting_make(SCHEME_VARIABLE, 5);
    Interval intervals[MEANS][SEEDS];
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Sampler sampler = {.seed = seed, .threads = 1, .trials = 10};
        Case c = case_make(&sampler, &source, &setting, 1);
        Estimate estimate;
        case_choose(&c, &setting);
        require(rates_estimate(&c, &estimate));
        const Check checks[MEANS] = {
            table_mean(case_study(&c, &study_anatomy), ANATOMY_NEW_BOUNDARY_BITS, AT_MOST, 0),
            table_mean(rates_spending(&c), SPENT_STORED_AGAIN, AT_MOST, 0),
            check_ratio(&estimate, AT_LEAST, 1)};
        for (size_t i = 0; i < MEANS; i++) {
            intervals[i][seed] = check_interval(&checks[i], INTERVAL_MISS);
        }
        case_free(&c);
    }
    for (size_t i = 0; i < MEANS; i++) {
        double truth = 0, covered = 0;
        for (size_t seed = 0; seed < SEEDS; seed++) {
            truth += intervals[i][seed].mean / SEEDS;
        }
        for (size_t seed = 0; seed < SEEDS; seed++) {
            covered += intervals[i][seed].low <= truth && truth <= intervals[i][seed].high;
        }
        assert_true(covered >= 0.95 * SEEDS - SIGMAS * sqrt(0.95 * 0.05 * SEEDS));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(means_of_sequences_cover_their_average_over_seeds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
