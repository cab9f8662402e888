#include "tests/support/agreement.h"

/* The running example with a hundredth of its symbols and blocks: 10^10 bits. Needs about 5 GiB. */
static void ten_gigabits_agree(void **state) {
    (void)state;
    Setting settings[] = {setting_make(SCHEME_FIXED, 1000000), setting_make(SCHEME_VARIABLE, 10),
                          setting_make(SCHEME_MULTI, 9),       setting_make(SCHEME_MULTI, 6),
                          setting_make(SCHEME_VARIABLE, 8),    setting_make(SCHEME_MULTI, 20)};
    check_agreement(&(Source){1000, 10500, .law = law_uniform(500000, 1500000)}, 1, settings,
                    COUNT_OF(settings), 2);
}

/* Enough short chunks that they go through the sieve. */
static void many_short_chunks_agree(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_MULTI, 6);
    check_agreement(&(Source){50000, 150000, .law = law_uniform(50000, 150000)}, 1, &setting, 1, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(ten_gigabits_agree),
                                       cmocka_unit_test(many_short_chunks_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
