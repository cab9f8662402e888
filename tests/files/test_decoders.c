/* The decoder's twins: on a code that is all at hand, through a window, and into an expansion. */
#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "tests/support/support.h"

enum { MOST_BITS = 1 << 22 };

static Status read_part(void *code, uint64_t start, uint64_t length, Bits *out) {
    require(start % 64 == 0 && start + length <= ((const Bits *)code)->length);
    out->length = 0;
    return bits_append(out, ((const Bits *)code)->words, start, length);
}

static Code windowed(const Bits *code, uint64_t read_ahead) {
    return (Code){.window = {.source = read_part, .context = (void *)code},
                  .length = code->length,
                  .read_ahead = read_ahead,
                  .most_bytes = INFINITY};
}

static Status append(void *bits, const uint64_t *words, uint64_t position, uint64_t length) {
    return bits_append(bits, words, position, length);
}

static Status expand(const Setting *setting, Code code, uint64_t length, unsigned threads,
                     Bits *out) {
    Expansion expansion;
    Status status = expansion_init(&expansion, length, 64, INFINITY);
    if (status == STATUS_OK) {
        status = decode_to_expansion(setting, code, &expansion, threads, append, out);
    }
    expansion_free(&expansion);
    return status;
}

/* Returns whether the code is valid. */
static bool check_twins(const Setting *setting, const Bits *bits, uint64_t read_ahead) {
    Code code = windowed(bits, read_ahead);
    Bits plain = {0}, through_window = {0}, expanded = {0};
    Error expected = {""}, error = {""};
    uint64_t length = 0;
    if (decode_length(code, &length, &error) != STATUS_OK || length > MOST_BITS) {
        return false;
    }
    Status status = decode(setting, bits, MOST_BITS, &plain, &expected);
    assert_int_equal(decode_to(setting, code, NULL, NULL, &error), status);
    assert_int_equal(decode_to(setting, code, append, &through_window, &error), status);
    assert_string_equal(error.message, expected.message);
    assert_true(bits_equal(&through_window, &plain));
    for (unsigned threads = 1; threads <= 2; threads++) {
        expanded.length = 0;
        assert_int_equal(expand(setting, code, length, threads, &expanded), status);
        assert_true(status != STATUS_OK || bits_equal(&expanded, &plain));
    }
    bits_free(&plain);
    bits_free(&through_window);
    bits_free(&expanded);
    return status == STATUS_OK;
}

/* Pieces of some noise, of itself and of zeros, which start at multiples of `unit`. */
static Bits draw_sequence(Random *random, uint64_t longest, uint64_t unit) {
    Bits noise = random_bits(random, 2 * longest, 0.5), zeros = random_bits(random, longest, 0);
    Bits sequence = {0}, piece = {0};
    for (int i = 0; i < 12; i++) {
        uint64_t kind = i > 0 ? between(random, 0, 3) : 0;
        const Bits *from = kind < 2 ? &noise : kind == 2 ? &zeros : &sequence;
        uint64_t start = unit * between(random, 0, from->length / unit - 1);
        uint64_t most = min_u64(longest, from->length - start) / unit;
        piece.length = 0;
        assert_ok(bits_append(&piece, from->words, start, unit * between(random, 1, most)));
        for (uint64_t copies = kind == 3 ? between(random, 1, 5) : 1; copies > 0; copies--) {
            assert_ok(bits_append(&sequence, piece.words, 0, piece.length));
        }
    }
    bits_free(&noise);
    bits_free(&zeros);
    bits_free(&piece);
    return sequence;
}

static void check_setting(const Setting *setting, Random *random, uint64_t unit) {
    uint64_t longest = 8 * (uint64_t)fmin(fmax(setting->mean_length, 500), 4000);
    Bits sequence = draw_sequence(random, longest, unit), code = {0};
    assert_ok(encode(setting, &sequence, simd_best(), &code));
    assert_true(check_twins(setting, &code, 0));
    assert_true(check_twins(setting, &code, between(random, 1, 30000)));
    for (int damage = 0; damage < 3; damage++) {
        uint64_t bit = between(random, 0, code.length - 1);
        code.words[bit / 64] ^= UINT64_C(1) << bit % 64;
        check_twins(setting, &code, between(random, 0, 3000));
        code.words[bit / 64] ^= UINT64_C(1) << bit % 64;
    }
    assert_ok(bits_append_number(&code, between(random, 0, 1), 1));
    assert_false(check_twins(setting, &code, 100));
    code.length -= between(random, 2, 9);
    assert_false(check_twins(setting, &code, 100));
    bits_free(&sequence);
    bits_free(&code);
}

static void they_agree_for_every_chunker_and_coder(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        size_t tried = 0;
        for (const Coder *const *coder = coders; *coder != NULL; coder++) {
            for (uint64_t bits = 8; bits <= 8192 && (*coder)->read != NULL; bits *= 4) {
                Setting setting = setting_start(*chunker, *coder);
                setting.values[0] = chunker_main_for_length(*chunker, bits);
                if (setting_complete(&setting, &(Error){""}) == STATUS_OK) {
                    check_setting(&setting, &random, 1);
                    check_setting(&setting, &random, 8);
                    tried++;
                }
            }
        }
        assert_true(tried > 0);
    }
}

static void a_match_of_many_pieces_may_overlap_itself(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (uint64_t period = 1; period < 20000; period = 3 * period + 1) {
        Setting setting = setting_start(&chunker_fixed, &coder_multi);
        setting.values[0] = period % 2 ? 24 : 23;
        assert_ok(setting_complete(&setting, &(Error){""}));
        Bits noise = random_bits(&random, period * setting.period, 0.5), sequence = {0}, code = {0};
        while (sequence.length < 1000000) {
            assert_ok(bits_append(&sequence, noise.words, 0, noise.length));
        }
        assert_ok(encode(&setting, &sequence, simd_best(), &code));
        assert_true(check_twins(&setting, &code, 1000));
        bits_free(&noise);
        bits_free(&sequence);
        bits_free(&code);
    }
}

static void each_keeps_to_the_memory_that_it_is_allowed(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    Setting setting = setting_make(SCHEME_FIXED, 40);
    Bits sequence = random_bits(&random, 400000, 0.5), bits = {0}, out = {0};
    Expansion expansion;
    assert_ok(encode(&setting, &sequence, simd_best(), &bits));
    Code code = windowed(&bits, 1000);
    code.most_bytes = 120000; /* half of what 10000 entries need */
    assert_int_equal(decode_to(&setting, code, NULL, NULL, &(Error){""}), STATUS_NO_MEMORY);
    assert_ok(expansion_init(&expansion, sequence.length, 40, code.most_bytes));
    assert_int_equal(decode_to_expansion(&setting, code, &expansion, 2, append, &out),
                     STATUS_NO_MEMORY);
    expansion_free(&expansion);
    bits_free(&sequence);
    bits_free(&bits);
    bits_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_agree_for_every_chunker_and_coder),
        cmocka_unit_test(a_match_of_many_pieces_may_overlap_itself),
        cmocka_unit_test(each_keeps_to_the_memory_that_it_is_allowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
