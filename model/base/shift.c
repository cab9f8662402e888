#include "model/base/shift.h"

#include <string.h>

#if SIMD_X86
#include <immintrin.h>
#endif

/* With nothing to shift, the C library is faster from this many words on. */
enum { LIBRARY_WORDS = 16 };

static void copy_portable(uint64_t *out, const uint64_t *in, unsigned shift, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out[i] = shift_word(in + i, shift);
    }
}

/* It runs to the end whatever it finds, so that the compiler vectorises it. */
static bool equal_portable(const uint64_t *words, const uint64_t *in, unsigned shift,
                           size_t count) {
    uint64_t different = 0;
    for (size_t i = 0; i < count; i++) {
        different |= words[i] ^ shift_word(in + i, shift);
    }
    return different == 0;
}

#if SIMD_X86
/* These need count >= 4. The last four words are done apart, and may overlap the others. */

SIMD_TARGET_AVX2 static inline __m256i load_avx2(const uint64_t *in) {
    return _mm256_loadu_si256((const __m256i *)in);
}

SIMD_TARGET_AVX2 static inline __m256i shifted_avx2(const uint64_t *in, unsigned shift) {
    return _mm256_srlv_epi64(load_avx2(in), _mm256_set1_epi64x(shift)) |
           _mm256_sllv_epi64(load_avx2(in + 1), _mm256_set1_epi64x(64 - shift));
}

SIMD_TARGET_AVX2 static void copy_avx2(uint64_t *out, const uint64_t *in, unsigned shift,
                                       size_t count) {
    __m256i last = shifted_avx2(in + count - 4, shift);
    for (size_t i = 0; i < count - 4; i += 4) {
        _mm256_storeu_si256((__m256i *)(out + i), shifted_avx2(in + i, shift));
    }
    _mm256_storeu_si256((__m256i *)(out + count - 4), last);
}

SIMD_TARGET_AVX2 static bool equal_avx2(const uint64_t *words, const uint64_t *in, unsigned shift,
                                        size_t count) {
    __m256i different = load_avx2(words + count - 4) ^ shifted_avx2(in + count - 4, shift);
    for (size_t i = 0; i < count - 4; i += 4) {
        different |= load_avx2(words + i) ^ shifted_avx2(in + i, shift);
    }
    return _mm256_testz_si256(different, different) != 0;
}

/* These take any count: a mask picks the words of the last, partial vector. */

SIMD_TARGET_AVX512 static inline __m512i shifted_avx512(const uint64_t *in, unsigned shift,
                                                        __mmask8 mask) {
    return _mm512_shrdv_epi64(_mm512_maskz_loadu_epi64(mask, in),
                              _mm512_maskz_loadu_epi64(mask, in + 1), _mm512_set1_epi64(shift));
}

SIMD_TARGET_AVX512 static void copy_avx512(uint64_t *out, const uint64_t *in, unsigned shift,
                                           size_t count) {
    size_t whole = count / 8 * 8;
    __mmask8 rest = (__mmask8)((1U << count % 8) - 1);
    for (size_t i = 0; i < whole; i += 8) {
        _mm512_storeu_si512(out + i, shifted_avx512(in + i, shift, 0xff));
    }
    _mm512_mask_storeu_epi64(out + whole, rest, shifted_avx512(in + whole, shift, rest));
}

SIMD_TARGET_AVX512 static bool equal_avx512(const uint64_t *words, const uint64_t *in,
                                            unsigned shift, size_t count) {
    size_t whole = count / 8 * 8;
    __mmask8 rest = (__mmask8)((1U << count % 8) - 1);
    __m512i different =
        _mm512_maskz_loadu_epi64(rest, words + whole) ^ shifted_avx512(in + whole, shift, rest);
    for (size_t i = 0; i < whole; i += 8) {
        different |= _mm512_loadu_si512(words + i) ^ shifted_avx512(in + i, shift, 0xff);
    }
    return _mm512_test_epi64_mask(different, different) == 0;
}
#endif

void shift_copy(uint64_t *out, const uint64_t *in, unsigned shift, size_t count, Simd simd) {
    if (shift == 0 && count >= LIBRARY_WORDS) {
        memmove(out, in, count * sizeof *in);
        return;
    }
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        copy_avx512(out, in, shift, count);
        return;
    }
    if (simd >= SIMD_AVX2 && count >= 4) {
        copy_avx2(out, in, shift, count);
        return;
    }
#endif
    (void)simd;
    copy_portable(out, in, shift, count);
}

bool shift_equal(const uint64_t *words, const uint64_t *in, unsigned shift, size_t count,
                 Simd simd) {
    if (shift == 0 && count >= LIBRARY_WORDS) {
        return memcmp(words, in, count * sizeof *in) == 0;
    }
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        return equal_avx512(words, in, shift, count);
    }
    if (simd >= SIMD_AVX2 && count >= 4) {
        return equal_avx2(words, in, shift, count);
    }
#endif
    (void)simd;
    return equal_portable(words, in, shift, count);
}
