#include "schemes/chunkers/bytes/search.h"

#if SIMD_X86
#include <immintrin.h>
#endif

Status search_cuts(const Setting *setting, const uint64_t *words, uint64_t start, uint64_t scanned,
                   uint64_t end, Simd simd, Numbers *cuts, CutSearch *search, void *state) {
    for (uint64_t cut = 0; start < end; start = scanned = cut) {
        if (bytes_in_place(start)) {
            OpenChunk chunk = {.setting = setting,
                               .words = words,
                               .start = start,
                               .held = (const unsigned char *)words + start / 8,
                               .count = bytes_arrived(setting, start, end),
                               .seen = (scanned - start) / 8,
                               .simd = simd};
            uint64_t length = search(&chunk, state);
            cut = length != 0 ? start + 8 * length : bytes_forced_cut(setting, start, end);
        } else {
            cut = setting->chunker->next_cut(setting, words, start, end);
        }
        if (cut == 0) {
            break;
        }
        TRY(ARRAY_PUSH(cuts, cut));
    }
    return STATUS_OK;
}

/* These may read up to 63 bytes past `to`, which the slack of a buffer allows, and may answer with
 * a position among those. */
static uint64_t at_least_portable(const unsigned char *held, uint64_t from, uint64_t to,
                                  unsigned bar) {
    for (; from < to; from += 8) {
#pragma GCC unroll 8
        for (unsigned i = 0; i < 8; i++) {
            if (bytes_reversed[held[from + i]] >= bar) {
                return from + i;
            }
        }
    }
    return to;
}

#if SIMD_X86
SIMD_TARGET_AVX2 static uint64_t reaching_avx2(const unsigned char *held, __m256i bars) {
    const __m256i low_half = _mm256_set1_epi8(0x0f);
    const __m256i to_high =
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)bytes_reversed));
    const __m256i to_low = _mm256_srli_epi16(to_high, 4);
    __m256i bytes = _mm256_loadu_si256((const void *)held);
    __m256i values = _mm256_shuffle_epi8(to_high, bytes & low_half) |
                     _mm256_shuffle_epi8(to_low, _mm256_srli_epi16(bytes, 4) & low_half);
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(values, bars), values));
}

SIMD_TARGET_AVX2 static uint64_t at_least_avx2(const unsigned char *held, uint64_t from,
                                               uint64_t to, unsigned bar) {
    const __m256i bars = _mm256_set1_epi8((char)bar);
    for (; from < to; from += 64) {
        uint64_t found = reaching_avx2(held + from, bars) | reaching_avx2(held + from + 32, bars)
                                                                << 32;
        if (found != 0) {
            return from + _tzcnt_u64(found);
        }
    }
    return to;
}

BYTES_TARGET_AVX512 static __m512i values_avx512(const unsigned char *held) {
    const __m512i reversal = _mm512_set1_epi64((long long)0x8040201008040201); /* as a bit matrix */
    return _mm512_gf2p8affine_epi64_epi8(_mm512_loadu_si512(held), reversal, 0);
}

BYTES_TARGET_AVX512 static uint64_t at_least_avx512(const unsigned char *held, uint64_t from,
                                                    uint64_t to, unsigned bar) {
    const __m512i bars = _mm512_set1_epi8((char)bar);
    /* After the first load, each lies within one line of the cache. */
    for (uint64_t step = 64 - (uintptr_t)(held + from) % 64; from < to; from += step, step = 64) {
        uint64_t found = _mm512_cmpge_epu8_mask(values_avx512(held + from), bars);
        if (found != 0) {
            return from + _tzcnt_u64(found);
        }
    }
    return to;
}
#endif

uint64_t search_at_least(const OpenChunk *chunk, uint64_t from, uint64_t to, unsigned bar) {
    if (bar > UINT8_MAX) {
        return to;
    }
#if SIMD_X86
    if (chunk->simd >= SIMD_AVX512) {
        return min_u64(at_least_avx512(chunk->held, from, to, bar), to);
    }
    if (chunk->simd >= SIMD_AVX2) {
        return min_u64(at_least_avx2(chunk->held, from, to, bar), to);
    }
#endif
    return min_u64(at_least_portable(chunk->held, from, to, bar), to);
}
