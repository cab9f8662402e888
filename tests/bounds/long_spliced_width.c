/* The width of the entropy bracket in docs/bounds.md, on sources that it was not developed on. */
#include "tests/support/spliced_family.h"

enum { SOURCES = 20000 };

static void held_out_sources_are_within_one_percent(void **state) {
    (void)state;
    double widest = assert_spliced_family_is_narrow(SPLICED_FAMILY_HELD_OUT, SOURCES);
    print_message("the widest of %d brackets is %.2f%%\n", SOURCES, 100 * widest);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(held_out_sources_are_within_one_percent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
