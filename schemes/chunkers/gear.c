/* The anchor that real systems use: M zero bits of a Gear hash over bytes.
 *
 * Each byte of a chunk turns the hash h into 2h + table[byte], so bit i of h depends on the last
 * i + 1 bytes alone. The anchor is M zero bits just below bit `window`. Containers store chunks cut
 * this way, so nothing here may change where a cut falls. */
#include "schemes/chunkers/marks.h"
#include "schemes/scheme.h"

#include <math.h>

#if SIMD_X86
#include <immintrin.h>
#endif

enum { ANCHOR_BITS, MAX_CHUNK };

/* From this M on the window is the whole hash, so an anchor is also one of every smaller such M. */
enum { NESTED_M = 7 };

/* The hashes of a strip stay in the first cache, and the marks of a stretch on the stack. */
enum { STRIP_BYTES = 2048, STRETCH_BYTES = 1 << 14 };

static const Parameter parameters[] = {
    [ANCHOR_BITS] = {.name = "M",
                     .help = "the anchor length in bits",
                     .least = 1,
                     .most = SCHEME_MAX_M},
    [MAX_CHUNK] = {.name = "max_chunk",
                   .help = "the longest chunk",
                   .unit = UNIT_WHOLE_BYTES,
                   .least = 8,
                   .most = SETTING_MAX_LENGTH,
                   .derived = "2^(M+3) bytes"},
};

/* table[b] is output b of SplitMix64 from seed 0. table[0] is 1 instead: zero bytes then fill the
 * hash with ones, and never make an anchor. The index is the byte as Bits holds it, reversed. */
#define REVERSED(b) (((b)*UINT64_C(0x0202020202) & UINT64_C(0x010884422010)) % 1023)
#define STIR(z, shift, factor) (((z) ^ (z) >> (shift)) * UINT64_C(factor))
#define MIX(z) STIR(STIR(STIR(z, 30, 0xbf58476d1ce4e5b9), 27, 0x94d049bb133111eb), 31, 1)
#define ROW1(b) (MIX(REVERSED(b) * UINT64_C(0x9e3779b97f4a7c15)) + ((b) == 0))
#define ROW4(b) ROW1(b), ROW1((b) + 1), ROW1((b) + 2), ROW1((b) + 3)
#define ROW16(b) ROW4(b), ROW4((b) + 4), ROW4((b) + 8), ROW4((b) + 12)
#define ROW64(b) ROW16(b), ROW16((b) + 16), ROW16((b) + 32), ROW16((b) + 48)

static const uint64_t table[256] = {ROW64(0), ROW64(64), ROW64(128), ROW64(192)};

/* In bytes. It fits in multi-chunk's shortest chunk, or else cuts would depend on earlier cuts. */
static uint64_t window_of(uint64_t M) {
    return min_u64(UINT64_C(1) << (M - 1), CHUNKER_WINDOW / 8);
}

static uint64_t mask_of(uint64_t M) {
    return ((UINT64_C(1) << M) - 1) << (window_of(M) - M);
}

static uint64_t roll(uint64_t hash, uint64_t bits) {
    return 2 * hash + table[bits & 0xff];
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t hash = 0, mask = mask_of(setting_main(setting));
    uint64_t most = min_u64(setting->longest, end - start);
    for (uint64_t done = 0; done < most; done += 64) {
        uint64_t bytes = bits_peek(words, start + done);
#pragma GCC unroll 8
        for (uint64_t shift = 0; shift < 64; shift += 8) {
            uint64_t length = done + shift + 8;
            hash = roll(hash, bytes >> shift);
            if ((hash & mask) == 0 && length >= setting->shortest && length <= most) {
                return start + length;
            }
        }
    }
    return most == setting->longest ? start + most : 0;
}

static unsigned byte_at(const uint64_t *words, uint64_t index) {
    return ((const unsigned char *)words)[index ^ (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 7 : 0)];
}

/* The first of first, first + 8, ... up to `last` at which an anchor ends, or 0. The hash starts
 * at `at`, which is a multiple of 8, so that each step is two loads, an addition and a test. */
static uint64_t find_anchor(const uint64_t *words, uint64_t at, uint64_t first, uint64_t last,
                            uint64_t mask) {
    for (uint64_t hash = 0; at < last; at += 64) {
#pragma GCC unroll 8
        for (unsigned shift = 0; shift < 64; shift += 8) {
            hash = roll(hash, byte_at(words, at / 8 + shift / 8));
            if (__builtin_expect((hash & mask) == 0, 0) && at + shift + 8 >= first) {
                return at + shift + 8 <= last ? at + shift + 8 : 0;
            }
        }
    }
    return 0;
}

/* A bit for each of 64 hashes that has zeros throughout `mask`. */
static uint64_t test_portable(const uint64_t *hashes, uint64_t mask) {
    uint64_t found = 0;
    for (unsigned i = 0; i < 64; i++) {
        found |= (uint64_t)((hashes[i] & mask) == 0) << i;
    }
    return found;
}

#if SIMD_X86
SIMD_TARGET_AVX2 static uint64_t test_avx2(const uint64_t *hashes, uint64_t mask) {
    uint64_t found = 0;
#pragma GCC unroll 16
    for (unsigned i = 0; i < 64; i += 4) {
        __m256i bits =
            _mm256_loadu_si256((const __m256i *)(hashes + i)) & _mm256_set1_epi64x((long long)mask);
        __m256i zero = _mm256_cmpeq_epi64(bits, _mm256_setzero_si256());
        found |= (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(zero)) << i;
    }
    return found;
}

SIMD_TARGET_AVX512 static uint64_t test_avx512(const uint64_t *hashes, uint64_t mask) {
    uint64_t found = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < 64; i += 8) {
        found |= (uint64_t)_mm512_testn_epi64_mask(_mm512_loadu_si512(hashes + i),
                                                   _mm512_set1_epi64((long long)mask))
                 << i;
    }
    return found;
}
#endif

static uint64_t test(const uint64_t *hashes, uint64_t mask, Simd simd) {
#if SIMD_X86
    if (simd >= SIMD_AVX2) {
        return simd == SIMD_AVX512 ? test_avx512(hashes, mask) : test_avx2(hashes, mask);
    }
#endif
    (void)simd;
    return test_portable(hashes, mask);
}

/* Sets `word_count` words of each bitmap, from word `at` on. */
static void mark_strip(const MarkRequest *request, const uint64_t *hashes, size_t at,
                       size_t word_count, Simd simd) {
    uint16_t nested[STRIP_BYTES]; /* the places of the anchors of NESTED_M */
    size_t nested_count = SIZE_MAX;
    for (size_t k = 0; k < request->count; k++) {
        uint64_t M = setting_main(request->settings[k]), mask = mask_of(M);
        uint64_t *marks = request->marks[k] + at;
        for (size_t i = 0; i < word_count; i++) {
            marks[i] = M < NESTED_M ? test(hashes + 64 * i, mask, simd) : 0;
        }
        if (M < NESTED_M) {
            continue;
        }
        if (nested_count == SIZE_MAX) {
            nested_count = 0;
            for (size_t i = 0; i < word_count; i++) {
                uint64_t found = test(hashes + 64 * i, mask_of(NESTED_M), simd);
                for (; found != 0; found &= found - 1) {
                    nested[nested_count++] = (uint16_t)(64 * i + (size_t)__builtin_ctzll(found));
                }
            }
        }
        for (size_t i = 0; i < nested_count; i++) {
            marks[nested[i] / 64] |= (uint64_t)((hashes[nested[i]] & mask) == 0) << nested[i] % 64;
        }
    }
}

/* A chunk is at least a window long, so its anchors are those of a hash that never starts anew. */
static void mark_anchors(const MarkRequest *request, const uint64_t *words, size_t first,
                         size_t end, Simd simd) {
    _Alignas(64) uint64_t hashes[STRIP_BYTES];
    uint64_t hash = 0, byte = request->origin / 8 + first;
    for (uint64_t at = byte - min_u64(byte, CHUNKER_WINDOW / 8); at < byte; at++) {
        hash = roll(hash, byte_at(words, at));
    }
    for (; first < end; first += STRIP_BYTES, byte += STRIP_BYTES) {
        size_t word_count = bits_word_count(min_u64(STRIP_BYTES, end - first));
        for (size_t i = 0; i < 64 * word_count; i += 8) { /* into the slack, at the end */
#pragma GCC unroll 4
            for (size_t j = i; j < i + 8; j += 2) { /* two bytes a step halve the chain of hashes */
                uint64_t one = roll(0, byte_at(words, byte + j));
                hashes[j] = 2 * hash + one;
                hashes[j + 1] = hash = 4 * hash + roll(one, byte_at(words, byte + j + 1));
            }
        }
        mark_strip(request, hashes, first / 64, word_count, simd);
    }
}

/* Where anchors are frequent, a bitmap spares a mispredicted branch for each. */
static Status find_cuts_by_marks(const Setting *setting, const uint64_t *words, uint64_t start,
                                 uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    uint64_t bitmap[STRETCH_BYTES / 64 + 1] = {0};
    for (scanned -= scanned % 8; scanned + 8 <= end;) {
        size_t bytes = min_u64(STRETCH_BYTES, (end - scanned) / 8), count = cuts->count;
        mark_anchors(&(MarkRequest){&setting, &(uint64_t *){bitmap}, 1, scanned}, words, 0, bytes,
                     simd);
        TRY(marks_find_cuts(setting, (Marks){bitmap, scanned}, start, scanned, scanned + 8 * bytes,
                            cuts));
        start = cuts->count > count ? cuts->data[cuts->count - 1] : start;
        scanned += 8 * bytes;
    }
    return STATUS_OK;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    if (setting_main(setting) < NESTED_M && start % 8 == 0) {
        return find_cuts_by_marks(setting, words, start, scanned, end, simd, cuts);
    }
    uint64_t mask = mask_of(setting_main(setting)), span = 8 * window_of(setting_main(setting));
    uint64_t least = max_u64(setting->shortest, (scanned - start) / 8 * 8 + 8);
    for (; least <= end - start; least = setting->shortest) {
        uint64_t first = start + least, forced = start + setting->longest;
        uint64_t cut = start % 8 != 0 ? next_cut(setting, words, start, end)
                                      : find_anchor(words, first - min_u64(span, least), first,
                                                    min_u64(forced, end), mask);
        if (cut == 0 && forced > end) {
            break;
        }
        start = cut != 0 ? cut : forced;
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

static const char *complete(Setting *setting) {
    uint64_t M = setting->values[ANCHOR_BITS];
    uint64_t spacing = UINT64_C(8) << min_u64(M, 50); /* beyond that, the limit decides */
    if (setting->values[MAX_CHUNK] == 0) {
        setting->values[MAX_CHUNK] = min_u64(8 * spacing, SETTING_MAX_LENGTH);
    }
    setting->longest = setting->values[MAX_CHUNK];
    setting->shortest =
        min_u64(setting->coder->joins ? spacing / 2 : 8 * window_of(M), setting->longest);
    setting->mean_length =
        fmin((double)setting->shortest + ldexp(8, (int)M) - 8, (double)setting->longest);
    setting->seam_chunks = 2; /* measured */
    return NULL;
}

static uint64_t main_for_length(uint64_t bits) {
    return max_u64(nearest_log(bits), 3) - 3;
}

const Chunker chunker_gear = {
    .name = "gear",
    .help = "at M zero bits of a rolling hash over bytes, about every 2^M bytes",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .is_local = true,
    .main_for_length = main_for_length,
    .cuts_bytes = true,
    .mark_anchors = mark_anchors,
};
