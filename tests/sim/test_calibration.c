/* The first pairs of long_calibration.c, on fewer trials. */
#include "tests/support/calibration.h"

static void intervals_cover_on_random_sources(void **state) {
    (void)state;
    calibrate_intervals(16, 1000, 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(intervals_cover_on_random_sources)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
