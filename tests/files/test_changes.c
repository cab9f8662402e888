/* Files that change under encode and decode, at the first write to the output; and a full disk. */
#include "sim/files/container/container.h"
#include "tests/support/support.h"

#include <sys/mman.h>
#include <unistd.h>

enum { SIZE = 9 << 20, LATE = SIZE - 100000 };

typedef enum { NONE, GROW, SHRINK, REWRITE, REWRITE_UNSEEN } Change;

typedef struct {
    FILE *file;
    Text path;
    char *mapped;
    Change change;
    FILE *output;
    bool has_output;
} Victim;

static ssize_t write_and_change(void *context, const char *bytes, size_t size) {
    Victim *victim = context;
    int file = fileno(victim->file);
    if (!victim->has_output) {
        if (victim->change == GROW || victim->change == SHRINK) {
            require(ftruncate(file, victim->change == GROW ? SIZE + 1 : LATE) == 0);
        } else if (victim->change == REWRITE) {
            require(pwrite(file, "changed", 7, LATE) == 7 && futimens(file, NULL) == 0);
        } else if (victim->change == REWRITE_UNSEEN) {
            victim->mapped[LATE] ^= 1;
        }
    }
    victim->has_output = true;
    return (ssize_t)fwrite(bytes, 1, size, victim->output);
}

/* A write to a page that is mapped and already dirty leaves the file's times alone. */
static void victim_make(Victim *victim, const Bits *noise, Change change) {
    *victim = (Victim){.file = tmpfile(), .change = change, .output = tmpfile()};
    require(victim->file != NULL && victim->output != NULL);
    int file = fileno(victim->file);
    require(write(file, noise->words, SIZE) == SIZE);
    victim->path = text_format("/proc/self/fd/%d", file);
    victim->mapped = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    require(victim->mapped != MAP_FAILED);
    victim->mapped[LATE] = 0;
    require(futimens(file, (struct timespec[2]){{1, 0}, {1, 0}}) == 0);
}

static void victim_free(Victim *victim) {
    munmap(victim->mapped, SIZE);
    fclose(victim->file);
    fclose(victim->output);
}

static Status encode_victim(Victim *victim, Setting setting, ContainerOptions options) {
    Inputs inputs = {0};
    Error error = {""};
    FILE *stream = fopencookie(victim, "wb", (cookie_io_functions_t){.write = write_and_change});
    require(stream != NULL && setvbuf(stream, NULL, _IONBF, 0) == 0);
    assert_ok(inputs_add_file(&inputs, victim->path.text, &error));
    options.quiet = true;
    Status status = container_write(&setting, &inputs, (ByteSink){.stream = stream, .name = "out"},
                                    options, &error);
    if (status != STATUS_OK) {
        assert_int_equal(status, STATUS_FAILED);
        assert_string_equal(
            error.message,
            text_format("%s: changed while it was being read", victim->path.text).text);
    }
    fclose(stream);
    inputs_free(&inputs);
    return status;
}

/* Cuts the container to `size` bytes, unless that is 0, once it has been checked. */
static Status decode_output(const Victim *victim, off_t size, Error *error) {
    Container container;
    rewind(victim->output);
    assert_ok(container_read(&container, victim->output, "out", (ContainerOptions){.quiet = true},
                             error));
    require(size == 0 || ftruncate(fileno(victim->output), size) == 0);
    Status status = container_extract(&container, (ByteSink){0}, UINT64_MAX, error);
    container_free(&container);
    return status;
}

static int make_noise(void **state) {
    static Bits noise;
    Random random;
    seed_random(&random, 1);
    while (noise.length / 8 < SIZE) {
        assert_ok(bits_append_number(&noise, between(&random, 0, UINT32_MAX), 32));
    }
    *state = &noise;
    return 0;
}

static int free_noise(void **state) {
    bits_free(*state);
    return 0;
}

/* Multi-chunk writes nothing until it has read everything once, and then reads it again. */
static void a_change_is_named_in_either_reading(void **state) {
    for (Change change = NONE; change <= REWRITE; change++) {
        for (SchemeId id = SCHEME_VARIABLE; id <= SCHEME_MULTI; id++) {
            Victim victim;
            victim_make(&victim, *state, change);
            Status status = encode_victim(&victim, gear_setting(id, 13, 0),
                                          (ContainerOptions){.threads = 1 + change % 2});
            assert_int_equal(status, change == NONE ? STATUS_OK : STATUS_FAILED);
            victim_free(&victim);
        }
    }
}

static void a_change_that_leaves_no_trace_spoils_no_container(void **state) {
    Victim victim;
    ContainerOptions options = {.threads = 1};
    victim_make(&victim, *state, REWRITE_UNSEEN);
    assert_int_equal(encode_victim(&victim, gear_setting(SCHEME_MULTI, 13, 0), options),
                     STATUS_FAILED);
    victim_free(&victim);
    victim_make(&victim, *state, REWRITE_UNSEEN);
    assert_true(encode_victim(&victim, gear_setting(SCHEME_VARIABLE, 13, 0), options) !=
                    STATUS_OK ||
                decode_output(&victim, 0, &(Error){""}) == STATUS_OK);
    victim_free(&victim);
}

static void a_stream_gets_nothing_while_the_input_is_still_needed(void **state) {
    Victim victim;
    victim_make(&victim, *state, SHRINK);
    assert_ok(encode_victim(&victim, gear_setting(SCHEME_MULTI, 13, 0),
                            (ContainerOptions){.threads = 2, .is_final = true}));
    assert_ok(decode_output(&victim, 0, &(Error){""}));
    victim_free(&victim);
}

static void a_container_that_shrinks_under_decode_is_named(void **state) {
    Victim victim;
    Error error;
    victim_make(&victim, *state, NONE);
    assert_ok(encode_victim(&victim, setting_make(SCHEME_FIXED, 512), (ContainerOptions){0}));
    assert_int_equal(decode_output(&victim, LATE, &error), STATUS_FAILED);
    assert_string_equal(error.message, "out: changed while it was being read");
    victim_free(&victim);
}

static void only_what_is_not_a_hole_needs_room(void **state) {
    enum { DATA = 1 << 20 };
    Victim victim;
    Container container;
    Error error;
    victim_make(&victim, *state, NONE);
    require(ftruncate(fileno(victim.file), DATA) == 0 && ftruncate(fileno(victim.file), SIZE) == 0);
    assert_ok(encode_victim(&victim, gear_setting(SCHEME_MULTI, 13, 0), (ContainerOptions){0}));
    rewind(victim.output);
    assert_ok(container_read(&container, victim.output, "in", (ContainerOptions){0}, &error));
    FILE *stream = tmpfile();
    ByteSink sink = {.stream = stream, .name = "out"};
    require(stream != NULL);
    assert_int_equal(container_extract(&container, sink, DATA - 1, &error), STATUS_FAILED);
    assert_non_null(strstr(error.message, "out: needs more than the "));
    assert_int_equal(ftello(stream), 0);
    assert_ok(container_extract(&container, sink, DATA, &error));
    assert_int_equal(ftello(stream), SIZE);
    container_free(&container);
    fclose(stream);
    victim_free(&victim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_is_named_in_either_reading),
        cmocka_unit_test(a_change_that_leaves_no_trace_spoils_no_container),
        cmocka_unit_test(a_stream_gets_nothing_while_the_input_is_still_needed),
        cmocka_unit_test(a_container_that_shrinks_under_decode_is_named),
        cmocka_unit_test(only_what_is_not_a_hole_needs_room),
    };
    return cmocka_run_group_tests(tests, make_noise, free_noise);
}
