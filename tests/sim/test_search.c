#include "tests/support/calibration.h"

static Search search_on(Source source, SchemeId scheme, uint64_t start, uint64_t seed) {
    Subject subject;
    assert_ok(subject_init(&subject, &source));
    return search_to_the_end(&subject, scheme, start, seed);
}

static void the_window_follows_the_valley_either_way(void **state) {
    (void)state;
    for (uint64_t start = 3; start <= 12; start += 3) {
        Search search =
            search_on((Source){200, 1000, .law = law_uniform(8000, 8000)}, SCHEME_MULTI, start, 1);
        assert_int_equal(search.best, 5);
        assert_true(search.low <= 3 && search.high >= 7);
        assert_int_equal(search.ties, 0);
    }
}

/* Alphabets without an anchor are too rare for plain trials, and make up much of the next rate. */
static void two_symbols_get_the_anchor_that_long_runs_show_to_be_best(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 2; seed++) {
        assert_int_equal(
            search_on((Source){2, 1000, .law = law_uniform(2000, 6000)}, SCHEME_VARIABLE, 7, seed)
                .best,
            9);
        assert_int_equal(
            search_on((Source){2, 300, .law = law_uniform(500, 1500)}, SCHEME_VARIABLE, 6, seed)
                .best,
            7);
        assert_int_equal(
            search_on((Source){2, 1000, .law = law_uniform(128, 384)}, SCHEME_MULTI, 6, seed).best,
            5);
    }
}

/* Nothing repeats, so every M that finds no anchor at all is as good as any other. */
static void values_that_cannot_be_told_apart_are_named(void **state) {
    (void)state;
    Search search =
        search_on((Source){1000000, 20, .law = law_uniform(300, 300)}, SCHEME_VARIABLE, 4, 1);
    assert_true(search.best > 12);
    assert_true(search.ties >> (search.best + 1) & 1);
    assert_false(search.ties >> 4 & 1);
}

static void the_running_example_is_searched_down_to_what_fits_on_one_trial(void **state) {
    (void)state;
    Source source = {100000, 1000000, .law = law_uniform(500000, 1500000)};
    Subject subject;
    Search search;
    assert_ok(subject_init(&subject, &source));
    Trials pilots = trials_make(&subject, 1, SEARCH_FIRST_TRIAL, SEARCH_MOST_TRIALS, false);
    assert_ok(search_start(&search, &pilots, &schemes[SCHEME_MULTI], 1));
    assert_int_equal(search.low, 6);
    assert_int_equal(search.trials, 1);
    trials_free(&pilots);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_window_follows_the_valley_either_way),
        cmocka_unit_test(two_symbols_get_the_anchor_that_long_runs_show_to_be_best),
        cmocka_unit_test(values_that_cannot_be_told_apart_are_named),
        cmocka_unit_test(the_running_example_is_searched_down_to_what_fits_on_one_trial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
