/* How tune divides its work into passes, and what it makes of trouble between them. */
#include "sim/files/tune/measure.h"
#include "tests/support/support.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/inotify.h>
#include <unistd.h>

#define SAMPLE "tests/data/container_v1.txt"
#define SAMPLE_BYTES UINT64_C(584)
#define EVER_CHANGING "/proc/sys/kernel/random/uuid"

/* A file of this size takes a pass for D = 65536 and another for D = 16. */
enum { TWO_PASS_BYTES = 600000 };

typedef struct {
    Config config;
    Inputs inputs;
    Measurement measurement;
    Checkpoint checkpoint;
    Error error;
} Tune;

/* For the signal handler. */
static char folder[] = "/tmp/test_tune_XXXXXX";
static Text large, small;
static void (*volatile after_first_pass)(void);
static atomic_bool stop;

static void tune_init(Tune *tune, double memory) {
    *tune = (Tune){.config = config_default(NULL), .checkpoint.file = -1};
    assert_ok(file_names_add(&tune->config.dataset.files, SAMPLE));
    tune->measurement = (Measurement){.setup = {.inputs = &tune->inputs,
                                                .block_bytes = 1 << 16,
                                                .threads = 1,
                                                .memory = {memory, {"a test"}},
                                                .stop = &stop},
                                      .quiet = true};
}

static void add_input(Tune *tune, const char *path) {
    assert_ok(inputs_add_file(&tune->inputs, path, &tune->error));
}

static void add_setting(Tune *tune, SchemeId id, uint64_t value) {
    Candidate candidate = {.setting = setting_make(id, value), .sweep = &tune->config.sweeps[id]};
    assert_ok(ARRAY_PUSH(&tune->measurement.candidates, candidate));
}

static void tune_free(Tune *tune) {
    checkpoint_close(&tune->checkpoint);
    measurement_free(&tune->measurement);
    inputs_free(&tune->inputs);
    config_free(&tune->config);
}

static Status sweep_sample(Tune *tune, double memory, bool as_stream) {
    tune_init(tune, memory);
    add_input(tune, SAMPLE);
    tune->measurement.setup.block_bytes = 256;
    tune->inputs.has_stream = as_stream;
    assert_ok(candidates_make(&tune->measurement.candidates, &tune->config));
    return measure_all(&tune->measurement, &tune->error);
}

static void assert_same_results(const Measurement *a, const Measurement *b) {
    require(a->candidates.count == b->candidates.count && a->partial == b->partial);
    assert_int_equal(a->sequence.checksum, b->sequence.checksum);
    for (size_t i = 0; i < a->candidates.count; i++) {
        const Candidate *x = &a->candidates.data[i], *y = &b->candidates.data[i];
        assert_true(setting_equals(&x->setting, &y->setting) && x->longest == y->longest);
        assert_memory_equal(&x->tally, &y->tally, sizeof x->tally);
        assert_memory_equal(x->histogram, y->histogram, sizeof x->histogram);
    }
}

static void little_memory_costs_files_passes_and_streams_settings(void **state) {
    (void)state;
    Tune ample, tight;
    assert_ok(sweep_sample(&ample, 1e9, false));
    assert_int_equal(ample.measurement.passes, 1);
    assert_ok(sweep_sample(&tight, 1e6, false));
    assert_true(tight.measurement.passes > 3);
    assert_same_results(&ample.measurement, &tight.measurement);
    tune_free(&tight);
    assert_ok(sweep_sample(&tight, 1e6, true));
    assert_int_equal(tight.measurement.passes, 1);
    assert_same_results(&ample.measurement, &tight.measurement);
    tune_free(&tight);
    assert_ok(sweep_sample(&tight, 3e4, true));
    assert_in_range(tight.measurement.candidates.count, SCHEME_COUNT, 44);
    assert_true(tight.measurement.partial);
    tune_free(&tight);
    assert_int_equal(sweep_sample(&tight, 10, true), STATUS_NO_MEMORY);
    assert_non_null(strstr(tight.error.message, "no longer fit"));
    tune_free(&tight);
    tune_free(&ample);
}

static void a_failure_keeps_the_passes_that_were_finished(void **state) {
    (void)state;
    Tune tune;
    tune_init(&tune, 4e6);
    add_setting(&tune, SCHEME_FIXED, 8 * SAMPLE_BYTES);
    add_setting(&tune, SCHEME_MULTI, 1);
    for (int copy = 0; copy < 1000; copy++) {
        add_input(&tune, SAMPLE);
    }
    assert_int_equal(measure_all(&tune.measurement, &tune.error), STATUS_NO_MEMORY);
    assert_true(tune.measurement.partial);
    assert_int_equal(tune.measurement.candidates.count, 1);
    assert_int_equal(tune.measurement.candidates.data[0].tally.new_chunks, 8 * SAMPLE_BYTES);
    tune_free(&tune);
}

static void put(const char *path, const char *text, off_t size) {
    int file = open(path, O_WRONLY | O_CREAT, 0600);
    if (write(file, text, strlen(text)) < 0 || ftruncate(file, size) != 0 || close(file) != 0) {
        abort();
    }
}

static void note_checkpoint(int signal_number) {
    (void)signal_number;
    void (*action)(void) = after_first_pass;
    after_first_pass = NULL;
    if (action != NULL) {
        action();
    }
}

/* Measures `large` and another file. The first write to the checkpoint raises a signal, which
 * brings about `action` exactly between two passes. */
static Status tune_files(Tune *tune, const char *other, bool resumes, void (*action)(void)) {
    add_input(tune, large.text);
    add_input(tune, other);
    add_setting(tune, SCHEME_FIXED, 16);
    add_setting(tune, SCHEME_FIXED, 65536);
    tune->measurement.checkpoint = &tune->checkpoint;
    assert_ok(checkpoint_init(&tune->checkpoint, folder, &tune->error));
    if (resumes) {
        assert_ok(checkpoint_load(&tune->checkpoint, measurement_take_record, &tune->measurement,
                                  &tune->error));
    }
    assert_ok(checkpoint_open(&tune->checkpoint, &tune->error));
    int watch = inotify_init();
    require(inotify_add_watch(watch, tune->checkpoint.path.text, IN_MODIFY) >= 0);
    require(fcntl(watch, F_SETOWN, getpid()) == 0 && fcntl(watch, F_SETFL, O_ASYNC) == 0);
    after_first_pass = action;
    Status status = measure_all(&tune->measurement, &tune->error);
    close(watch);
    stop = false;
    return status;
}

static void rewrite_small(void) {
    put(small.text, "other", 5);
}

static void grow_small(void) {
    put(small.text, "", 20000);
}

static void remove_small(void) {
    unlink(small.text);
}

static void interrupt(void) {
    stop = true;
}

static void a_change_between_passes_leaves_results_of_one_version(void **state) {
    (void)state;
    void (*const changes[])(void) = {rewrite_small, grow_small, remove_small};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        Tune changed, calm;
        bool removes = changes[i] == remove_small;
        tune_init(&changed, 1e9);
        tune_init(&calm, 1e9);
        put(small.text, "first", 5);
        assert_ok(tune_files(&changed, small.text, false, changes[i]));
        if (removes) {
            put(small.text, "", 0);
        }
        assert_ok(tune_files(&calm, small.text, false, NULL));
        assert_same_results(&changed.measurement, &calm.measurement);
        assert_true(changed.measurement.passes == 3 && calm.measurement.passes == 2);
        const Reading *readings = changed.measurement.sequence.readings;
        assert_true(!readings[0].changed && readings[0].cause == 0);
        assert_true(removes ? readings[1].cause == ENOENT : readings[1].changed);
        tune_free(&changed);
        tune_free(&calm);
    }
}

static void a_file_that_keeps_changing_needs_a_single_pass(void **state) {
    (void)state;
    Tune tune;
    tune_init(&tune, 1e9);
    assert_ok(tune_files(&tune, EVER_CHANGING, false, NULL));
    assert_true(tune.measurement.sequence.readings[1].changed && !tune.measurement.partial);
    tune_free(&tune);
    tune_init(&tune, 1e6);
    assert_int_equal(tune_files(&tune, EVER_CHANGING, false, NULL), STATUS_FAILED);
    assert_non_null(strstr(tune.error.message, EVER_CHANGING ": keeps changing"));
    assert_true(tune.measurement.partial && tune.measurement.candidates.count == 1);
    tune_free(&tune);
}

static void a_rerun_goes_on_only_if_the_contents_are_the_same(void **state) {
    (void)state;
    for (int rewrites = 0; rewrites < 2; rewrites++) {
        Tune first, again, whole;
        tune_init(&first, 1e9);
        tune_init(&again, 1e9);
        tune_init(&whole, 1e9);
        put(small.text, "first", 5);
        assert_int_equal(tune_files(&first, small.text, false, interrupt), STATUS_INTERRUPTED);
        assert_true(first.measurement.partial && first.measurement.candidates.count == 1);
        put(small.text, rewrites ? "other" : "first", 5);
        assert_ok(tune_files(&again, small.text, true, NULL));
        assert_int_equal(again.measurement.computed, 1 + rewrites);
        assert_int_equal(again.measurement.passes, 1 + rewrites);
        assert_ok(tune_files(&whole, small.text, false, NULL));
        assert_same_results(&again.measurement, &whole.measurement);
        tune_free(&first);
        tune_free(&again);
        tune_free(&whole);
    }
}

static int make_folder(void **state) {
    (void)state;
    require(mkdtemp(folder) != NULL);
    require(sigaction(SIGIO, &(struct sigaction){.sa_handler = note_checkpoint}, NULL) == 0);
    large = text_format("%s/large", folder);
    small = text_format("%s/small", folder);
    put(large.text, "large", TWO_PASS_BYTES);
    return 0;
}

static int remove_folder(void **state) {
    (void)state;
    unlink(large.text);
    unlink(small.text);
    unlink(text_format("%s/checkpoint.bin", folder).text);
    return rmdir(folder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(little_memory_costs_files_passes_and_streams_settings),
        cmocka_unit_test(a_failure_keeps_the_passes_that_were_finished),
        cmocka_unit_test(a_change_between_passes_leaves_results_of_one_version),
        cmocka_unit_test(a_file_that_keeps_changing_needs_a_single_pass),
        cmocka_unit_test(a_rerun_goes_on_only_if_the_contents_are_the_same),
    };
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
