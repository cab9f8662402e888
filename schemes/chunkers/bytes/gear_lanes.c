#include "schemes/chunkers/bytes/gear_lanes.h"

#if SIMD_X86
#include <immintrin.h>
#endif

/* The lanes test only the bits that the masks have in common, and leave the rest to this. */
static void mark_hash(const GearHash *gear, uint64_t hash, uint64_t position, Bitmap *bitmaps) {
    for (size_t i = 0; i < COUNT_OF(gear->masks); i++) {
        if ((hash & gear->masks[i]) == 0) {
            bitmap_mark(&bitmaps[i], position);
        }
    }
}

static inline __attribute__((always_inline)) void mark_lanes(const GearHash *gear,
                                                             const unsigned char *held,
                                                             uint64_t length, unsigned lanes,
                                                             Bitmap *bitmaps) {
    uint64_t hashes[SCALAR_LANES] = {0}, common = gear->masks[0] & gear->masks[1];
    for (const unsigned char *at = held - LANES_HASHED; at < held; at++) {
#pragma GCC unroll 4
        for (unsigned lane = 0; lane < lanes; lane++) {
            hashes[lane] = 2 * hashes[lane] + gear->table[at[lane * length]];
        }
    }
#pragma GCC unroll 4
    for (uint64_t i = 0; i < length; i++) {
#pragma GCC unroll 4
        for (unsigned lane = 0; lane < lanes; lane++) {
            uint64_t at = lane * length + i;
            uint64_t hash = hashes[lane] = 2 * hashes[lane] + gear->table[held[at]];
            if (__builtin_expect((hash & common) == 0, 0)) {
                mark_hash(gear, hash, at, bitmaps);
            }
        }
    }
}

static void mark_portable(const void *gear, const unsigned char *held, uint64_t count,
                          Bitmap *bitmaps) {
    if (count < LANES_UNIT) {
        mark_lanes(gear, held, count, 1, bitmaps);
    } else if (count == LANES_BLOCK) { /* lanes a constant apart leave the registers free */
        mark_lanes(gear, held, LANES_BLOCK / SCALAR_LANES, SCALAR_LANES, bitmaps);
    } else {
        mark_lanes(gear, held, count / SCALAR_LANES, SCALAR_LANES, bitmaps);
    }
}

#if SIMD_X86
enum { VECTOR_LANES = 8 };

/* Loads 64 bytes of each lane, so that columns[j] has word j of every lane. */
BYTES_TARGET_AVX512 static inline void load_columns(const unsigned char *held, uint64_t length,
                                                    __m512i columns[8]) {
    const __m512i low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
    const __m512i high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
    __m512i rows[8];
    for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
        columns[lane] = _mm512_loadu_si512(held + lane * length);
    }
    for (int round = 0; round < 3; round++) { /* three perfect shuffles transpose 8 x 8 */
        for (size_t i = 0; i < 8; i++) {
            rows[i] = columns[i];
        }
        for (size_t i = 0; i < 4; i++) {
            columns[2 * i] = _mm512_permutex2var_epi64(rows[i], low, rows[i + 4]);
            columns[2 * i + 1] = _mm512_permutex2var_epi64(rows[i], high, rows[i + 4]);
        }
    }
}

/* Takes each lane's 8 bytes into its hash, of which the low 52 bits are kept right. Returns the
 * lanes in which a hash on the way has only zeros under `mask`. */
BYTES_TARGET_AVX512 static inline unsigned take_steps(const GearHash *gear, __m512i bytes,
                                                      __m512i mask, __m512i *hashes) {
    const __m512i first_bytes = _mm512_set4_epi64(~0xffLL | 8, ~0xffLL, ~0xffLL | 8, ~0xffLL);
    __mmask8 without = 0xff;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        __m512i held = _mm512_shuffle_epi8(bytes, first_bytes | _mm512_set1_epi64(i));
        __m512i entries = _mm512_i64gather_epi64(held, gear->table, 8);
        *hashes = _mm512_madd52lo_epu64(entries, *hashes, _mm512_set1_epi64(2));
        without = _mm512_mask_test_epi64_mask(without, *hashes, mask);
    }
    return without ^ 0xffU;
}

BYTES_TARGET_AVX512 static void mark_avx512(const void *context, const unsigned char *held,
                                            uint64_t count, Bitmap *bitmaps) {
    const GearHash *gear = context;
    if (count < LANES_UNIT) {
        mark_portable(gear, held, count, bitmaps);
        return;
    }
    uint64_t length = count / VECTOR_LANES;
    const __m512i common = _mm512_set1_epi64((long long)(gear->masks[0] & gear->masks[1]));
    __m512i hashes = _mm512_setzero_si512(), columns[8];
    for (uint64_t step = 0; step < LANES_HASHED + length; step += 8) {
        if (step % 64 == 0) {
            load_columns(held - LANES_HASHED + step, length, columns);
        }
        uint64_t before[VECTOR_LANES];
        _mm512_storeu_si512(before, hashes);
        unsigned lanes = take_steps(gear, columns[step / 8 % 8], common, &hashes);
        for (; lanes != 0 && step >= LANES_HASHED; lanes &= lanes - 1) {
            uint64_t lane = _tzcnt_u32(lanes), first = lane * length + step - LANES_HASHED;
            for (uint64_t at = first, hash = before[lane]; at < first + 8; at++) {
                hash = 2 * hash + gear->table[held[at]];
                mark_hash(gear, hash, at, bitmaps);
            }
        }
    }
}
#endif

Marker *gear_marker(Simd simd) {
#if SIMD_X86
    /* Gathers are slow on AMD, and under the microcode for Intel's CPUs before Sapphire Rapids. */
    if (simd >= SIMD_AVX512 && __builtin_cpu_is("intel") && __builtin_cpu_supports("avx512bf16")) {
        return mark_avx512;
    }
#endif
    (void)simd;
    return mark_portable;
}
