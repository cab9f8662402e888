/* What must hold of a kind of source other than the paper's. */
#include "bounds/optimum.h"
#include "bounds/theorems.h"
#include "model/sources/kind.h"
#include "tests/support/support.h"

static const Parameter parameters[] = {{.name = "hold", .help = "blocks", .least = 1, .most = 9}};

/* The symbols in turn, each `hold` times. */
static void draw_blocks(Trial *trial, Random *random, const atomic_bool *stop) {
    (void)random;
    for (uint64_t b = 0; b < trial->source->B && !stop_requested(stop); b++) {
        trial_set_block(trial, b, b / trial->source->values[0] % trial->source->A);
    }
}

static double information(const Trial *trial, const atomic_bool *stop) {
    return trial_information(trial, 0, NULL, stop);
}

static void entropy(const Source *source, double *lower, double *upper) {
    *upper = (double)source->A * source->law.mean;
    *lower = *upper - 1;
}

static const SourceKind in_turn = {"in_turn", PARAMETERS(parameters), draw_blocks, information,
                                   entropy};

static Source source_of(uint64_t A, uint32_t L, uint64_t hold) {
    return (Source){A, A * hold, law_uniform(L, L), .kind = &in_turn, .values = {hold}};
}

static void its_trials_and_its_key_are_its_own(void **state) {
    (void)state;
    Source source = source_of(3, 1000, 2), other = source, papers = source;
    other.values[0] = 3;
    papers.kind = NULL;
    uint64_t key = source_key(&source, 1).words[0];
    assert_true(key != source_key(&other, 1).words[0] && key != source_key(&papers, 1).words[0]);
    Trial trial;
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_memory_equal(trial.blocks, ((uint32_t[]){0, 0, 1, 1, 2, 2}), 6 * sizeof(uint32_t));
    assert_near(trial.information, 3000, 1e-9);
    trial_free(&trial);
}

static void nothing_written_for_the_papers_source_is_applied(void **state) {
    (void)state;
    Source source = source_of(3, 1000, 2), tiny = source_of(2, 3, 1);
    Setting setting = setting_make(SCHEME_FIXED, 1000);
    Facts facts = facts_of_source(&source);
    Optimum optimum;
    assert_ptr_equal(engine_choose(&engine_blocks, &source, &setting), &engine_stream);
    assert_true(isnan(theorem_excess(theorem_find("fixed"), &facts, 1000)));
    source.kind = NULL;
    facts = facts_of_source(&source);
    assert_ptr_equal(engine_choose(NULL, &source, &setting), &engine_blocks);
    assert_true(theorem_excess(theorem_find("fixed"), &facts, 1000) > 0);
    facts = facts_of_source(&tiny);
    assert_ok(optimum_init(&optimum, &tiny, &facts));
    assert_true(!optimum.enumerated && optimum.rate.lower == 5 && optimum.rate.upper == 7);
}

static void every_registered_kind_is_whole(void **state) {
    (void)state;
    for (const SourceKind *const *kind = source_kinds; *kind != NULL; kind++) {
        assert_true((*kind)->draw_blocks != NULL && (*kind)->information != NULL);
        if (*kind != &source_kind_paper) {
            assert_non_null((*kind)->entropy);
            assert_in_range((*kind)->parameters.count, 1, SOURCE_MOST_VALUES);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_trials_and_its_key_are_its_own),
        cmocka_unit_test(nothing_written_for_the_papers_source_is_applied),
        cmocka_unit_test(every_registered_kind_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
