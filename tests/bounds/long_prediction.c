/* The tables of docs/prediction.md, on pairs that the prediction was not developed on. */
#include "tests/support/accuracy.h"
#include "tests/support/wide_family.h"

enum { FIRST_PAIR = 3 * FAMILY_HELD_OUT };

static void large_sources(void **state) {
    (void)state;
    check_accuracy(wide_family_draw, FIRST_PAIR, 1000, 0.1);
}

static void small_sources(void **state) {
    (void)state;
    check_accuracy(family_draw, FIRST_PAIR, 1000, 0.05);
}

static void popular_symbols(void **state) {
    (void)state;
    check_accuracy(wide_family_draw_popular, FIRST_PAIR, 1000, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(large_sources),
                                       cmocka_unit_test(small_sources),
                                       cmocka_unit_test(popular_symbols)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
