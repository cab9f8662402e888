/* The width of the entropy bracket, for long symbols with up to ten splices a block. */
#include "bounds/optimum.h"
#include "tests/support/source_text.h"
#include "tests/support/spliced_family.h"

static void drawn_sources_are_within_one_percent(void **state) {
    (void)state;
    assert_spliced_family_is_narrow(0, 120);
}

/* Each of these leans on one part of the bounds. */
static void hard_sources_are_within_one_percent(void **state) {
    (void)state;
    const uint64_t numbers[] = {
        2261, /* runs of several splices, which insert a bit or two */
        5388, /* and up to 147, with deletions of every length */
        1152, /* lengths with a long tail */
        652,  /* splices that are nearly all null */
        951,  /* splices that look like flips */
        2049, /* flips in the way of every search */
        563,  /* a splice at every place */
        733,  /* which leaves nothing */
        5656, /* or at nearly every place */
        1110, /* blocks that come out empty */
        2003, /* rare insertions at wide places */
        2564, /* flips, long deletions and few copies */
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        assert_spliced_family_is_narrow(numbers[i], 1);
    }
}

static void rare_long_symbols_are_within_one_percent(void **state) {
    (void)state;
    Sources sources = sources_from_text("{'A': 96, 'B': 1e8, 'length': {'type': 'table', "
                                        "'values': [1e5, 5e6], 'weights': [1500, 1]},"
                                        " 'edits': {'splice': 9.6e-5, 'insert': 1, 'delete': "
                                        "{'type': 'uniform', 'min': 0, 'max': 8e5}}}");
    Facts facts = facts_of_source(sources.data);
    Optimum optimum;
    assert_ok(optimum_init(&optimum, sources.data, &facts));
    assert_true(optimum.entropy.upper <= 1.01 * optimum.entropy.lower);
    sources_free(&sources);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(drawn_sources_are_within_one_percent),
                                       cmocka_unit_test(hard_sources_are_within_one_percent),
                                       cmocka_unit_test(rare_long_symbols_are_within_one_percent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
