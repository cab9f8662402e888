#include "sim/files/reader.h"
#include "tests/support/support.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK = 4096, SIZE = 3 * BLOCK };

typedef enum { GROWS, SHRINKS, IS_REWRITTEN, IS_BACKDATED, CHANGE_COUNT } Change;

/* A file of SIZE bytes that is gone when its descriptor is closed. */
static int scratch_file(Inputs *inputs, bool filled) {
    char path[] = "/tmp/test_reader_XXXXXX", bytes[SIZE];
    int file = mkstemp(path);
    require(file >= 0 && unlink(path) == 0);
    memset(bytes, 'a', sizeof bytes);
    require(!filled || write(file, bytes, SIZE) == SIZE);
    require(futimens(file, (struct timespec[]){{1, 0}, {1, 0}}) == 0);
    if (filled) {
        assert_ok(inputs_add_file(inputs, text_format("/proc/self/fd/%d", file).text, &(Error){0}));
    }
    return file;
}

static void change_file(int file, Change change, const Input *input) {
    if (change == GROWS || change == SHRINKS) {
        require(ftruncate(file, change == GROWS ? 100 * SIZE : BLOCK) == 0);
        return;
    }
    do { /* the clock of file times may take some milliseconds to tick */
        require(pwrite(file, "b", 1, 0) == 1);
        require(change != IS_BACKDATED || futimens(file, (struct timespec[]){{1, 0}, {1, 0}}) == 0);
    } while (change == IS_BACKDATED && input_is_unchanged(input, file));
}

static Status read_the_rest(Reader *reader, Error *error) {
    do {
        TRY(reader_next(reader, error));
    } while (reader->block.length > 0);
    return STATUS_OK;
}

static void every_kind_of_change_is_noticed(void **state) {
    (void)state;
    for (Change change = 0; change < CHANGE_COUNT; change++) {
        Inputs inputs = {0};
        Reader strict, noting;
        Reading reading;
        Error error;
        int file = scratch_file(&inputs, true);
        assert_ok(reader_init(&strict, &inputs, BLOCK, NULL));
        assert_ok(reader_init(&noting, &inputs, BLOCK, NULL));
        noting.readings = &reading;
        assert_ok(reader_next(&strict, &error));
        assert_ok(reader_next(&noting, &error));
        change_file(file, change, inputs.files.data);
        assert_int_equal(reader_next(&strict, &error), STATUS_FAILED);
        assert_string_equal(
            error.message,
            text_format("/proc/self/fd/%d: changed while it was being read", file).text);
        assert_ok(read_the_rest(&noting, &error));
        assert_true(reading.changed && reading.cause == 0);
        assert_int_equal(reading.bytes, change == SHRINKS ? BLOCK : SIZE);
        reader_free(&strict);
        reader_free(&noting);
        inputs_free(&inputs);
        close(file);
    }
}

static void a_vanished_file_is_noted_and_the_ends_of_the_others_are_told(void **state) {
    (void)state;
    Inputs inputs = {0};
    Reader reader;
    Reading readings[3];
    Error error;
    int files[] = {scratch_file(&inputs, true), scratch_file(&inputs, true),
                   scratch_file(&inputs, true)};
    char *last = strchr(inputs.files.data[1].path, 0) - 1;
    *last = 'x';
    assert_ok(reader_init(&reader, &inputs, (size_t)3 * SIZE, NULL));
    reader.readings = readings;
    assert_ok(reader_next(&reader, &error));
    assert_int_equal(reader.file_ends.count, 3);
    assert_memory_equal(reader.file_ends.data,
                        ((uint64_t[]){UINT64_C(8) * SIZE, UINT64_C(8) * SIZE, UINT64_C(16) * SIZE}),
                        3 * sizeof(uint64_t));
    assert_true(readings[1].cause == ENOENT && readings[1].bytes == 0);
    assert_true(readings[2].cause == 0 && !readings[2].changed);
    assert_int_equal(readings[0].checksum, readings[2].checksum);
    reader_free(&reader);
    inputs_free(&inputs);
    close(files[0]);
    close(files[1]);
    close(files[2]);
}

/* What this process has asked the system to read. */
static uint64_t bytes_read(void) {
    char line[64] = "";
    FILE *stream = fopen("/proc/self/io", "re");
    if (stream == NULL) {
        skip();
    }
    require(fgets(line, sizeof line, stream) != NULL);
    fclose(stream);
    return strtoull(line + strlen("rchar:"), NULL, 10);
}

static void holes_are_zeros_and_are_not_read(void **state) {
    (void)state;
    enum { SPARSE = 1 << 25 };
    const off_t places[][3] = {{0, 70000, SPARSE - 1}, {1 << 20, (1 << 20) + 4096, 5 << 22}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Inputs inputs = {0};
        Reader reader;
        Error error;
        char *expected = calloc(SPARSE, 1);
        int file = scratch_file(&inputs, false);
        require(expected != NULL && ftruncate(file, SPARSE) == 0);
        for (size_t k = 0; k < COUNT_OF(places[i]); k++) {
            require(pwrite(file, "x", 1, places[i][k]) == 1);
            expected[places[i][k]] = 'x';
        }
        assert_ok(inputs_add_file(&inputs, text_format("/proc/self/fd/%d", file).text, &error));
        uint64_t before = bytes_read();
        assert_ok(reader_init(&reader, &inputs, 100000, NULL));
        assert_ok(read_the_rest(&reader, &error));
        assert_true(bytes_read() - before < SPARSE / 4);
        assert_int_equal(reader.bytes, SPARSE);
        assert_int_equal(XXH3_64bits_digest(reader.hash), XXH3_64bits(expected, SPARSE));
        reader_free(&reader);
        inputs_free(&inputs);
        free(expected);
        close(file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_change_is_noticed),
        cmocka_unit_test(a_vanished_file_is_noted_and_the_ends_of_the_others_are_told),
        cmocka_unit_test(holes_are_zeros_and_are_not_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
