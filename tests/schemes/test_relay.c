#include "schemes/chunker.h"
#include "schemes/engines/stream/relay.h"
#include "tests/support/support.h"

static Status run(const RelayPlan *plan, const Trial *trial, const Monitor *monitor,
                  Encoder *encoder) {
    Status status = STATUS_OK;
    Regenerator regenerator = {0};
    if (trial->source->edits == NULL) {
        assert_ok(regenerator_init(&regenerator, trial));
        encoder->dictionary.recall = regenerator_recall(&regenerator);
    }
#pragma omp parallel num_threads(plan->threads)
#pragma omp single
    status = relay_run(plan, trial, monitor, encoder, &regenerator);
    regenerator_free(&regenerator);
    return status;
}

static void check_against_feeding(const RelayPlan *plan, const Trial *trial,
                                  const Setting *setting) {
    Bits sequence = {0};
    Encoder fed, relayed;
    Tally expected, tally;
    assert_ok(trial_sequence(trial, &sequence));
    encoder_init(&fed, setting, trial->simd, NULL);
    assert_ok(encoder_feed(&fed, sequence.words, sequence.length));
    assert_ok(encoder_finish(&fed, &expected));
    encoder_init(&relayed, setting, trial->simd, NULL);
    assert_ok(run(plan, trial, &(Monitor){0}, &relayed));
    assert_ok(encoder_finish(&relayed, &tally));
    assert_memory_equal(&tally, &expected, sizeof tally);
    encoder_free(&fed);
    encoder_free(&relayed);
    bits_free(&sequence);
}

/* Segments run from one block, far shorter than a chunk, to many chunks. Some symbols have several
 * pages, and edits delete some blocks whole. */
static void any_segments_and_threads_give_the_same_tally(void **state) {
    (void)state;
    Edits edits = {.flip = 1e-4,
                   .splice = 2e-3,
                   .align = 1,
                   .insert = law_uniform(0, 9),
                   .cut = law_uniform(0, 3000)};
    const Source sources[] = {{5, 300, .law = law_uniform(200, 3000)},
                              {4, 200, .law = law_uniform(4096, 4096)},
                              {2, 4, .law = law_uniform(250000, 600000)},
                              {5, 1500, .law = law_uniform(3, 900), .edits = &edits}};
    Random random;
    edits_prepare(&edits);
    seed_random(&random, 1);
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        for (uint64_t seed = 0; seed < 3 * COUNT_OF(sources); seed++) {
            Trial trial;
            Error cause;
            Setting setting = setting_start(*chunker, seed % 3 ? &coder_multi : &coder_single);
            uint64_t bits = UINT64_C(1) << between(&random, 11, 16);
            setting.values[0] = chunker_main_for_length(*chunker, bits);
            assert_ok(setting_complete(&setting, &cause));
            assert_ok(trial_init(&trial, &sources[seed / 3], seed, 0, simd_best(), NULL));
            RelayPlan plan = {1 + (unsigned)seed % 3, UINT64_C(1) << between(&random, 6, 17), 1,
                              false};
            check_against_feeding(&plan, &trial, &setting);
            if (plan.threads > 1) {
                plan.has_one_coder = true;
                check_against_feeding(&plan, &trial, &setting);
            }
            trial_free(&trial);
        }
    }
}

static void raise_stop(void *stop, double share) {
    (void)share;
    *(atomic_bool *)stop = true;
}

static void check_stop(bool has_one_coder) {
    Source source = {2, 1000, .law = law_uniform(1000000, 1000000)};
    Setting setting = setting_make(SCHEME_VARIABLE, 12);
    atomic_bool stop = false;
    Trial trial;
    Encoder encoder;
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    encoder_init(&encoder, &setting, trial.simd, NULL);
    assert_int_equal(run(&(RelayPlan){3, 1 << 20, 1, has_one_coder}, &trial,
                         &(Monitor){&stop, raise_stop, &stop}, &encoder),
                     STATUS_INTERRUPTED);
    require(encoder.coded > 0 && encoder.coded < trial.length / 2);
    encoder_free(&encoder);
    trial_free(&trial);
}

static void a_stop_midway_ends_every_thread(void **state) {
    (void)state;
    check_stop(false);
    check_stop(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_segments_and_threads_give_the_same_tally),
        cmocka_unit_test(a_stop_midway_ends_every_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
