#include "schemes/codec/encoder.h"
#include "tests/support/support.h"

/* Returns the memory in use at the end. */
static size_t count(const Setting *setting, const Bits *bits, bool fingerprints, Tally *tally) {
    Encoder encoder;
    encoder_init(&encoder, setting, simd_best(), NULL);
    encoder.uses_fingerprints = fingerprints;
    assert_ok(encoder_feed(&encoder, bits->words, bits->length));
    size_t memory = encoder_memory(&encoder);
    assert_ok(encoder_finish(&encoder, tally));
    encoder_free(&encoder);
    return memory;
}

static Tally agreed_tally(Setting setting, const Bits *bits) {
    Tally exact, named;
    count(&setting, bits, false, &exact);
    count(&setting, bits, true, &named);
    assert_memory_equal(&named, &exact, sizeof exact);
    return exact;
}

/* The long chunks here are absorbed in pieces that start at a different place each time. */
static void fingerprints_give_the_exact_tally(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int round = 0; round < 6; round++) {
        uint64_t length = round % 2 ? 8 * between(&random, 20000, 70000) : 1 << 19;
        Bits symbol = random_bits(&random, length, round < 3 ? 0.5 : 0.9), bits = {0};
        for (int copy = 0; copy < 7; copy++) {
            assert_ok(bits_append(&bits, symbol.words, 0, length - 32));
            assert_ok(bits_append_number(&bits, 0, 32));
        }
        /* One copy differs in a single bit, far from its end. */
        bits.words[(3 * length + 5000) / 64] ^= 1;
        assert_int_equal(agreed_tally(setting_make(SCHEME_FIXED, length), &bits).dictionary, 2);
        assert_true(agreed_tally(setting_make(SCHEME_VARIABLE, 32), &bits).dictionary < 7);
        agreed_tally(setting_make(SCHEME_FIXED, between(&random, 120, 136)), &bits);
        agreed_tally(setting_make(SCHEME_FIXED, between(&random, 130000, 400000)), &bits);
        for (uint64_t M = 6; M <= 21; M += 3) {
            agreed_tally(setting_make(SCHEME_MULTI, M), &bits);
            agreed_tally(gear_setting(SCHEME_MULTI, M - 2, 0), &bits);
            agreed_tally(gear_setting(SCHEME_VARIABLE, M, length), &bits);
        }
        bits_free(&symbol);
        bits_free(&bits);
    }
}

static void chunks_that_differ_only_in_trailing_zeros_are_distinct(void **state) {
    (void)state;
    Bits zeros = {0};
    for (int i = 0; i < 399; i++) {
        assert_ok(bits_append_number(&zeros, 0, 1));
    }
    assert_int_equal(agreed_tally(setting_make(SCHEME_FIXED, 200), &zeros).dictionary, 2);
    bits_free(&zeros);
}

static void a_chunk_that_never_ends_is_not_kept(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_VARIABLE, 8);
    Bits ones = {0};
    Tally tally;
    while (ones.length < 1 << 24) {
        assert_ok(bits_append_number(&ones, UINT64_MAX, 64));
    }
    assert_true(count(&setting, &ones, false, &tally) >= ones.length / 8);
    assert_true(count(&setting, &ones, true, &tally) < ones.length / 8 / 32);
    assert_int_equal(tally.chunks, 1);
    assert_int_equal(tally.new_chunks, ones.length);
    bits_free(&ones);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fingerprints_give_the_exact_tally),
        cmocka_unit_test(chunks_that_differ_only_in_trailing_zeros_are_distinct),
        cmocka_unit_test(a_chunk_that_never_ends_is_not_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
