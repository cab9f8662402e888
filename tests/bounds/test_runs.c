/* A table with runs is the same law as its plain twin, which lists each length. */
#include "bounds/prediction/prediction.h"
#include "bounds/varied_entropy.h"
#include "model/laws/family.h"
#include "tests/support/support.h"

/* The first has the runs, and the second is its twin. */
static void make_twins(Law twins[2], uint32_t align) {
    ARRAY(LawEntry) entries = {0};
    Error error;
    assert_ok(law_init_family(&twins[0], &law_family_lognormal,
                              (uint64_t[]){3000, 9000, 4000, 4500}, align, &error));
    for (uint32_t length = twins[0].shortest; length <= twins[0].longest; length += align) {
        assert_ok(ARRAY_PUSH(&entries, (LawEntry){length, law_probability(&twins[0], length)}));
    }
    assert_true(twins[0].entry_count < entries.count);
    assert_ok(law_init_table(&twins[1], entries.data, entries.count));
    free(entries.data);
}

static void the_prediction_is_that_of_the_twin(void **state) {
    (void)state;
    const CutRule rules[] = {{.period = 64}, {.period = 4096}, {.anchor = 8, .shortest = 8}};
    for (uint32_t align = 1; align <= 4; align *= 4) {
        Law twins[2];
        make_twins(twins, align);
        for (const CutRule *cuts = rules; cuts < rules + COUNT_OF(rules); cuts++) {
            double rates[2];
            for (size_t i = 0; i < 2; i++) {
                Source source = {20, 3000, twins[i], .align = align > 1 ? align : 0};
                Facts facts = facts_of_source(&source);
                rates[i] = prediction_make(&source, &facts, *cuts, false).rate;
            }
            assert_near(rates[0], rates[1], 1e-4 * rates[1]);
        }
        law_free(&twins[0]);
        law_free(&twins[1]);
    }
}

static void the_entropy_with_splices_is_that_of_the_twin(void **state) {
    (void)state;
    Law twins[2];
    Bracket brackets[2];
    make_twins(twins, 1);
    for (size_t i = 0; i < 2; i++) {
        Edits edits = {.splice = 1e-4, .align = 1, .insert = twins[i], .cut = twins[i]};
        edits_prepare(&edits);
        Source source = {20, 60, twins[i], .edits = &edits};
        Facts facts = facts_of_source(&source);
        double surplus = 0;
        assert_ok(varied_entropy_bracket(&source, &facts, &brackets[i], &surplus));
        law_free(&twins[i]);
    }
    assert_near(brackets[0].lower, brackets[1].lower, 1e-9 * brackets[1].lower);
    assert_near(brackets[0].upper, brackets[1].upper, 1e-9 * brackets[1].upper);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_prediction_is_that_of_the_twin),
        cmocka_unit_test(the_entropy_with_splices_is_that_of_the_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
