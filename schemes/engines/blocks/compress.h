/* Moves the chosen lanes of a vector to its front, for which AVX2 has no instruction. */
#ifndef SCHEMES_ENGINES_BLOCKS_COMPRESS_H
#define SCHEMES_ENGINES_BLOCKS_COMPRESS_H

#include "model/base/simd.h"

#include <stdint.h>

#if SIMD_X86
#include <immintrin.h>

/* By a mask of eight lanes: a byte for each lane that is in it, with the number of that lane. */
extern const uint64_t compress_orders[256];

/* A bit for each 32-bit lane, set if the lane is negative. */
SIMD_TARGET_AVX2 static inline unsigned lane_signs_avx2(__m256i lanes) {
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(lanes));
}

/* Writes eight numbers, of which the first are the lanes in `mask`. */
SIMD_TARGET_AVX2 static inline void compress_store_avx2(uint32_t *out, __m256i lanes,
                                                        unsigned mask) {
    __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)&compress_orders[mask]));
    _mm256_storeu_si256((void *)out, _mm256_permutevar8x32_epi32(lanes, order));
}
#endif

#endif
