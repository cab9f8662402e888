#include "model/packing.h"
#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "sim/base/text.h"
#include "sim/files/container/rereader.h"
#include "tests/support/support.h"

/* Chunks start at every bit offset, and take more than one read each. */
enum { D = 600001, CHUNKS = 16 };

/* The chunks that `pattern` names, each of them one of two that differ in their last bit only. */
static Bits sequence_of(const char *pattern) {
    Random random;
    seed_random(&random, 1);
    Bits stem = random_bits(&random, D - 1, 0.5), bits = {0};
    for (size_t i = 0; i < CHUNKS; i++) {
        assert_ok(bits_append(&bits, stem.words, 0, stem.length));
        assert_ok(bits_append_number(&bits, pattern[i] == 'b', 1));
    }
    bits_free(&stem);
    return bits;
}

/* Encodes what was `read` from a file that now holds `found`, and counts the new chunks. */
static uint64_t new_chunks(const char *read, const char *found) {
    Setting setting = setting_make(SCHEME_FIXED, D);
    Bits sequence = sequence_of(read), bytes = sequence_of(found), code = {0}, decoded = {0};
    FILE *file = tmpfile();
    Rereader rereader;
    Encoder encoder;
    Tally tally;
    Error error;
    packing_convert(bytes.words, bits_word_count(bytes.length), simd_best());
    require(file != NULL && fwrite(bytes.words, bytes.length / 8, 1, file) == 1 &&
            fflush(file) == 0);
    assert_ok(rereader_open(&rereader, text_format("/proc/self/fd/%d", fileno(file)).text, &error));
    encoder_init(&encoder, &setting, simd_best(), &code);
    encoder.dictionary.recall = rereader_recall(&rereader);
    assert_ok(gamma_write(&code, sequence.length));
    assert_ok(encoder_feed(&encoder, sequence.words, sequence.length));
    assert_ok(encoder_finish(&encoder, &tally));
    assert_true(dictionary_memory(&encoder.dictionary) < 1000);
    assert_int_equal(rereader.cause, 0);
    assert_ok(decode(&setting, &code, UINT64_MAX, &decoded, &error));
    assert_true(bits_equal(&decoded, &sequence));
    encoder_free(&encoder);
    rereader_free(&rereader);
    fclose(file);
    bits_free(&sequence);
    bits_free(&bytes);
    bits_free(&code);
    bits_free(&decoded);
    return tally.dictionary;
}

static void repeats_are_found_in_the_file(void **state) {
    (void)state;
    assert_int_equal(new_chunks("aaabbabbaaababab", "aaabbabbaaababab"), 2);
}

static void equal_hashes_do_not_make_chunks_equal(void **state) {
    (void)state;
    assert_int_equal(new_chunks("aaaaaaaaaaaaaaaa", "bbbbbbbbbbbbbbbb"), CHUNKS);
}

static void a_file_that_has_changed_does_not_either(void **state) {
    (void)state;
    assert_int_equal(new_chunks("abbbbbbbbbbbbbbb", "bbbbbbbbbbbbbbbb"), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_are_found_in_the_file),
        cmocka_unit_test(equal_hashes_do_not_make_chunks_equal),
        cmocka_unit_test(a_file_that_has_changed_does_not_either),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
