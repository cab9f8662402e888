#include "tests/support/support.h"

/* The table as docs/files_reference.md defines it. */
static uint64_t documented_gear(uint64_t byte) {
    uint64_t z = byte * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return byte == 0 ? 1 : z ^ z >> 31;
}

/* The length of the first chunk in bytes, or 0. */
static size_t documented_cut(const unsigned char *bytes, size_t size, bool multi, unsigned M,
                             size_t longest) {
    size_t half = (size_t)1 << (M - 1), window = half < 64 ? half : 64;
    uint64_t hash = 0;
    for (size_t n = 1; n <= size; n++) {
        hash = 2 * hash + documented_gear(bytes[n - 1]);
        bool anchor = hash << (64 - window) >> (64 - M) == 0;
        if (n == longest || (anchor && n >= (multi ? half : window))) {
            return n;
        }
    }
    return 0;
}

static void cuts_are_the_documented_ones_at_any_bit_offset(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int i = 0; i < 600; i++) {
        unsigned char bytes[2000];
        unsigned M = (unsigned)between(&random, 1, 11), offset = (unsigned)between(&random, 0, 64);
        size_t longest = i % 3 == 0 ? between(&random, 1, 300) : 0;
        Setting setting = gear_setting(i % 2 ? SCHEME_MULTI : SCHEME_VARIABLE, M, 8 * longest);
        Bits bits = random_bits(&random, offset, 0.5);
        for (size_t j = 0; j < sizeof bytes; j++) {
            bytes[j] = (unsigned char)between(&random, 0, 255);
            assert_ok(bits_append_number(&bits, bytes[j], 8));
        }
        size_t size =
            documented_cut(bytes, sizeof bytes, i % 2, M, longest != 0 ? longest : (size_t)8 << M);
        uint64_t cut = size != 0 ? offset + 8 * size : 0;
        assert_int_equal(chunker_gear.next_cut(&setting, bits.words, offset, bits.length), cut);
        if (cut != 0) {
            assert_int_equal(chunker_gear.next_cut(&setting, bits.words, offset, cut), cut);
            assert_int_equal(chunker_gear.next_cut(&setting, bits.words, offset, cut - 1), 0);
        }
        bits_free(&bits);
    }
}

static void the_fast_twin_agrees_however_the_bits_arrive(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    for (int i = 0; i < 400; i++) {
        uint64_t M = i % 20 == 0 ? between(&random, 12, SCHEME_MAX_M) : between(&random, 1, 11);
        uint64_t longest = i % 3 == 0 ? 8 * between(&random, 1, 300) : 0;
        uint64_t origin = i % 7 == 0 ? between(&random, 1, 7) : 0, start = origin;
        Setting setting = gear_setting(i % 2 ? SCHEME_MULTI : SCHEME_VARIABLE, M, longest);
        Bits bits = random_bits(&random, between(&random, 8, 40000), i % 5 ? 0.5 : 0.02);
        Numbers cuts = {0};
        for (uint64_t scanned = start, end = 0; scanned < bits.length; scanned = end) {
            end = min_u64(bits.length, scanned + between(&random, 1, 3000));
            assert_ok(chunker_gear.find_cuts(&setting, bits.words, start, scanned, end, simd_best(),
                                             &cuts));
            start = cuts.count > 0 ? cuts.data[cuts.count - 1] : origin;
        }
        size_t count = 0;
        while ((origin = chunker_gear.next_cut(&setting, bits.words, origin, bits.length)) != 0) {
            require(count < cuts.count);
            assert_int_equal(cuts.data[count++], origin);
        }
        assert_int_equal(cuts.count, count);
        free(cuts.data);
        bits_free(&bits);
    }
}

static void zero_pages_hold_no_anchor(void **state) {
    (void)state;
    const uint64_t zeros[1024 + BITS_SLACK] = {0};
    for (uint64_t M = 1; M <= SCHEME_MAX_M; M++) {
        Setting setting = gear_setting(SCHEME_VARIABLE, M, 65536);
        assert_int_equal(chunker_gear.next_cut(&setting, zeros, 0, 65536), 65536);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cuts_are_the_documented_ones_at_any_bit_offset),
        cmocka_unit_test(the_fast_twin_agrees_however_the_bits_arrive),
        cmocka_unit_test(zero_pages_hold_no_anchor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
