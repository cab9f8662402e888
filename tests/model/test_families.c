#include "model/laws/family.h"
#include "tests/support/support.h"

static const Parameter parameters[] = {
    {.name = "top",
     .help = "the longest length",
     .unit = UNIT_BITS,
     .least = 1,
     .most = UINT64_MAX},
    {.name = "floor", .help = "what is taken off each weight", .most = 100},
};

static LawRange range(const uint64_t *values) {
    return (LawRange){8, values[0], 8};
}

static double weight(const uint64_t *values, uint32_t length) {
    return length - (double)values[1];
}

static const LawFamily ramp = {"ramp", "whole bytes", PARAMETERS(parameters), range, weight};

static void a_family_with_weights_is_the_table_of_them(void **state) {
    (void)state;
    Law law, table;
    Error error;
    assert_ok(law_init_family(&law, &ramp, (uint64_t[]){39, 8}, &error));
    assert_ok(law_init_table(&table, (LawEntry[]){{16, 1}, {24, 2}, {32, 3}}, 3));
    assert_int_equal(law.shortest, 16);
    assert_int_equal(law.longest, 32);
    assert_near(law.mean, 160.0 / 6, 1e-13);
    RandomKey key = law_derive_key(&law, (RandomKey){{1, 2}});
    RandomKey same = law_derive_key(&table, (RandomKey){{1, 2}});
    assert_memory_equal(&key, &same, sizeof key);
    law_free(&law);
    law_free(&table);
}

static void values_that_give_no_law_are_refused(void **state) {
    (void)state;
    const struct {
        uint64_t values[2];
        const char *cause;
    } cases[] = {
        {{7, 0}, "is below the shortest"},     {{32, 9}, "no valid weights"},
        {{8, 8}, "no valid weights"},          {{32, 101}, "floor = 101 is outside 0..100"},
        {{8000008, 0}, "more than the limit"}, {{1000000001, 0}, "must be from 1 to 1000000000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Law law;
        Error error;
        assert_int_equal(law_init_family(&law, &ramp, cases[i].values, &error), STATUS_BAD_INPUT);
        assert_non_null(strstr(error.message, cases[i].cause));
    }
}

static void every_registered_family_fits_a_law(void **state) {
    (void)state;
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        assert_in_range((*family)->parameters.count, 1, LAW_MOST_VALUES);
        assert_true((*family)->help != NULL && (*family)->range != NULL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_family_with_weights_is_the_table_of_them),
        cmocka_unit_test(values_that_give_no_law_are_refused),
        cmocka_unit_test(every_registered_family_fits_a_law),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
