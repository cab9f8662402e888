/* The first pairs of long_calibration.c, on fewer trials. */
#include "schemes/setting_text.h"
#include "tests/support/calibration.h"
#include "tests/support/source_text.h"

static void intervals_cover_on_random_sources(void **state) {
    (void)state;
    calibrate_intervals(family_draw, 16, 1000, 1000, 0.5);
}

static void intervals_cover_with_popularity_and_edits(void **state) {
    (void)state;
    calibrate_intervals(family_draw_varied, 16, 1000, 300, 0.25);
}

static void intervals_cover_under_other_chunkers(void **state) {
    (void)state;
    calibrate_intervals(family_draw_other_chunkers, 12, 1000, 300, 0.25);
}

/* For a source whose rare alphabets cost several times the usual ones. */
static void assert_covers(const char *source_text, const char *setting_text) {
    Sources sources = sources_from_text(source_text);
    Setting setting;
    Subject subject;
    Pool pool;
    assert_ok(setting_from_text(&setting, setting_text, strlen(setting_text), &(Error){""}));
    assert_ok(subject_init(&subject, sources.data));
    pool_init(&pool, &subject, setting, true, 1000);
    for (RunKind kind = RUN_3; kind <= RUN_AUTO; kind++) {
        Coverage covered = pool_coverage(&pool, kind, 300);
        assert_true(kind != RUN_AUTO || covered.intervals == covered.runs);
        assert_true(fmin(covered.rate, covered.ratio) >= 0.9 * covered.intervals);
    }
    pool_free(&pool);
    sources_free(&sources);
}

static void rare_symbols_without_a_cut_or_out_of_step_are_allowed_for(void **state) {
    (void)state;
    assert_covers("{'A': 2, 'B': 135, 'length': {'type': 'uniform', 'min': 448, 'max': 1344},"
                  " 'align': 8}",
                  "gear multi M=5");
    assert_covers("{'A': 5, 'B': 100, 'length': {'type': 'table', 'values': [3200, 3347],"
                  " 'weights': [400, 1]}}",
                  "ae single window=112");
    assert_covers("{'A': 19, 'B': 161, 'length': {'type': 'table', 'values': [520, 693, 866],"
                  " 'weights': [955, 3, 41]}}",
                  "gear single M=2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_on_random_sources),
        cmocka_unit_test(intervals_cover_with_popularity_and_edits),
        cmocka_unit_test(intervals_cover_under_other_chunkers),
        cmocka_unit_test(rare_symbols_without_a_cut_or_out_of_step_are_allowed_for)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
