#include "sim/analysis/estimate.h"
#include "sim/pipeline/findings.h"
#include "tests/support/support.h"

typedef struct {
    Source source;
    Setting setting;
    Facts facts;
    Tally *tallies;
    double *information;
    unsigned *longer; /* how many of the first two symbols are longer than the shortest */
    size_t count;
} Pool;

static Pool pool_draw(Source source, Setting setting, size_t count) {
    Pool pool = {source,
                 setting,
                 facts_make(source.A, source.B, &source.law),
                 calloc(count, sizeof(Tally)),
                 calloc(count, sizeof(double)),
                 calloc(count, sizeof(unsigned)),
                 count};
    Plan plan;
    require(pool.tallies != NULL && pool.information != NULL && pool.longer != NULL);
    assert_ok(plan_init(&plan, NULL, &source, &setting, 1, 1));
    for (size_t i = 0; i < count; i++) {
        Trial trial;
        double risk = 0;
        assert_ok(trial_init(&trial, &source, 11, i, simd_best(), NULL));
        assert_ok(plan.engine->measure(&plan, &trial, &(Monitor){0}, &pool.tallies[i], &risk));
        pool.information[i] = trial.information;
        for (uint32_t symbol = 0; symbol < 2 && symbol < trial.distinct; symbol++) {
            pool.longer[i] += trial.lengths[symbol] > source.law.shortest;
        }
        trial_free(&trial);
    }
    plan_free(&plan);
    return pool;
}

static void pool_free(Pool *pool) {
    free(pool->tallies);
    free(pool->information);
    free(pool->longer);
}

static Estimate pool_estimate(const Pool *pool, size_t first, size_t count) {
    Estimate estimate;
    assert_ok(estimate_make(&estimate, &pool->source, &pool->facts, &pool->setting,
                            pool->tallies + first, pool->information + first, count));
    return estimate;
}

typedef struct {
    double rate, ratio; /* shares of the runs; one with no interval claims nothing false */
    double tolerance;
} Coverage;

/* Cuts the pool into runs of `trials`. */
static Coverage coverage(const Pool *pool, size_t trials, double rate, double entropy) {
    size_t runs = pool->count / trials;
    Coverage covered = {.tolerance = SIGMAS * sqrt(0.95 * 0.05 / (double)runs)};
    for (size_t run = 0; run < runs; run++) {
        Estimate estimate = pool_estimate(pool, run * trials, trials);
        Interval r = estimate_rate(&estimate, INTERVAL_MISS);
        Interval q = estimate_ratio(&estimate, INTERVAL_MISS);
        covered.rate += !(r.low > rate || r.high < rate) / (double)runs;
        covered.ratio += !(q.low > rate / (entropy + 1) || q.high < rate / entropy) / (double)runs;
    }
    return covered;
}

static void intervals_cover_the_enumerated_means(void **state) {
    (void)state;
    cJSON *cases = load_json("enumerated.json"), *item = NULL;
    cJSON_ArrayForEach(item, cases) {
        Source source = source_from_json(item);
        Pool pool = pool_draw(source, setting_make(SCHEME_VARIABLE, 2), 200000);
        double rate = number_at(item, "rate_variable_M2"), entropy = number_at(item, "H_S");
        Coverage covered = coverage(&pool, 100, rate, entropy);
        assert_near(covered.rate, 0.95, covered.tolerance);
        assert_true(covered.ratio >= 0.95 - covered.tolerance);
        covered = coverage(&pool, 4, rate, entropy);
        assert_true(fmin(covered.rate, covered.ratio) >= 0.95 - covered.tolerance);
        pool_free(&pool);
        law_free(&source.law);
    }
    cJSON_Delete(cases);
}

/* The two lengths decide the rate, and their law is known, so weighting the three cases exactly
 * gives a mean whose error is negligible beside any one run's interval. */
static void intervals_cover_the_two_symbol_example(void **state) {
    (void)state;
    Pool pool = pool_draw((Source){2, 3072, law_uniform(1024, 1025)},
                          setting_make(SCHEME_FIXED, 1024), 24000);
    double sums[3] = {0}, counts[3] = {0}, entropy = entropy_bracket(&pool.facts).upper;
    for (size_t i = 0; i < pool.count; i++) {
        sums[pool.longer[i]] += (double)tally_bits(&pool.tallies[i]);
        counts[pool.longer[i]]++;
    }
    double rate = sums[0] / counts[0] / 4 + sums[1] / counts[1] / 2 + sums[2] / counts[2] / 4;
    assert_near(sums[0] / counts[0] / entropy, 1.6, 0.01);
    assert_near(rate / entropy, 350, 7);
    for (size_t trials = 2; trials < 30; trials++) {
        Coverage covered = coverage(&pool, trials, rate, entropy);
        assert_true(fmin(covered.rate, covered.ratio) >= 0.95 - covered.tolerance);
    }
    for (size_t trials = 30; trials <= 60; trials += 10) {
        Coverage covered = coverage(&pool, trials, rate, entropy);
        assert_near(covered.rate, 0.95, covered.tolerance);
        assert_near(covered.ratio, 0.95, covered.tolerance);
    }
    pool_free(&pool);
}

/* In about one trial of 60 neither symbol has an anchor, which is most of the mean. */
static void intervals_allow_for_alphabets_without_an_anchor(void **state) {
    (void)state;
    Pool pool =
        pool_draw((Source){2, 768, law_uniform(512, 512)}, setting_make(SCHEME_VARIABLE, 7), 24000);
    Estimate whole = pool_estimate(&pool, 0, pool.count);
    Coverage covered = coverage(&pool, 30, whole.rate.mean, whole.entropy.upper);
    assert_true(covered.rate >= 0.95 - covered.tolerance);
    pool_free(&pool);
}

/* One alphabet in a hundred has a symbol of 1001 bits, which multiplies the rate by about 50. */
static void intervals_allow_for_a_rare_length_that_loses_step(void **state) {
    (void)state;
    Source source = {.A = 100, .B = 2000};
    assert_ok(law_init_table(&source.law, (LawEntry[]){{1000, 1}, {2000, 1}, {1001, 2e-4}}, 3));
    Pool pool = pool_draw(source, setting_make(SCHEME_FIXED, 1000), 8000);
    Estimate whole = pool_estimate(&pool, 0, pool.count);
    Coverage covered = coverage(&pool, 10, whole.rate.mean, whole.entropy.upper);
    assert_true(covered.ratio >= 0.95 - covered.tolerance);
    pool_free(&pool);
    law_free(&source.law);
}

/* A symbol is missing in one trial of 230, which lowers the mean by far more than the others vary.
 */
static void the_rate_allows_for_a_rarely_missing_symbol(void **state) {
    (void)state;
    Pool pool = pool_draw((Source){100, 1000, law_uniform(10000, 10000)},
                          setting_make(SCHEME_FIXED, 10000), 8000);
    Estimate whole = pool_estimate(&pool, 0, pool.count);
    double entropy = (whole.entropy.lower + whole.entropy.upper) / 2;
    Coverage covered = coverage(&pool, 10, whole.excess.mean + entropy, entropy);
    assert_true(covered.rate >= 0.95 - covered.tolerance);
    pool_free(&pool);
}

static void the_control_variate_removes_the_noise_of_missing_symbols(void **state) {
    (void)state;
    Pool pool = pool_draw((Source){1000, 2000, law_uniform(100000, 100000)},
                          setting_make(SCHEME_FIXED, 100000), 10);
    Estimate estimate = pool_estimate(&pool, 0, pool.count);
    assert_true(estimate.excess.error < estimate.rate.error / 1000);
    assert_true(estimate_ratio(&estimate, INTERVAL_MISS).low > 1);
    pool_free(&pool);
}

static void equal_or_single_observations_give_no_verdict(void **state) {
    (void)state;
    const double values[] = {7, 7, 7};
    for (size_t count = 1; count <= 3; count++) {
        Sample sample = sample_make(values, count, 0);
        Interval interval = sample_interval(&sample, INTERVAL_MISS);
        assert_true(interval.mean == 7 && isnan(interval.low) && isnan(interval.high));
        assert_int_equal(verdict_at_most(interval, interval, 1), VERDICT_INCONCLUSIVE);
        assert_int_equal(verdict_at_least(interval, interval, 1), VERDICT_INCONCLUSIVE);
    }
}

static void a_violation_needs_the_stricter_interval(void **state) {
    (void)state;
    Sample sample = sample_make((const double[]){9, 10, 11}, 3, 0);
    Interval reported = sample_interval(&sample, INTERVAL_MISS);
    Interval strict = sample_interval(&sample, verdict_miss(1));
    assert_near(reported.high, 10 + 4.302652730 / sqrt(3), 1e-8);
    assert_int_equal(verdict_at_most(reported, strict, 13), VERDICT_HOLDS);
    assert_int_equal(verdict_at_most(reported, strict, 7), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_at_most(reported, strict, 4), VERDICT_VIOLATED);
    assert_int_equal(verdict_at_least(reported, strict, 16), VERDICT_VIOLATED);
    strict = sample_interval(&sample, verdict_miss(100));
    assert_int_equal(verdict_at_most(reported, strict, 4), VERDICT_INCONCLUSIVE);
}

/* Builds the results of real trials whose code lengths are then multiplied by `factor`. */
static size_t violations_after_scaling(double factor, Results *results) {
    const char *text = "{\"source\": {\"A\": 50, \"B\": 3000, \"length\": 20000}, \"trials\": 20}";
    Config config;
    Campaign campaign;
    Error error;
    assert_ok(config_parse(&config, text, strlen(text), "test", &error));
    assert_ok(campaign_init(&campaign, &config));
    Point *point = campaign.points.data;
    for (size_t s = 0; s < point->settings.count; s++) {
        Pool pool = pool_draw(*point->source, point->settings.data[s], point->trials);
        assert_ok(sheet_reserve(&point->sheet, &pool.setting, pool.count));
        for (size_t i = 0; i < pool.count; i++) {
            uint64_t bits = (uint64_t)(factor * (double)tally_bits(&pool.tallies[i]));
            point->sheet.columns.data[s].tallies.data[i] = (Tally){.header = bits};
            point->sheet.information.data[i] = pool.information[i];
        }
        pool_free(&pool);
    }
    assert_ok(results_of_campaign(results, &campaign));
    campaign_free(&campaign);
    config_free(&config);
    return results_violations(results);
}

static void every_check_of_the_results_can_be_violated(void **state) {
    (void)state;
    const double factors[] = {1, 1000, 0.1};
    for (size_t f = 0; f < COUNT_OF(factors); f++) {
        Results results;
        size_t violated = violations_after_scaling(factors[f], &results), checks = 0;
        ARRAY_FOR_EACH(row, &results.points.data[0].rows) {
            ARRAY_FOR_EACH(check, &row->checks) {
                bool is_floor = strcmp(check->name, CHECK_OPTIMUM) == 0;
                bool broken = is_floor ? factors[f] < 1 : factors[f] > 1;
                assert_int_equal(check->verdict, broken ? VERDICT_VIOLATED : VERDICT_HOLDS);
                violated -= broken;
                checks++;
            }
        }
        assert_int_equal(checks, 5 + 8 + 7);
        assert_int_equal(violated, 0);
        results_free(&results);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_the_enumerated_means),
        cmocka_unit_test(intervals_cover_the_two_symbol_example),
        cmocka_unit_test(intervals_allow_for_alphabets_without_an_anchor),
        cmocka_unit_test(intervals_allow_for_a_rare_length_that_loses_step),
        cmocka_unit_test(the_rate_allows_for_a_rarely_missing_symbol),
        cmocka_unit_test(the_control_variate_removes_the_noise_of_missing_symbols),
        cmocka_unit_test(equal_or_single_observations_give_no_verdict),
        cmocka_unit_test(a_violation_needs_the_stricter_interval),
        cmocka_unit_test(every_check_of_the_results_can_be_violated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
