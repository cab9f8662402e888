#include "tests/support/differences.h"

static void differences_cover_on_random_sources(void **state) {
    (void)state;
    calibrate_differences(family_draw, 200, 2000, 500);
}

static void differences_cover_with_popularity_and_edits(void **state) {
    (void)state;
    calibrate_differences(family_draw_varied, 200, 2000, 500);
}

static void differences_cover_under_other_chunkers(void **state) {
    (void)state;
    calibrate_differences(family_draw_other_chunkers, 40, 1000, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(differences_cover_on_random_sources),
        cmocka_unit_test(differences_cover_with_popularity_and_edits),
        cmocka_unit_test(differences_cover_under_other_chunkers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
