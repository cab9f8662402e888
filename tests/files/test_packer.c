#include "sim/files/packer.h"
#include "tests/support/support.h"

enum { WORDS = 1 << 15, PIECES = 80 }; /* enough for several syncs along the way */

static Status write_long_output(FILE *stream, bool is_synced, Error *error) {
    static const uint64_t words[WORDS + BITS_SLACK] = {1};
    Packer packer;
    require(stream != NULL);
    Status status = packer_init(
        &packer, (ByteSink){.stream = stream, .name = "out", .is_synced = is_synced}, error);
    for (int i = 0; i < PIECES && status == STATUS_OK; i++) {
        status = packer_add(&packer, words, 0, UINT64_C(64) * WORDS);
    }
    status = status == STATUS_OK ? packer_flush(&packer) : status;
    packer_free(&packer);
    fclose(stream);
    return status;
}

/* /dev/null takes every write, and refuses to be synced. */
static void a_sync_that_fails_along_the_way_is_reported(void **state) {
    (void)state;
    Error error;
    assert_ok(write_long_output(tmpfile(), true, &error));
    assert_ok(write_long_output(fopen("/dev/null", "wbe"), false, &error));
    assert_int_equal(write_long_output(fopen("/dev/null", "wbe"), true, &error), STATUS_FAILED);
    assert_string_equal(error.message, "out: cannot write: Invalid argument");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sync_that_fails_along_the_way_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
