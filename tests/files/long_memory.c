/* 4 GiB of random bytes at 8 KiB chunks, within 200 MiB of private memory. It needs 13 GiB of disk.
 */
#include "sim/files/container/container.h"
#include "tests/support/support.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIZE (UINT64_C(1) << 32)

enum { MOST_MEMORY = 200 << 20, PIECE_WORDS = 1 << 15 };

static const ContainerOptions options = {.threads = 2, .quiet = true};

/* Returns the checksum. */
static uint64_t write_noise(FILE *stream) {
    static uint64_t words[PIECE_WORDS + BITS_SLACK];
    Packer packer;
    Random random;
    seed_random(&random, 1);
    assert_ok(packer_init(&packer, (ByteSink){.stream = stream, .name = "noise"}, &(Error){""}));
    while (packer_position(&packer) < 8 * SIZE) {
        for (size_t i = 0; i < PIECE_WORDS; i++) {
            words[i] = random_next(&random);
        }
        assert_ok(packer_add(&packer, words, 0, UINT64_C(64) * PIECE_WORDS));
    }
    assert_ok(packer_flush(&packer));
    uint64_t checksum = XXH3_64bits_digest(packer.hash);
    packer_free(&packer);
    return checksum;
}

/* Opens the file again from its start, or a pipe that a child fills from it. */
static FILE *reopen(FILE *file, bool as_pipe) {
    Text path = text_format("/proc/self/fd/%d", fileno(file));
    int ends[2];
    require(fflush(file) == 0);
    if (!as_pipe) {
        return fopen(path.text, "rbe");
    }
    require(pipe(ends) == 0);
    if (fork() == 0) {
        close(ends[0]);
        dup2(ends[1], STDOUT_FILENO);
        execlp("cat", "cat", path.text, NULL);
        _exit(1);
    }
    close(ends[1]);
    return fdopen(ends[0], "rb");
}

static void check_round_trip(FILE *noise, uint64_t checksum, Setting setting, bool as_pipe) {
    FILE *in = reopen(noise, as_pipe), *out = tmpfile();
    Inputs inputs = {0};
    Container container;
    Error error;
    require(in != NULL && out != NULL);
    assert_ok(inputs_add_file(&inputs, text_format("/proc/self/fd/%d", fileno(in)).text, &error));
    assert_ok(container_write(&setting, &inputs, (ByteSink){.stream = out, .name = "out"}, options,
                              &error));
    fclose(in);
    require((in = reopen(out, as_pipe)) != NULL);
    assert_ok(container_read(&container, in, "out", options, &error));
    assert_true(container.size > SIZE && container.bytes == SIZE && container.checksum == checksum);
    assert_ok(container_extract(&container, (ByteSink){0}, UINT64_MAX, &error));
    container_free(&container);
    inputs_free(&inputs);
    fclose(in);
    fclose(out);
    while (wait(NULL) > 0) {
    }
}

static void every_scheme_encodes_and_decodes_files_and_pipes(void **state) {
    (void)state;
    const Setting settings[] = {setting_make(SCHEME_FIXED, 65536),
                                gear_setting(SCHEME_VARIABLE, 13, 0),
                                gear_setting(SCHEME_MULTI, 13, 0),
                                setting_make(SCHEME_VARIABLE, 15), setting_make(SCHEME_MULTI, 15)};
    FILE *noise = tmpfile();
    require(noise != NULL);
    uint64_t checksum = write_noise(noise);
    require(setrlimit(RLIMIT_DATA, &(struct rlimit){MOST_MEMORY, MOST_MEMORY}) == 0);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        check_round_trip(noise, checksum, settings[i], false);
        check_round_trip(noise, checksum, settings[i], true);
    }
    fclose(noise);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scheme_encodes_and_decodes_files_and_pipes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
