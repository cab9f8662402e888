#include "model/packing.h"
#include "sim/base/files.h"
#include "sim/files/container/container.h"
#include "tests/support/support.h"

#include <endian.h>

static Bytes load(const char *path) {
    Bytes bytes = {0};
    Error error;
    assert_ok(file_read(path, 1 << 20, &bytes, &error));
    return bytes;
}

/* The caller frees `decoded->data`. */
static Status open_bytes(char *data, size_t size, Bytes *decoded, Error *error) {
    Container container;
    FILE *in = fmemopen(data, size, "rb"), *out = open_memstream(&decoded->data, &decoded->count);
    require(in != NULL && out != NULL);
    Status status =
        container_read(&container, in, "sample", (ContainerOptions){.quiet = true}, error);
    if (status == STATUS_OK) {
        status = container_extract(&container, (ByteSink){.stream = out, .name = "memory"},
                                   UINT64_MAX, error);
    }
    container_free(&container);
    fclose(in);
    fclose(out);
    return status;
}

/* Returns how much was written before the refusal. */
static size_t assert_refused(char *data, size_t size, const char *message) {
    Bytes decoded = {0};
    Error error;
    assert_int_equal(open_bytes(data, size, &decoded, &error), STATUS_BAD_INPUT);
    if (strstr(error.message, message) == NULL) {
        fail_msg("'%s' lacks '%s'", error.message, message);
    }
    free(decoded.data);
    return decoded.count;
}

static const char *const samples[] = {"tests/data/container_v1.dup", "tests/data/container_v2.dup"};

static void check_sample(const char *path) {
    Bytes file = load(path), decoded = {0};
    Bytes original = load("tests/data/container_v1.txt");
    Error error;
    assert_ok(open_bytes(file.data, file.count, &decoded, &error));
    assert_int_equal(decoded.count, original.count);
    assert_memory_equal(decoded.data, original.data, original.count);
    free(file.data);
    free(decoded.data);
    free(original.data);
}

static void the_sample_of_each_version_opens(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        check_sample(samples[i]);
    }
}

static void check_damage(const char *path) {
    Bytes file = load(path);
    for (size_t size = 1; size < file.count; size++) {
        assert_int_equal(assert_refused(file.data, size, "sample: byte "), 0);
    }
    assert_int_equal(assert_refused(file.data, file.count + 1, "sample: byte "), 0);
    for (size_t bit = 0; bit < 8 * file.count; bit++) {
        unsigned char *byte = (unsigned char *)file.data + bit / 8, kept = *byte;
        *byte = (unsigned char)(kept ^ 1U << bit % 8);
        assert_int_equal(assert_refused(file.data, file.count, "sample: byte "), 0);
        *byte = kept;
    }
    free(file.data);
}

static void every_truncation_and_every_flipped_bit_is_refused(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        check_damage(samples[i]);
    }
}

/* Frees the file. */
static void assert_lie_refused(Bytes file, const char *message) {
    uint64_t checksum = htobe64(XXH3_64bits(file.data, file.count - 8));
    memcpy(file.data + file.count - 8, &checksum, 8);
    assert_refused(file.data, file.count, message);
    free(file.data);
}

static void a_text_that_is_no_setting_is_refused(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"fixes multi D=24", "byte 8: this program has no chunker 'fixes'"},
        {"fixed multo D=24", "byte 8: this program has no coder 'multo'"},
        {"fixed multi M=24", "byte 8: unknown parameter 'M'"},
        {"fixed multi D=2x", "byte 8: the value of D is not a number"},
        {"fixed multi D 24", "byte 8: the value of D is not a number"},
        {"fixed multi D=00", "byte 8: needs a value for D"},
        {"zeros multi M=63", "byte 8: M = 63 is outside 1..62"},
        {"fixed multi D=-4", "byte 8: not the text of a setting"},
        {"fixed_multi_D=24", "byte 8: not the text of a setting"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytes file = load(samples[1]);
        assert_memory_equal(file.data + 4, "\0\2\0\20fixed multi D=24", 20);
        memcpy(file.data + 8, cases[i][0], 16);
        assert_lie_refused(file, cases[i][1]);
    }
}

static void lies_under_a_right_checksum_are_refused(void **state) {
    (void)state;
    const struct {
        long at; /* from the end if negative */
        unsigned char flips;
        const char *message;
    } cases[] = {
        {5, 2, "byte 4: format version 3"},
        {5, 1, "byte 4: format version 0"},
        {6, 1, "byte 6: unknown scheme 3"},
        {7, 2, "byte 7: the scheme multi has no anchor 0"},
        {7, 3, "byte 16: a longest chunk"},
        {8, 128, "byte 8: M = "},
        {16, 128, "byte 16: a longest chunk"},
        {23, 1, "byte 16: a longest chunk"},
        {24, 128, "payload bit "},
        {25, 16, "payload bit "},
        {-25, 1, "the padding is not zero"},
        {-24, 128, "the trailer does not fit"},
        {-16, 1, "the decoded data fail this checksum"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytes file = load("tests/data/container_v1.dup");
        char *byte = file.data + (cases[i].at < 0 ? file.count : 0) + cases[i].at;
        *byte = (char)(*byte ^ cases[i].flips);
        assert_lie_refused(file, cases[i].message);
    }
}

static void bytes_become_bits_from_the_most_significant_on(void **state) {
    (void)state;
    unsigned char bytes[256];
    Bits expected = {0};
    for (unsigned i = 0; i < sizeof bytes; i++) {
        bytes[i] = (unsigned char)(i * 37 + 1);
        assert_ok(bits_append_number(&expected, bytes[i], 8));
        assert_int_equal(bits_byte(expected.words, UINT64_C(8) * i), bytes[i]);
    }
    for (size_t count = 0; count <= sizeof bytes / 8; count++) {
        for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
            uint64_t words[sizeof bytes / 8];
            memcpy(words, bytes, sizeof bytes);
            packing_convert(words, count, simd);
            assert_memory_equal(words, expected.words, 8 * count);
            packing_convert(words, count, simd);
            assert_memory_equal(words, bytes, sizeof bytes);
        }
    }
    bits_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sample_of_each_version_opens),
        cmocka_unit_test(every_truncation_and_every_flipped_bit_is_refused),
        cmocka_unit_test(a_text_that_is_no_setting_is_refused),
        cmocka_unit_test(lies_under_a_right_checksum_are_refused),
        cmocka_unit_test(bytes_become_bits_from_the_most_significant_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
