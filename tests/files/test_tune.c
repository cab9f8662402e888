#include "sim/pipeline/conclude.h"
#include "tests/support/support.h"

#define SAMPLE "tests/data/container_v1.txt"
#define SAMPLE_BYTES UINT64_C(584)

/* The default sweep of the sample, in that much memory. The caller frees the results. */
static Status tune(double memory, bool as_stream, size_t *passes, Results *results, Error *error) {
    Status status = STATUS_OK;
    Config config = config_default(NULL);
    Inputs inputs = {0};
    Measurement measurement = {.inputs = &inputs, .threads = 1, .memory = memory, .quiet = true};
    *results = (Results){0};
    assert_ok(dataset_add_file(&config.dataset, SAMPLE));
    assert_ok(inputs_add_file(&inputs, SAMPLE, error));
    assert_ok(candidates_make(&measurement.candidates, &config));
    inputs.has_stream = as_stream;
    TRY_OUT(measure_all(&measurement, error));
    status = results_of_files(results, &config, &measurement);
out:
    *passes = measurement.passes;
    free(measurement.candidates.data);
    inputs_free(&inputs);
    config_free(&config);
    return status;
}

static void little_memory_costs_files_passes_and_streams_settings(void **state) {
    (void)state;
    Results ample, tight;
    size_t passes = 0;
    Error error;
    assert_ok(tune(1e9, false, &passes, &ample, &error));
    assert_int_equal(passes, 1);
    assert_ok(tune(1e6, false, &passes, &tight, &error));
    assert_true(passes > 3);
    const ResultPoint *all = ample.points.data, *same = tight.points.data;
    require(same->rows.count == all->rows.count && !tight.partial);
    for (size_t i = 0; i < all->rows.count; i++) {
        const ResultRow *a = &all->rows.data[i], *b = &same->rows.data[i];
        assert_true(setting_equals(&a->setting, &b->setting) && a->chosen_as == b->chosen_as);
        assert_true(a->dictionary == b->dictionary && a->longest_chunk == b->longest_chunk);
        assert_memory_equal(a->parts, b->parts, sizeof a->parts);
        assert_memory_equal(a->histogram, b->histogram, sizeof a->histogram);
    }
    results_free(&ample);
    results_free(&tight);
    assert_ok(tune(1e6, true, &passes, &tight, &error));
    assert_int_equal(passes, 1);
    results_free(&tight);
    assert_ok(tune(2e4, true, &passes, &tight, &error));
    assert_in_range(tight.points.data[0].rows.count, SCHEME_COUNT, 44);
    assert_true(tight.partial);
    results_free(&tight);
    assert_int_equal(tune(10, true, &passes, &tight, &error), STATUS_NO_MEMORY);
    assert_non_null(strstr(error.message, "no longer fit"));
}

static void a_failure_keeps_the_passes_that_were_finished(void **state) {
    (void)state;
    Inputs inputs = {0};
    Sweep sweep = sweep_of_scheme(&schemes[SCHEME_FIXED]);
    Candidate candidates[] = {
        {.setting = setting_make(SCHEME_FIXED, 8 * SAMPLE_BYTES), .sweep = &sweep},
        {.setting = setting_make(SCHEME_MULTI, 1), .sweep = &sweep}};
    Measurement measurement = {.inputs = &inputs,
                               .candidates = {candidates, 2, 2},
                               .threads = 1,
                               .memory = 4e6,
                               .quiet = true};
    Error error;
    for (int copy = 0; copy < 1000; copy++) {
        assert_ok(inputs_add_file(&inputs, SAMPLE, &error));
    }
    assert_int_equal(measure_all(&measurement, &error), STATUS_NO_MEMORY);
    assert_true(measurement.partial);
    assert_int_equal(measurement.candidates.count, 1);
    assert_int_equal(candidates[0].tally.new_chunks, 8 * SAMPLE_BYTES);
    inputs_free(&inputs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(little_memory_costs_files_passes_and_streams_settings),
        cmocka_unit_test(a_failure_keeps_the_passes_that_were_finished),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
