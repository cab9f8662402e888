#include "sim/pipeline/conclude.h"
#include "tests/support/calibration.h"

enum { RUNS = 2000 };

/* Every kind of run covers the mean of many observations, and auto gives a narrow interval. */
static void assert_covered(const Source *source, Setting setting, size_t observations) {
    Subject subject;
    Pool pool;
    assert_ok(subject_init(&subject, source));
    pool_init(&pool, &subject, setting, true, observations);
    for (RunKind kind = 0; kind <= RUN_AUTO; kind++) {
        Coverage covered = pool_coverage(&pool, kind, RUNS);
        double least = 0.95 * covered.intervals - SIGMAS * sqrt(0.95 * 0.05 * covered.intervals);
        if (fmin(covered.rate, covered.ratio) < least ||
            (kind >= RUN_30 && covered.intervals < RUNS) ||
            (kind == RUN_AUTO && covered.wide > 0)) {
            fail_msg("%s, %s: of %.0f intervals, %.0f and %.0f cover",
                     pair_describe(source, &setting).text, run_kind_names[kind], covered.intervals,
                     covered.rate, covered.ratio);
        }
    }
    pool_free(&pool);
}

static void intervals_cover_where_some_symbol_may_lack_an_anchor(void **state) {
    (void)state;
    assert_covered(&(Source){10, 3000, .law = law_uniform(2500, 2500)},
                   setting_make(SCHEME_MULTI, 8), 2000);
    assert_covered(&(Source){2, 768, .law = law_uniform(512, 512)},
                   setting_make(SCHEME_VARIABLE, 7), 2000);
}

static void intervals_cover_where_few_symbols_may_lose_step(void **state) {
    (void)state;
    assert_covered(&(Source){10, 200, .law = law_uniform(1000, 1001)},
                   setting_make(SCHEME_FIXED, 1000), 2000);
    assert_covered(&(Source){2, 768, .law = law_uniform(256, 257)}, setting_make(SCHEME_FIXED, 256),
                   2000);
    /* One alphabet in a hundred has a symbol of 1001 bits, which multiplies the rate by 5. */
    Source source = {.A = 100, .B = 1000};
    assert_ok(law_init_table(&source.law, (LawEntry[]){{1000, 1}, {2000, 1}, {1001, 2e-4}}, 3));
    assert_covered(&source, setting_make(SCHEME_FIXED, 1000), 2000);
    law_free(&source.law);
}

/* The mean length is D, so the offsets drift only as far as the alphabet's own mean differs. */
static void intervals_cover_where_the_offsets_may_stall(void **state) {
    (void)state;
    assert_covered(&(Source){29, 1350, .law = law_uniform(5896, 5898)},
                   setting_make(SCHEME_FIXED, 5897), 2000);
    assert_covered(&(Source){200, 1000, .law = law_uniform(999, 1001)},
                   setting_make(SCHEME_FIXED, 1000), 2000);
}

/* A symbol is missing in one trial of 230, which lowers the mean by far more than others vary. */
static void intervals_cover_where_a_symbol_is_rarely_missing(void **state) {
    (void)state;
    assert_covered(&(Source){100, 1000, .law = law_uniform(10000, 10000)},
                   setting_make(SCHEME_FIXED, 10000), 20000);
}

static void intervals_cover_the_enumerated_ratios(void **state) {
    (void)state;
    cJSON *cases = load_json("enumerated.json"), *item = NULL;
    cJSON_ArrayForEach(item, cases) {
        Source source = source_from_json(item);
        Subject subject;
        Pool pool;
        Estimate estimate;
        assert_ok(subject_init(&subject, &source));
        pool_init(&pool, &subject, setting_make(SCHEME_VARIABLE, 2), true, 100000);
        assert_ok(estimate_make(&estimate, &pool.evidence));
        double optimum = subject.optimum.rate.lower;
        assert_true(subject.optimum.enumerated && optimum >= number_at(item, "H_S") - 1e-9 &&
                    optimum < number_at(item, "H_S") + 1);
        assert_near(estimate_reported_ratio(&estimate).mean,
                    number_at(item, "rate_variable_M2") / optimum,
                    SIGMAS * estimate.excess.error / optimum);
        pool_free(&pool);
        assert_covered(&source, setting_make(SCHEME_VARIABLE, 2), 2000);
        law_free(&source.law);
    }
    cJSON_Delete(cases);
}

/* The plain twin of a stratified mean is the mean of ordinary trials. */
static void strata_have_the_mean_of_ordinary_trials(void **state) {
    (void)state;
    const struct {
        Source source;
        Setting setting;
    } cases[] = {
        {{4, 200, .law = law_uniform(300, 900)}, setting_make(SCHEME_VARIABLE, 7)},
        {{3, 100, .law = law_uniform(60, 140)}, setting_make(SCHEME_MULTI, 4)},
        {{5, 100, .law = law_uniform(300, 301)}, setting_make(SCHEME_FIXED, 300)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Subject subject;
        Estimate estimates[2];
        assert_ok(subject_init(&subject, &cases[i].source));
        for (int stratified = 0; stratified < 2; stratified++) {
            Pool pool;
            pool_init(&pool, &subject, cases[i].setting, stratified, stratified ? 2000 : 20000);
            assert_int_equal(design_is_stratified(&pool.evidence.design), stratified);
            assert_ok(estimate_make(&estimates[stratified], &pool.evidence));
            pool_free(&pool);
        }
        assert_near(estimates[1].rate.mean, estimates[0].rate.mean,
                    SIGMAS * hypot(estimates[0].rate.error, estimates[1].rate.error));
    }
}

static Estimate estimate_of(const Source *source, Setting setting, size_t trials) {
    Subject subject;
    Pool pool;
    Estimate estimate;
    assert_ok(subject_init(&subject, source));
    pool_init(&pool, &subject, setting, true, trials);
    assert_ok(estimate_make(&estimate, &pool.evidence));
    pool_free(&pool);
    return estimate;
}

static void many_symbols_get_students_interval_and_no_strata(void **state) {
    (void)state;
    Source source = {1000, 5000, .law = law_uniform(5000, 15000)};
    for (SchemeId scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        Setting setting = setting_make(scheme, scheme == SCHEME_FIXED ? 10000 : 7);
        Estimate estimate = estimate_of(&source, setting, 10);
        Interval rate = estimate_rate(&estimate, INTERVAL_MISS);
        assert_near((rate.high - rate.low) / 2 / estimate.rate.error, 2.262157163, 1e-6);
        assert_int_equal(stopping_judge(&estimate, AUTO_PRECISION), PRECISION_REACHED);
    }
    Source running = {100000, 1000000, .law = law_uniform(500000, 1500000)};
    Facts facts = facts_make(running.A, running.B, &running.law);
    for (uint64_t M = 1; M <= 62; M++) {
        Setting setting = setting_make(SCHEME_MULTI, M);
        assert_int_equal(design_make(&running, &facts, &setting).count, 1);
    }
}

static void too_few_trials_give_no_interval_but_a_count_that_does(void **state) {
    (void)state;
    Source source = {2, 768, .law = law_uniform(512, 512)};
    Setting setting = setting_make(SCHEME_VARIABLE, 9);
    for (size_t trials = 1; trials <= 3; trials++) {
        Estimate few = estimate_of(&source, setting, trials);
        assert_true(isnan(estimate_rate(&few, INTERVAL_MISS).low));
        assert_true(isnan(estimate_reported_ratio(&few).high));
        assert_in_range(few.trials_needed, 4, 100);
        Estimate enough = estimate_of(&source, setting, few.trials_needed);
        assert_true(estimate_reported_ratio(&enough).low >= 1);
    }
}

static void the_control_variate_removes_the_noise_of_missing_symbols(void **state) {
    (void)state;
    Estimate estimate = estimate_of(&(Source){1000, 2000, .law = law_uniform(100000, 100000)},
                                    setting_make(SCHEME_FIXED, 100000), 10);
    assert_true(estimate.excess.error < estimate.rate.error / 1000);
    assert_true(estimate_ratio(&estimate, INTERVAL_MISS).low > 1);
}

static void a_precision_that_the_bracket_rules_out_is_given_up(void **state) {
    (void)state;
    Source source = {100, 1000, .law = law_uniform(500, 1500)};
    Estimate few = estimate_of(&source, setting_make(SCHEME_MULTI, 5), 10);
    Estimate many = estimate_of(&source, setting_make(SCHEME_MULTI, 5), 600);
    assert_int_equal(stopping_judge(&few, 0.005), PRECISION_LACKING);
    assert_int_equal(stopping_judge(&many, 0.005), PRECISION_LIMITED);
    assert_int_equal(stopping_judge(&many, 0.02), PRECISION_REACHED);
}

static void equal_or_single_observations_alone_give_no_verdict(void **state) {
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

static void an_interval_adds_skew_reach_and_allowance_as_documented(void **state) {
    (void)state;
    Sample sample = {.count = 4, .mean = 100, .error = 1, .skew = {0, 1.2}};
    sample.reach = (Margin){10, 1};
    sample.allowance = (Margin){0.5, 0.25};
    Interval interval = sample_interval(&sample, INTERVAL_MISS);
    assert_near(interval.low, 100 - 10 * (1 - pow(0.025, 0.25)) - 0.5, 1e-8);
    assert_near(interval.high, 100 + 3.182446305 + 0.1 * (2 * 1.959963985 * 1.959963985 + 1) + 0.25,
                1e-8);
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
        TrialTable *table = &point->trials.ordinary;
        Pool pool;
        pool_init(&pool, &point->subject, point->settings.data[s], true, point->count);
        require(!design_is_stratified(&pool.evidence.design));
        assert_ok(trial_table_reserve(table, &pool.evidence.setting, point->count));
        for (size_t i = 0; i < point->count; i++) {
            uint64_t bits = (uint64_t)(factor * (double)tally_bits(&pool.evidence.tallies[0][i]));
            table->columns.data[s].tallies.data[i] = (Tally){.header = bits};
            table->information.data[i] = pool.evidence.information[0][i];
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
        cmocka_unit_test(intervals_cover_where_some_symbol_may_lack_an_anchor),
        cmocka_unit_test(intervals_cover_where_few_symbols_may_lose_step),
        cmocka_unit_test(intervals_cover_where_the_offsets_may_stall),
        cmocka_unit_test(intervals_cover_where_a_symbol_is_rarely_missing),
        cmocka_unit_test(intervals_cover_the_enumerated_ratios),
        cmocka_unit_test(strata_have_the_mean_of_ordinary_trials),
        cmocka_unit_test(many_symbols_get_students_interval_and_no_strata),
        cmocka_unit_test(too_few_trials_give_no_interval_but_a_count_that_does),
        cmocka_unit_test(the_control_variate_removes_the_noise_of_missing_symbols),
        cmocka_unit_test(a_precision_that_the_bracket_rules_out_is_given_up),
        cmocka_unit_test(equal_or_single_observations_alone_give_no_verdict),
        cmocka_unit_test(an_interval_adds_skew_reach_and_allowance_as_documented),
        cmocka_unit_test(a_violation_needs_the_stricter_interval),
        cmocka_unit_test(every_check_of_the_results_can_be_violated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
