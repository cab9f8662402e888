#include "model/packing.h"

#include <endian.h>
#include <string.h>

#if SIMD_X86
#include <immintrin.h>
#endif

static void copy_portable(uint64_t *out, const uint64_t *in, size_t word_count) {
    for (size_t i = 0; i < word_count; i++) {
        out[i] = bits_reverse(htobe64(in[i]));
    }
}

#if SIMD_X86
/* Each half of a byte is looked up, reversed, and put in the place of the other. */
SIMD_TARGET_AVX2 static void copy_avx2(uint64_t *out, const uint64_t *in, size_t word_count) {
    const __m256i half = _mm256_set1_epi8(15);
    const __m256i reversed = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15));
    size_t i = 0;
    for (; i + 4 <= word_count; i += 4) {
        __m256i bytes = _mm256_loadu_si256((const __m256i *)(in + i));
        __m256i high = _mm256_shuffle_epi8(_mm256_slli_epi64(reversed, 4), bytes & half);
        __m256i low = _mm256_shuffle_epi8(reversed, _mm256_srli_epi64(bytes, 4) & half);
        _mm256_storeu_si256((__m256i *)(out + i), high | low);
    }
    copy_portable(out + i, in + i, word_count - i);
}
#endif

void packing_copy(uint64_t *out, const uint64_t *in, size_t word_count, Simd simd) {
#if SIMD_X86
    if (simd >= SIMD_AVX2) {
        copy_avx2(out, in, word_count);
        return;
    }
#endif
    (void)simd;
    copy_portable(out, in, word_count);
}

void packing_adopt(Bits *bits, size_t size) {
    bits->length = 8 * size;
    memset((char *)bits->words + size, 0, -size % 8);
    packing_convert(bits->words, bits_word_count(bits->length), simd_best());
}
