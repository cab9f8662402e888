#include "model/page.h"

#include "model/bits.h"

#if SIMD_X86
#include <immintrin.h>
#endif

/* word[i][lane] is word i of that lane's xoshiro256++ state (Blackman and Vigna, 2018). */
typedef struct {
    uint64_t word[4][PAGE_LANES];
} Lanes;

static uint64_t rotate(uint64_t x, unsigned by) {
    return x << by | x >> (64 - by);
}

static void lanes_run_portable(const Lanes *lanes, size_t count, uint64_t *out) {
    for (size_t lane = 0; lane < PAGE_LANES; lane++) {
        uint64_t a = lanes->word[0][lane], b = lanes->word[1][lane];
        uint64_t c = lanes->word[2][lane], d = lanes->word[3][lane];
        for (size_t i = 0; i < count; i += PAGE_LANES) {
            out[i + lane] = rotate(a + d, 23) + a;
            uint64_t shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = rotate(d, 45);
        }
    }
}

#if SIMD_X86
SIMD_TARGET_AVX2 static inline __m256i rotate_avx2(__m256i x, int by) {
    return _mm256_slli_epi64(x, by) | _mm256_srli_epi64(x, 64 - by);
}

SIMD_TARGET_AVX2 static inline __m256i step_avx2(__m256i s[4]) {
    __m256i result = _mm256_add_epi64(rotate_avx2(_mm256_add_epi64(s[0], s[3]), 23), s[0]);
    __m256i shifted = _mm256_slli_epi64(s[1], 17);
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate_avx2(s[3], 45);
    return result;
}

SIMD_TARGET_AVX2 static void lanes_run_avx2(const Lanes *lanes, size_t count, uint64_t *out) {
    __m256i low[4], high[4];
    for (size_t i = 0; i < 4; i++) {
        low[i] = _mm256_loadu_si256((const __m256i *)&lanes->word[i][0]);
        high[i] = _mm256_loadu_si256((const __m256i *)&lanes->word[i][4]);
    }
    for (size_t i = 0; i < count; i += PAGE_LANES) {
        _mm256_storeu_si256((__m256i *)(out + i), step_avx2(low));
        _mm256_storeu_si256((__m256i *)(out + i + 4), step_avx2(high));
    }
}

SIMD_TARGET_AVX512 static inline __m512i xor3_avx512(__m512i a, __m512i b, __m512i c) {
    return _mm512_ternarylogic_epi64(a, b, c, 0x96);
}

SIMD_TARGET_AVX512 static inline __m512i step_avx512(__m512i s[4]) {
    __m512i a = s[0], b = s[1], c = s[2], d = s[3];
    s[0] = xor3_avx512(a, b, d);
    s[1] = xor3_avx512(a, b, c);
    s[2] = xor3_avx512(a, c, _mm512_slli_epi64(b, 17));
    s[3] = _mm512_rol_epi64(b ^ d, 45);
    return _mm512_add_epi64(_mm512_rol_epi64(_mm512_add_epi64(a, d), 23), a);
}

/* A step waits for the one before it, so two pages side by side take little longer than one. */
SIMD_TARGET_AVX512 static void lanes_run_avx512(const Lanes lanes[2], size_t first_count,
                                                size_t second_count, uint64_t *out) {
    __m512i first[4], second[4];
    size_t i = 0;
    for (size_t word = 0; word < 4; word++) {
        first[word] = _mm512_loadu_si512(lanes[0].word[word]);
        second[word] = _mm512_loadu_si512(lanes[second_count > 0].word[word]);
    }
    for (; i < second_count; i += PAGE_LANES) {
        _mm512_storeu_si512(out + i, step_avx512(first));
        _mm512_storeu_si512(out + PAGE_WORDS + i, step_avx512(second));
    }
    for (; i < first_count; i += PAGE_LANES) {
        _mm512_storeu_si512(out + i, step_avx512(first));
    }
}
#endif

static void lanes_seed(Lanes *lanes, RandomKey key, uint64_t symbol, uint64_t page, size_t count) {
    uint64_t states[PAGE_LANES][4] = {{0}};
    random_blocks(key, RANDOM_PAGES, symbol, page, count < PAGE_LANES ? count : PAGE_LANES, states);
    for (size_t i = 0; i < 4; i++) {
        for (size_t lane = 0; lane < PAGE_LANES; lane++) {
            lanes->word[i][lane] = states[lane][i];
        }
    }
}

/* Writes one page or two, and returns how many. */
static size_t generate_some(RandomKey key, uint64_t symbol, uint64_t page, size_t count, Simd simd,
                            uint64_t *out) {
    Lanes lanes[2];
    size_t first = min_u64(count, PAGE_WORDS);
    lanes_seed(&lanes[0], key, symbol, page, first);
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        size_t second = min_u64(count - first, PAGE_WORDS);
        if (second > 0) {
            lanes_seed(&lanes[1], key, symbol, page + 1, second);
        }
        lanes_run_avx512(lanes, first, second, out);
        return 2;
    }
    if (simd == SIMD_AVX2) {
        lanes_run_avx2(lanes, first, out);
        return 1;
    }
#endif
    (void)simd;
    lanes_run_portable(lanes, first, out);
    return 1;
}

void page_generate(RandomKey key, uint64_t symbol, uint64_t page, size_t count, Simd simd,
                   uint64_t *out) {
    for (size_t pages = 0; pages * PAGE_WORDS < count;) {
        size_t done = pages * PAGE_WORDS;
        pages += generate_some(key, symbol, page + pages, count - done, simd, out + done);
    }
}
