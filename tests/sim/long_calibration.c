#include "tests/support/calibration.h"

static void intervals_cover_on_random_sources(void **state) {
    (void)state;
    calibrate_intervals(family_draw, 240, 10000, 2000, 0.5);
}

static void intervals_cover_with_popularity_and_edits(void **state) {
    (void)state;
    calibrate_intervals(family_draw_varied, 240, 10000, 2000, 0.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(intervals_cover_on_random_sources),
                                       cmocka_unit_test(intervals_cover_with_popularity_and_edits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
