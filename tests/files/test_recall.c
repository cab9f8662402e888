/* The encoder when it keeps long chunks in a file, and long runs of them out of memory. */
#include "model/packing.h"
#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "sim/files/container/bit_file.h"
#include "tests/support/support.h"
#include "tests/support/unregistered.h"

#include <unistd.h>

/* Chunks start at every bit offset. */
enum { D = 6001, CHUNKS = 16 };

/* The chunks that `pattern` names, which differ in their last 8 bits only. */
static Bits sequence_of(const char *pattern) {
    Random random;
    seed_random(&random, 1);
    Bits stem = random_bits(&random, D - 8, 0.5), bits = {0};
    for (size_t i = 0; i < CHUNKS; i++) {
        assert_ok(bits_append(&bits, stem.words, 0, stem.length));
        assert_ok(bits_append_number(&bits, (unsigned char)pattern[i], 8));
    }
    bits_free(&stem);
    return bits;
}

/* An input that holds these whole bytes. It spoils them. */
static BitFile file_of(Bits *bits, Error *error) {
    FILE *stream = tmpfile();
    BitFile file;
    packing_convert(bits->words, bits_word_count(bits->length), simd_best());
    require(stream != NULL && fwrite(bits->words, bits->length / 8, 1, stream) == 1 &&
            fflush(stream) == 0);
    rewind(stream);
    assert_ok(bit_file_open(&file, dup(fileno(stream)), "input", bits->length / 8, error));
    fclose(stream);
    return file;
}

typedef struct {
    Bits code, taken;
    Tally tally;
    size_t memory;
    bool saw_change;
} Outcome;

static Status take_code(void *context) {
    Outcome *outcome = context;
    TRY(bits_append(&outcome->taken, outcome->code.words, 0, outcome->code.length));
    outcome->code.length = 0;
    return STATUS_OK;
}

/* Leaves the code in `taken`, which the caller frees. */
static Status encode_with(const Setting *setting, const Bits *sequence, BitFile *file,
                          uint64_t held_bits, Outcome *outcome) {
    Encoder encoder;
    *outcome = (Outcome){0};
    encoder_init(&encoder, setting, simd_best(), &outcome->code);
    encoder.dictionary.recall = (Recall){.read = bit_file_read,
                                         .keep = file->path == NULL ? bit_file_append : NULL,
                                         .context = file,
                                         .from_bits = 400};
    encoder.writer.overflow = (Overflow){held_bits, take_code, outcome};
    assert_ok(gamma_write(&outcome->code, sequence->length));
    Status status = encoder_feed(&encoder, sequence->words, sequence->length);
    outcome->memory = encoder_memory(&encoder);
    status = status == STATUS_OK ? encoder_finish(&encoder, &outcome->tally) : status;
    outcome->saw_change = encoder.dictionary.saw_change;
    assert_ok(take_code(outcome));
    bits_free(&outcome->code);
    encoder_free(&encoder);
    bit_file_free(file);
    return status;
}

/* Encodes what was `read` from a file that now holds `found`. Returns the number of new chunks, or
 * 0 if the encoder saw the change. */
static uint64_t new_chunks(const Coder *coder, const char *read, const char *found) {
    Setting setting = setting_make(SCHEME_FIXED, D);
    Bits sequence = sequence_of(read), bytes = sequence_of(found), decoded = {0};
    Outcome outcome;
    Error error;
    BitFile file = file_of(&bytes, &error);
    setting.coder = coder;
    Status status = encode_with(&setting, &sequence, &file, D, &outcome);
    assert_int_equal(status, outcome.saw_change ? STATUS_FAILED : STATUS_OK);
    if (status == STATUS_OK) {
        assert_ok(decode(&setting, &outcome.taken, UINT64_MAX, &decoded, &error));
        assert_true(bits_equal(&decoded, &sequence));
    }
    bits_free(&sequence);
    bits_free(&bytes);
    bits_free(&outcome.taken);
    bits_free(&decoded);
    return outcome.tally.dictionary;
}

static void repeats_are_found_in_the_file(void **state) {
    (void)state;
    assert_int_equal(new_chunks(&coder_single, "aaabbabbaaababab", "aaabbabbaaababab"), 2);
}

static void equal_hashes_do_not_make_chunks_equal(void **state) {
    (void)state;
    assert_int_equal(new_chunks(&coder_single, "aaaaaaaaaaaaaaaa", "bbbbbbbbbbbbbbbb"), CHUNKS);
}

static void a_file_that_has_changed_does_not_either(void **state) {
    (void)state;
    assert_int_equal(new_chunks(&coder_single, "abbbbbbbbbbbbbbb", "bbbbbbbbbbbbbbbb"), 2);
}

static void a_run_that_is_read_again_must_be_what_it_was(void **state) {
    (void)state;
    assert_int_equal(new_chunks(&coder_multi, "abcdefghijklmnop", "abcdefghijklmnop"), CHUNKS);
    assert_int_equal(new_chunks(&coder_multi, "abcdefghijklmnop", "abcdefghiXklmnop"), 0);
}

static void check_same_code(const Setting *setting, const Bits *sequence, Random *random) {
    Bits plain = {0}, bytes = {0};
    Error error;
    assert_ok(encode(setting, sequence, SIMD_PORTABLE, &plain));
    assert_ok(bits_append(&bytes, sequence->words, 0, sequence->length));
    BitFile files[] = {file_of(&bytes, &error), bit_file_temporary(&error)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Outcome outcome;
        assert_ok(encode_with(setting, sequence, &files[i], between(random, 1, 9000), &outcome));
        assert_true(bits_equal(&outcome.taken, &plain));
        assert_int_equal(tally_bits(&outcome.tally), plain.length);
        bits_free(&outcome.taken);
    }
    bits_free(&plain);
    bits_free(&bytes);
}

static void the_code_is_the_same_wherever_the_chunks_are_kept(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int round = 0; round < 20; round++) {
        Bits noise = random_bits(&random, 200000, 0.5), sequence = {0};
        for (int piece = 0; piece < 20; piece++) {
            assert_ok(bits_append(&sequence, noise.words, 8 * between(&random, 0, 20000),
                                  8 * between(&random, 1, 5000)));
        }
        Setting looks_ahead = setting_start(&unregistered_chunker, &coder_multi);
        looks_ahead.values[0] = between(&random, 50, 600);
        assert_ok(setting_complete(&looks_ahead, &(Error){""}));
        const Setting settings[] = {looks_ahead, gear_setting(SCHEME_VARIABLE, 6, 0),
                                    gear_setting(SCHEME_MULTI, between(&random, 2, 8), 0),
                                    setting_make(SCHEME_MULTI, between(&random, 5, 10))};
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            check_same_code(&settings[i], &sequence, &random);
        }
        bits_free(&noise);
        bits_free(&sequence);
    }
}

static void a_long_run_of_new_chunks_is_not_held(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    Setting setting = gear_setting(SCHEME_MULTI, 11, 0);
    Bits sequence = random_bits(&random, 1 << 23, 0.5), bytes = {0};
    Outcome outcome;
    assert_ok(bits_append(&bytes, sequence.words, 0, sequence.length));
    BitFile file = file_of(&bytes, &(Error){""});
    assert_ok(encode_with(&setting, &sequence, &file, 1 << 16, &outcome));
    assert_true(outcome.memory < sequence.length / 8 / 10);
    bits_free(&outcome.taken);
    bits_free(&sequence);
    bits_free(&bytes);
}

static void a_temporary_string_reads_the_same_in_memory_and_in_its_file(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    Bits noise = random_bits(&random, 1 << 20, 0.5), plain = {0}, piece = {0};
    BitFile file = bit_file_temporary(&(Error){""});
    while (plain.length / 8 < BIT_FILE_MEMORY_BYTES + (1 << 21)) {
        uint64_t position = between(&random, 0, 1 << 19), length = between(&random, 1, 1 << 19);
        assert_ok(bits_append(&plain, noise.words, position, length));
        assert_ok(bit_file_append(&file, noise.words, position, length));
        assert_int_equal(bit_file_length(&file), plain.length);
        uint64_t start = (plain.length - between(&random, 1, min_u64(plain.length, 1 << 22))) / 8;
        length = between(&random, 1, plain.length - 8 * start);
        assert_ok(bit_file_read(&file, 8 * start, length, &piece));
        assert_int_equal(piece.length, length);
        assert_true(bits_match(piece.words, 0, plain.words, 8 * start, length));
    }
    assert_true(file.stored / 8 > BIT_FILE_MEMORY_BYTES);
    bit_file_free(&file);
    bits_free(&noise);
    bits_free(&plain);
    bits_free(&piece);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_are_found_in_the_file),
        cmocka_unit_test(equal_hashes_do_not_make_chunks_equal),
        cmocka_unit_test(a_file_that_has_changed_does_not_either),
        cmocka_unit_test(a_run_that_is_read_again_must_be_what_it_was),
        cmocka_unit_test(the_code_is_the_same_wherever_the_chunks_are_kept),
        cmocka_unit_test(a_long_run_of_new_chunks_is_not_held),
        cmocka_unit_test(a_temporary_string_reads_the_same_in_memory_and_in_its_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
