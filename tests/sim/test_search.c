#include "sim/run/search.h"
#include "tests/support/support.h"

/* Runs a search on made-up pilot trials, whose length is least at M = `valley`. */
static Search search_on(const Source *source, uint64_t start, uint64_t valley) {
    Sheet pilot = sheet_make(source, 1, SEARCH_FIRST_TRIAL, search_trials(source));
    Search search = search_start(source, &schemes[SCHEME_MULTI], start);
    for (uint64_t M = 1; M <= SCHEME_MAX_M; M++) {
        Setting setting = setting_make(SCHEME_MULTI, M);
        assert_ok(sheet_reserve(&pilot, &setting, pilot.most_rows));
        for (uint64_t row = 0; row < pilot.most_rows; row++) {
            pilot.columns.data[M - 1].tallies.data[row].header =
                1000000 + 100000 * (M > valley ? M - valley : valley - M);
        }
    }
    while (!search.done) {
        search_step(&search, &pilot);
    }
    sheet_free(&pilot);
    return search;
}

static void the_window_follows_the_valley_either_way(void **state) {
    (void)state;
    Source source = {100, 1000, law_uniform(1000000, 1000000)};
    for (uint64_t valley = 1; valley <= 18; valley++) {
        Search search = search_on(&source, 9, valley);
        assert_int_equal(search.best, valley);
        assert_true(search.low <= max_u64(valley, 3) - 2 && search.high >= valley + 2);
    }
}

static void the_running_example_is_searched_down_to_what_fits(void **state) {
    (void)state;
    assert_int_equal(search_on(&(Source){100000, 1000000, law_uniform(500000, 1500000)}, 9, 1).best,
                     6);
}

/* At M = 13 neither symbol has an anchor in 2% of trials, which then store 3e9 bits. */
static void a_lucky_pilot_does_not_choose_an_anchor_that_symbols_may_lack(void **state) {
    (void)state;
    assert_int_equal(search_on(&(Source){2, 98304, law_uniform(32768, 32768)}, 9, 13).best, 11);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_window_follows_the_valley_either_way),
        cmocka_unit_test(the_running_example_is_searched_down_to_what_fits),
        cmocka_unit_test(a_lucky_pilot_does_not_choose_an_anchor_that_symbols_may_lack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
