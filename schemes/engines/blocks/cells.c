#include "schemes/engines/blocks/cells.h"

#include "schemes/engines/blocks/compress.h"

/* With AVX-512, listing the runs and cutting at them have vector kernels of their own. */
bool cells_can_cut(const Setting *setting, Simd simd) {
    return simd == SIMD_AVX2 && ((setting->anchor == 5 && setting->shortest == 16) ||
                                 (setting->anchor == 6 && setting->shortest == 32));
}

#if SIMD_X86
#define INLINE_AVX2 SIMD_TARGET_AVX2 static inline __attribute__((always_inline))

enum { LANES = 8, MOST_CELLS = STRETCH_CHUNKS };

/* A cell's cut depends on the cell before, but seldom on more than this many. */
enum { GUESSES = 3 };

/* Bit j of starts[i] says that an anchor starts at bit j of cell i, and bit j of barred[i] that it
 * would be too near the cut of cell i - 1. */
typedef struct {
    _Alignas(32) uint32_t starts[MOST_CELLS];
    _Alignas(32) uint32_t barred[2][MOST_CELLS + LANES];
} Cells;

INLINE_AVX2 __m256i load_avx2(const void *from) {
    return _mm256_loadu_si256(from);
}

/* Each bit ORed with the M - 1 after it in its lane, for 4 < M <= 8. */
INLINE_AVX2 __m256i ones_ahead_avx2(__m256i bits, int M) {
    bits |= _mm256_srli_epi32(bits, 1);
    bits |= _mm256_srli_epi32(bits, 2);
    return bits | _mm256_srli_epi32(bits, M - 4);
}

/* Of the eight cells from `bytes` on. Of the cell after each, only the first 1 matters. */
INLINE_AVX2 __m256i starts_avx2(const uint8_t *bytes, int M, int width) {
    __m256i cell = load_avx2(bytes), next = load_avx2(bytes + width / 8);
    if (width == 16) {
        cell = _mm256_cvtepu16_epi32(_mm256_castsi256_si128(cell));
        next = _mm256_cvtepu16_epi32(_mm256_castsi256_si128(next));
    }
    next |= _mm256_sub_epi32(_mm256_setzero_si256(), next);
    return _mm256_andnot_si256(ones_ahead_avx2(cell, M) | _mm256_slli_epi32(next, width + 1 - M),
                               _mm256_set1_epi32((int)(UINT32_MAX >> (32 - width))));
}

/* The bits below the lowest 1, which is -1 if there is none. */
INLINE_AVX2 __m256i below_first_avx2(__m256i bits) {
    return _mm256_andnot_si256(bits, _mm256_add_epi32(bits, _mm256_set1_epi32(-1)));
}

INLINE_AVX2 __m256i barred_by_avx2(__m256i below) {
    return _mm256_max_epi32(below, _mm256_setzero_si256());
}

/* The next cell's bar, given the starts of a cell and its own bar. */
INLINE_AVX2 void guess_avx2(uint32_t *next_barred, __m256i starts, __m256i barred) {
    __m256i below = below_first_avx2(_mm256_andnot_si256(barred, starts));
    _mm256_storeu_si256((void *)next_barred, barred_by_avx2(below));
}

/* Puts the bars after the first of eight cells right. */
static void mend_bars(uint32_t *barred, const uint32_t *starts) {
    for (size_t i = 0; i < LANES; i++) {
        uint32_t allowed = starts[i] & ~barred[i];
        barred[i + 1] = allowed != 0 ? (allowed - 1) & ~allowed : 0;
    }
}

/* Lists the cuts, given guesses at the bars of which the first is right. `first_cut` is the cut of
 * an anchor at the first bit. */
INLINE_AVX2 size_t list_cuts_avx2(uint32_t *cuts, const uint32_t *starts, uint32_t *barred,
                                  size_t cells, uint32_t first_cut, int width) {
    enum { EXPONENT_SHIFT = 23, EXPONENT_MASK = 0xff, EXPONENT_BIAS = 127 };
    __m256i places = _mm256_add_epi32(
        _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(width)),
        _mm256_set1_epi32((int)(first_cut - EXPONENT_BIAS)));
    size_t count = 0;
    for (size_t i = 0; i < cells; i += LANES) {
        __m256i allowed = _mm256_andnot_si256(load_avx2(barred + i), load_avx2(starts + i));
        __m256i below = below_first_avx2(allowed);
        __m256i right = _mm256_cmpeq_epi32(barred_by_avx2(below), load_avx2(barred + i + 1));
        if (__builtin_expect(lane_signs_avx2(right) != 0xff, 0)) {
            mend_bars(barred + i, starts + i);
            allowed = _mm256_andnot_si256(load_avx2(barred + i), load_avx2(starts + i));
            below = below_first_avx2(allowed);
        }
        /* The lowest 1 as a float has its place for an exponent. */
        __m256 first = _mm256_cvtepi32_ps(_mm256_sub_epi32(below, _mm256_set1_epi32(-1)));
        __m256i exponents = _mm256_srli_epi32(_mm256_castps_si256(first), EXPONENT_SHIFT) &
                            _mm256_set1_epi32(EXPONENT_MASK);
        unsigned has_cut = lane_signs_avx2(below) ^ 0xff;
        compress_store_avx2(cuts + count, _mm256_add_epi32(places, exponents), has_cut);
        count += (size_t)__builtin_popcount(has_cut);
        places = _mm256_add_epi32(places, _mm256_set1_epi32(LANES * width));
    }
    return count;
}

INLINE_AVX2 uint32_t cut_avx2(Stretch *stretch, const Bits *symbol, uint32_t from, int M,
                              int width) {
    const uint32_t bits = (uint32_t)width, length = (uint32_t)symbol->length;
    Cells cells;
    from = (uint32_t)max_u64(from, stretch->cuts[0] + bits - (uint32_t)M);
    uint32_t base = from / bits * bits, left = length - (uint32_t)min_u64(base, length);
    size_t vectors = (left + LANES * bits - 1) / (LANES * bits);
    size_t count = min_u64(MOST_CELLS, vectors * LANES);
    const uint8_t *bytes = (const uint8_t *)symbol->words + base / 8;
    cells.barred[0][0] = cells.barred[1][0] = (uint32_t)bits_low(UINT32_MAX, from - base);
    for (size_t i = 0; i < count; i += LANES) {
        __m256i starts = starts_avx2(bytes + i * bits / 8, M, width);
        _mm256_store_si256((void *)(cells.starts + i), starts);
        guess_avx2(cells.barred[0] + i + 1, starts, _mm256_setzero_si256());
    }
    for (size_t guess = 1; guess < GUESSES; guess++) {
        for (size_t i = 0; i < count; i += LANES) {
            guess_avx2(cells.barred[guess % 2] + i + 1, load_avx2(cells.starts + i),
                       load_avx2(cells.barred[(guess - 1) % 2] + i));
        }
    }
    stretch->count =
        list_cuts_avx2(stretch->cuts + 1, cells.starts, cells.barred[(GUESSES - 1) % 2], count,
                       base + (uint32_t)M, width);
    /* The last cells also have bits past the end. */
    while (stretch->cuts[stretch->count] > length) {
        stretch->count--;
    }
    return base + (uint32_t)count * bits;
}

SIMD_TARGET_AVX2 uint32_t cells_cut(Stretch *stretch, const Setting *setting, const Bits *symbol,
                                    uint32_t from) {
    return setting->anchor == 5 ? cut_avx2(stretch, symbol, from, 5, 16)
                                : cut_avx2(stretch, symbol, from, 6, 32);
}
#endif
