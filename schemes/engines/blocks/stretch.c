#include "schemes/engines/blocks/stretch.h"

#include "schemes/engines/blocks/compress.h"

enum { LANES = 16 };

/* Whether a run yields a cut is a coin toss for multi-chunk, so no branch decides it. */
static const ZeroRun *cut_portable(Stretch *stretch, const Setting *setting, const ZeroRun *run,
                                   const ZeroRun *end) {
    const uint64_t M = setting->anchor, shortest = setting->shortest;
    size_t count = stretch->count;
    uint64_t earliest = stretch->cuts[count] + shortest;
    for (; run < end && count<STRETCH_CHUNKS; run += earliest> run->end) {
        const uint64_t first = run->start + M, last = run->end;
        do {
            uint64_t cut = max_u64(first, earliest), taken = -(uint64_t)(earliest <= last);
            stretch->cuts[count + 1] = (uint32_t)cut;
            earliest += (cut + shortest - earliest) & taken;
            count -= taken;
        } while (__builtin_expect(earliest <= last, 0) && count < STRETCH_CHUNKS);
    }
    stretch->count = count;
    return run;
}

static void find_shorts_portable(const Stretch *stretch, uint32_t from, uint32_t first_index,
                                 uint32_t most_bits, ShortPlaces *places) {
    size_t count = places->count;
    for (uint32_t i = from; i < stretch->count; i++) {
        uint32_t length = stretch->cuts[i + 1] - stretch->cuts[i];
        places->starts[count] = stretch->cuts[i];
        places->lengths[count] = length;
        places->indices[count] = first_index + i;
        count += length <= most_bits;
    }
    places->count = count;
}

#if SIMD_X86
/* Returns how many chunks it has looked at. */
SIMD_TARGET_AVX2 static uint32_t find_shorts_avx2(const Stretch *stretch, uint32_t first_index,
                                                  uint32_t most_bits, ShortPlaces *places) {
    const __m256i lane_numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    const size_t chunks = stretch->count;
    size_t count = places->count;
    uint32_t i = 0;
    for (; i + LANES / 2 <= chunks; i += LANES / 2) {
        __m256i starts = _mm256_loadu_si256((const void *)(stretch->cuts + i));
        __m256i lengths =
            _mm256_sub_epi32(_mm256_loadu_si256((const void *)(stretch->cuts + i + 1)), starts);
        __m256i indices = _mm256_add_epi32(lane_numbers, _mm256_set1_epi32((int)(first_index + i)));
        unsigned is_short =
            lane_signs_avx2(_mm256_sub_epi32(lengths, _mm256_set1_epi32((int)most_bits + 1)));
        compress_store_avx2(places->starts + count, starts, is_short);
        compress_store_avx2(places->lengths + count, lengths, is_short);
        compress_store_avx2(places->indices + count, indices, is_short);
        count += (size_t)__builtin_popcount(is_short);
    }
    places->count = count;
    return i;
}

#define LANE_NUMBERS _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* A lane holds the earliest cut that is allowed after its run. That depends on the lane before, but
 * seldom on many, so all lanes are worked out at once until none changes. It leaves a run with more
 * than one cut, and the last few runs, to the portable twin. */
SIMD_TARGET_AVX512 static const ZeroRun *cut_avx512(Stretch *stretch, const Setting *setting,
                                                    const ZeroRun *run, const ZeroRun *end) {
    enum { USUAL_STEPS = 3 };
    const __m512i even = _mm512_slli_epi32(LANE_NUMBERS, 1), odd = even | _mm512_set1_epi32(1);
    const __m512i M = _mm512_set1_epi32((int)setting->anchor);
    const __m512i shortest = _mm512_set1_epi32((int)setting->shortest);
    size_t count = stretch->count;
    __m512i before = _mm512_add_epi32(_mm512_set1_epi32((int)stretch->cuts[count]), shortest);
    for (; end - run >= LANES && count + LANES <= STRETCH_CHUNKS; run += LANES) {
        __m512i low = _mm512_loadu_si512(run), high = _mm512_loadu_si512(run + LANES / 2);
        __m512i first = _mm512_add_epi32(_mm512_permutex2var_epi32(low, even, high), M);
        __m512i last = _mm512_permutex2var_epi32(low, odd, high);
        __m512i after = _mm512_add_epi32(first, shortest), guess, cuts;
        __mmask16 taken = 0;
        unsigned steps = 0;
        do {
            guess = after;
            __m512i earliest = _mm512_alignr_epi32(guess, before, LANES - 1);
            taken = _mm512_cmple_epu32_mask(earliest, last);
            cuts = _mm512_max_epu32(first, earliest);
            after = _mm512_mask_add_epi32(earliest, taken, cuts, shortest);
        } while (steps++ < USUAL_STEPS || _mm512_cmpneq_epu32_mask(after, guess) != 0);
        if (_mm512_cmple_epu32_mask(after, last) != 0) {
            break;
        }
        _mm512_storeu_si512(stretch->cuts + count + 1,
                            _mm512_mask_compress_epi32(cuts, taken, cuts));
        count += (size_t)__builtin_popcount(taken);
        before = after;
    }
    stretch->count = count;
    return run;
}

/* Returns how many chunks it has looked at. */
SIMD_TARGET_AVX512 static uint32_t find_shorts_avx512(const Stretch *stretch, uint32_t first_index,
                                                      uint32_t most_bits, ShortPlaces *places) {
    size_t count = places->count;
    uint32_t i = 0;
    for (; i + LANES <= stretch->count; i += LANES) {
        __m512i starts = _mm512_loadu_si512(stretch->cuts + i);
        __m512i lengths = _mm512_sub_epi32(_mm512_loadu_si512(stretch->cuts + i + 1), starts);
        __m512i indices = _mm512_add_epi32(LANE_NUMBERS, _mm512_set1_epi32((int)(first_index + i)));
        __mmask16 is_short = _mm512_cmple_epu32_mask(lengths, _mm512_set1_epi32((int)most_bits));
        _mm512_storeu_si512(places->starts + count,
                            _mm512_mask_compress_epi32(starts, is_short, starts));
        _mm512_storeu_si512(places->lengths + count,
                            _mm512_mask_compress_epi32(lengths, is_short, lengths));
        _mm512_storeu_si512(places->indices + count,
                            _mm512_mask_compress_epi32(indices, is_short, indices));
        count += (size_t)__builtin_popcount(is_short);
    }
    places->count = count;
    return i;
}
#endif

const ZeroRun *stretch_cut(Stretch *stretch, const Setting *setting, const ZeroRun *run,
                           const ZeroRun *end, Simd simd) {
    stretch->count = 0;
#if SIMD_X86
    /* Below this `shortest`, many runs have two cuts; above, a lane could overflow. */
    if (simd == SIMD_AVX512 && setting->shortest >= 6 && setting->shortest <= INT32_MAX) {
        while (end - run >= LANES && stretch->count < STRETCH_CHUNKS) {
            run = cut_avx512(stretch, setting, run, end);
            run = cut_portable(stretch, setting, run, end - run > LANES ? run + LANES : end);
        }
    }
#endif
    (void)simd;
    return cut_portable(stretch, setting, run, end);
}

void stretch_find_shorts(const Stretch *stretch, uint32_t first_index, uint32_t most_bits,
                         ShortPlaces *places, Simd simd) {
    uint32_t from = 0;
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        from = find_shorts_avx512(stretch, first_index, most_bits, places);
    } else if (simd == SIMD_AVX2) {
        from = find_shorts_avx2(stretch, first_index, most_bits, places);
    }
#endif
    (void)simd;
    find_shorts_portable(stretch, from, first_index, most_bits, places);
}
