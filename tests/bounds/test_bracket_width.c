/* The width of the entropy bracket, for long symbols with flips or up to ten splices a block. */
#include "tests/support/source_optimum.h"
#include "tests/support/source_text.h"
#include "tests/support/spliced_family.h"

static void assert_within_a_hundredth(const char *text) {
    Sources sources = sources_from_text(text);
    ARRAY_FOR_EACH(source, &sources) {
        Bracket bracket = source_optimum(source).entropy;
        if (!(bracket.lower <= bracket.upper && bracket.upper <= 1.01 * bracket.lower)) {
            fail_msg("%s: %f..%f", source_describe(source).text, bracket.lower, bracket.upper);
        }
    }
    sources_free(&sources);
}

static void the_bracket_is_within_a_hundredth_for_long_symbols(void **state) {
    (void)state;
    assert_within_a_hundredth(
        "[{'A': [2, 1000, 1e9], 'B': [10, 1e4, 1e8], 'length': [1e5, {'type': 'uniform', 'min': "
        "1e5, 'max': 3e5}],"
        "  'popularity': {'type': 'zipf', 'exponent': [0, 1]}, 'edits': {'flip': [1e-12, 1e-6, "
        "1e-3, 0.3, 0.49, 0.5]}},"
        " {'A': 1000, 'B': 1e4, 'length': [1e5, 1e6], 'align': [1, 8],"
        "  'edits': {'splice': [1e-7, 1e-5], 'insert': '100B', 'delete': '100B'}},"
        " {'A': 1000, 'B': 1e4, 'length': 1e5, 'align': [1, 8], 'edits': {'splice': 1e-4, "
        "'insert': [0, '1B', '100B'], "
        "'delete': '100B'}},"
        " {'A': 1000, 'B': [100, 1e3, 1e4], 'length': 1e5, 'align': [1, 8], 'edits': {'splice': "
        "1e-4,"
        "  'insert': [8, {'type': 'uniform', 'min': 0, 'max': 800}],"
        "  'delete': [8, {'type': 'uniform', 'min': 0, 'max': 800}]}}]");
}

/* Ten splices a block. The symbols make up most of the entropy at the least B, and the splices at
 * the greatest. */
static void the_bracket_is_within_a_hundredth_for_any_number_of_copies(void **state) {
    (void)state;
    assert_within_a_hundredth(
        "{'A': 1000, 'B': [1e3, 1e4, 1e5, 4e9], 'length': 1e5, 'align': [1, 8], 'edits': ["
        " {'splice': 1e-4, 'insert': [0, 8, 800], 'delete': [8, 800]},"
        " {'splice': 1e-4, 'insert': 0, 'delete': {'type': 'uniform', 'min': 0, 'max': 8000}},"
        " {'splice': 1e-4, 'flip': [1e-5, 1e-3, 1e-2], 'insert': 8,"
        "  'delete': {'type': 'uniform', 'min': 0, 'max': 800}},"
        " {'splice': 1e-4, 'insert': {'type': 'uniform', 'min': 0, 'max': 32},"
        "  'delete': {'type': 'uniform', 'min': 0, 'max': 32}}]}");
    assert_within_a_hundredth(
        "{'A': 1000, 'B': [1e4, 1e5], 'length': 1e5, 'popularity': {'type': 'zipf', 'exponent': "
        "[0, 0.5]}, 'edits': {'splice': 1e-4, 'delete': [8000, 1e6]}}");
    assert_within_a_hundredth(
        "{'A': 1000, 'B': [3, 1e3, 1e6], 'length': {'type': 'uniform', 'min': 1e5, 'max': 5e5},"
        " 'align': 25000, 'edits': {'splice': [3.9e-5, 3.999e-5], 'delete': 1e5}}");
    assert_within_a_hundredth(
        "{'A': 1e8, 'B': [5e8, 1.3e9, 4e9], 'length': 1e5, 'edits': {'splice': 1e-4, 'flip': 3e-3,"
        " 'delete': {'type': 'uniform', 'min': 0, 'max': 20000}}}");
    assert_within_a_hundredth("{'A': 1e5, 'B': [1e6, 3e6, 1e7, 4e9], 'length': 1e5, 'edits': {"
                              " 'splice': 1e-4, 'flip': [0, 1e-3], 'delete': [12000, 1e5]}}");
}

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
    assert_within_a_hundredth("{'A': 96, 'B': 1e8, 'length': {'type': 'table', "
                              "'values': [1e5, 5e6], 'weights': [1500, 1]},"
                              " 'edits': {'splice': 9.6e-5, 'insert': 1, 'delete': "
                              "{'type': 'uniform', 'min': 0, 'max': 8e5}}}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bracket_is_within_a_hundredth_for_long_symbols),
        cmocka_unit_test(the_bracket_is_within_a_hundredth_for_any_number_of_copies),
        cmocka_unit_test(drawn_sources_are_within_one_percent),
        cmocka_unit_test(hard_sources_are_within_one_percent),
        cmocka_unit_test(rare_long_symbols_are_within_one_percent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
