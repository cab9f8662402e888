/* The anchor that real systems use: M zero bits of a Gear hash over bytes.
 *
 * Each byte of a chunk turns the hash h into 2h + table[byte], so bit i of h depends on the last
 * i + 1 bytes alone. The anchor is M zero bits just below bit `window`. Containers store chunks cut
 * this way, so nothing here may change where a cut falls. */
#include "schemes/scheme.h"

#include <math.h>

enum { ANCHOR_BITS, MAX_CHUNK };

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
    for (uint64_t length = 8; length <= end - start; length += 8) {
        hash = roll(hash, bits_peek(words, start + length - 8));
        if (length == setting->longest || ((hash & mask) == 0 && length >= setting->shortest)) {
            return start + length;
        }
    }
    return 0;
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

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    (void)simd;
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
};
