#include "tests/support/calibration.h"

static void intervals_cover_on_random_sources(void **state) {
    (void)state;
    calibrate_intervals(family_draw, 240, 10000, 2000, 0.5);
}

static void intervals_cover_with_popularity_and_edits(void **state) {
    (void)state;
    calibrate_intervals(family_draw_varied, 240, 10000, 2000, 0.25);
}

static void intervals_cover_under_other_chunkers(void **state) {
    (void)state;
    calibrate_intervals(family_draw_other_chunkers, 240, 4000, 1000, 0.25);
}

static void intervals_cover_where_most_is_deleted(void **state) {
    (void)state;
    calibrate_intervals(family_draw_mostly_deleted, 60, 3000, 500, 0.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(intervals_cover_on_random_sources),
                                       cmocka_unit_test(intervals_cover_with_popularity_and_edits),
                                       cmocka_unit_test(intervals_cover_under_other_chunkers),
                                       cmocka_unit_test(intervals_cover_where_most_is_deleted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
