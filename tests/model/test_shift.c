#include "tests/support/support.h"

enum { MOST_WORDS = 18 };

static void check_kernels(const Bits *in, unsigned shift, size_t count, Simd simd) {
    uint64_t out[MOST_WORDS + 1] = {0}, moved[MOST_WORDS + 2];
    shift_copy(out, in->words + 1, shift, count, simd);
    for (uint64_t i = 0; i < 64 * COUNT_OF(out); i++) {
        require(bits_get(out, i) == (i < 64 * count && bits_get(in->words, 64 + shift + i)));
    }
    for (size_t back = 0; back <= 1; back++) {
        memcpy(moved, in->words, sizeof moved);
        shift_copy(moved + 1 - back, moved + 1, shift, count, simd);
        assert_memory_equal(moved + 1 - back, out, count * sizeof *out);
    }
    for (uint64_t i = 0; i < 64 * COUNT_OF(out); i++) {
        out[i / 64] ^= UINT64_C(1) << i % 64;
        require(shift_equal(out, in->words + 1, shift, count, simd) == (i >= 64 * count));
        out[i / 64] ^= UINT64_C(1) << i % 64;
    }
}

static void every_kernel_copies_and_compares_every_short_length(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    Bits in = random_bits(&random, UINT64_C(64) * (MOST_WORDS + 2), 0.5);
    for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
        for (size_t count = 0; count <= MOST_WORDS; count++) {
            for (unsigned shift = 0; shift < 64; shift++) {
                check_kernels(&in, shift, count, simd);
            }
        }
    }
    bits_free(&in);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_copies_and_compares_every_short_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
