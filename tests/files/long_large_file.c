/* A sparse file of more than 4 GiB, with data on both sides of that mark. */
#include "sim/files/container/container.h"
#include "sim/files/tune/measure.h"
#include "tests/support/support.h"

#include <unistd.h>

#define SIZE ((UINT64_C(1) << 32) + (1 << 20) + 3)

static void check_setting(const Measurement *measurement, const Candidate *candidate) {
    Container container;
    Error error;
    FILE *file = tmpfile();
    require(file != NULL);
    assert_ok(container_write(&candidate->setting, measurement->setup.inputs,
                              (ByteSink){.stream = file, .name = "container"},
                              (ContainerOptions){.threads = 2, .quiet = true}, &error));
    rewind(file);
    assert_ok(
        container_read(&container, file, "container", (ContainerOptions){.quiet = true}, &error));
    assert_int_equal(container.code_bits, tally_bits(&candidate->tally));
    assert_int_equal(container.bytes, SIZE);
    assert_int_equal(container.checksum, measurement->sequence.checksum);
    assert_ok(container_extract(&container, (ByteSink){0}, UINT64_MAX, &error));
    container_free(&container);
    fclose(file);
}

static void it_is_tuned_encoded_and_decoded(void **state) {
    (void)state;
    char path[] = "/tmp/large_file_XXXXXX";
    int file = mkstemp(path);
    Random random;
    seed_random(&random, 1);
    Bits noise = random_bits(&random, 800000, 0.5);
    const uint64_t places[] = {5, (UINT64_C(1) << 32) - 50000, SIZE - 100000};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        assert_int_equal(pwrite(file, noise.words, 100000, (off_t)places[i]), 100000);
    }
    Candidate candidates[] = {{.setting = setting_make(SCHEME_FIXED, 65536)},
                              {.setting = gear_setting(SCHEME_MULTI, 10, 0)}};
    Inputs inputs = {0};
    Measurement measurement = {.setup = {.inputs = &inputs,
                                         .block_bytes = 1 << 22,
                                         .threads = 2,
                                         .simd = simd_best(),
                                         .memory = {1e9, {"a test"}}},
                               .candidates = {candidates, COUNT_OF(candidates), 0},
                               .quiet = true};
    Error error;
    assert_int_equal(unlink(path), 0); /* so that a failure leaves nothing behind */
    assert_ok(inputs_add_file(&inputs, text_format("/proc/self/fd/%d", file).text, &error));
    assert_ok(measure_all(&measurement, &error));
    assert_int_equal(measurement.sequence.bytes, SIZE);
    assert_int_equal(candidates[0].tally.chunks, SIZE / 8192 + 1);
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        check_setting(&measurement, &candidates[i]);
    }
    free(measurement.sequence.readings);
    inputs_free(&inputs);
    bits_free(&noise);
    close(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_is_tuned_encoded_and_decoded)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
