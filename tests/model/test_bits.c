#include "tests/support/support.h"

static void append_agrees_with_copying_bit_by_bit(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    Bits from = random_bits(&random, 400, 0.5);
    for (int i = 0; i < 2000; i++) {
        Bits fast = {0}, plain = {0};
        for (int piece = 0; piece < 3; piece++) {
            uint64_t start = between(&random, 0, 199), count = between(&random, 0, 200);
            assert_ok(bits_append(&fast, from.words, start, count));
            for (uint64_t at = start; at < start + count; at++) {
                assert_ok(bits_append_number(&plain, bits_get(from.words, at), 1));
            }
        }
        assert_true(bits_equal(&fast, &plain));
        bits_free(&fast);
        bits_free(&plain);
    }
    bits_free(&from);
}

static void a_match_looks_at_every_bit_of_its_range_and_no_other(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    Bits a = random_bits(&random, 900, 0.5);
    for (uint64_t count = 0; count <= 700; count++) {
        uint64_t a_at = between(&random, 0, 127), b_at = between(&random, 0, 127);
        Bits b = random_bits(&random, b_at, 0.5);
        assert_ok(bits_append(&b, a.words, a_at, count + 70));
        for (uint64_t at = 0; at < b.length; at++) {
            b.words[at / 64] ^= UINT64_C(1) << at % 64;
            require(bits_match(a.words, a_at, b.words, b_at, count) ==
                    (at < b_at || at >= b_at + count));
            b.words[at / 64] ^= UINT64_C(1) << at % 64;
        }
        bits_free(&b);
    }
    bits_free(&a);
}

static void numbers_are_written_most_significant_bit_first(void **state) {
    (void)state;
    Bits bits = {0}, expected = bits_from("00110 1000000000000000000000000000000000000000"
                                          "000000000000000000000011");
    assert_ok(bits_append_number(&bits, 6, 5));
    assert_ok(bits_append_number(&bits, 1, 0));
    assert_ok(bits_append_number(&bits, (UINT64_C(1) << 63) + 3, 64));
    assert_true(bits_equal(&bits, &expected));
    bits_free(&bits);
    bits_free(&expected);
}

static void text_names_its_first_bad_byte(void **state) {
    (void)state;
    Bits bits = {0};
    size_t bad = 0;
    assert_int_equal(bits_append_text(&bits, "01 \n12", 6, &bad), STATUS_BAD_INPUT);
    assert_int_equal(bad, 5);
    bits_free(&bits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(append_agrees_with_copying_bit_by_bit),
        cmocka_unit_test(a_match_looks_at_every_bit_of_its_range_and_no_other),
        cmocka_unit_test(numbers_are_written_most_significant_bit_first),
        cmocka_unit_test(text_names_its_first_bad_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
