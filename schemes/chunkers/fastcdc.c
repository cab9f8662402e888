/* FastCDC (Xia et al.) in its 2020 form, as fastcdc-rs has it: a Gear hash that starts at `min`,
 * under a stricter mask before `avg` than after. */
#include "schemes/chunkers/bytes/gear_lanes.h"

#include <math.h>

enum { AVG, MIN, MAX, LEVEL, SEED };
enum { FEWEST_MASK_BITS = 5, MOST_MASK_BITS = 25 };
enum { FEWEST_SHARED_BITS = 9 }; /* measured: with fewer, the lanes are slower than one hash */

static const Parameter parameters[] = {
    [AVG] = {.name = "avg", .help = "the length aimed at", BYTES_FROM(1)},
    [MIN] = {.name = "min", .help = "the shortest chunk", BYTES_FROM(2), .derived = "avg/4"},
    [MAX] = {.name = "max", .help = "the longest chunk", BYTES_FROM(2), .derived = "8 avg"},
    [LEVEL] = {.name = "level",
               .help = "the bits that the mask has more before avg, and fewer after",
               .most = (MOST_MASK_BITS - FEWEST_MASK_BITS) / 2,
               .preset = 1},
    [SEED] = {.name = "seed", .help = "a number xored into the table", .most = UINT64_MAX},
};

/* By their number of bits, from FEWEST_MASK_BITS on. */
static const uint64_t masks[] = {
    0x000001804110, 0x000001803110, 0x000018035100, 0x001800035300, 0x019000353000, 0x590003530000,
    0xd90003530000, 0xd90103530000, 0xd90303530000, 0xd90313530000, 0xd90f03530000, 0xd90303537000,
    0xd90703537000, 0xd90707537000, 0xd91707537000, 0xd91747537000, 0xd91767537000, 0xd93767537000,
    0xd93777537000, 0xd93777577000, 0xdb3777577000};

/* log(avg in bytes), rounded to the nearest. */
static uint64_t middle_bits(const Setting *setting) {
    return nearest_log(setting->values[AVG] / 8);
}

static uint64_t mask_before_avg(const Setting *setting) {
    return masks[middle_bits(setting) + setting->values[LEVEL] - FEWEST_MASK_BITS];
}

static uint64_t mask_after_avg(const Setting *setting) {
    return masks[middle_bits(setting) - setting->values[LEVEL] - FEWEST_MASK_BITS];
}

static uint64_t even(uint64_t bytes) {
    return bytes / 2 * 2;
}

static const char *complete(Setting *setting) {
    uint64_t *values = setting->values, bits = middle_bits(setting);
    const char *contradiction =
        bytes_complete_limits(values[AVG], parameters[MIN].least, &values[MIN], &values[MAX]);
    if (contradiction != NULL) {
        return contradiction;
    }
    if (bits < FEWEST_MASK_BITS + values[LEVEL] || bits + values[LEVEL] > MOST_MASK_BITS) {
        return "avg has no mask: it must be from 2^(5 + level) to 2^(25 - level) bytes, which at "
               "level 1 is 64B to 16MiB";
    }
    if (values[MIN] > values[AVG] && values[LEVEL] > 0) {
        return "min is above avg, so the stricter mask would never apply; only level 0 allows that";
    }
    double strict = ldexp(1, (int)(bits + values[LEVEL]));
    double loose = ldexp(1, (int)(bits - values[LEVEL]));
    uint64_t middle = max_u64(values[AVG], values[MIN]);
    double before = (double)(middle - values[MIN]) / 8;
    double after = bytes_mean_wait(loose, (double)(values[MAX] - middle) / 8);
    setting->shortest = 8 * even(values[MIN] / 8);
    setting->longest = values[MAX];
    setting->mean_length =
        (double)values[MIN] + 8 * (bytes_mean_wait(strict, before) + exp(-before / strict) * after);
    setting->seam_chunks = 1.8; /* measured at level 1 */
    return NULL;
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t count = bytes_arrived(setting, start, end);
    uint64_t stop = count > setting->values[MIN] / 8 ? even(count) : 0;
    uint64_t middle = min_u64(even(setting->values[AVG] / 8), stop), seed = setting->values[SEED];
    uint64_t hash = 0, i = setting->shortest / 8;
    for (uint64_t mask = mask_before_avg(setting); i < middle; i++) {
        hash = 2 * hash + (bytes_table[bytes_held(words, start, i)] ^ seed);
        if ((hash & mask) == 0) {
            return start + 8 * i;
        }
    }
    for (uint64_t mask = mask_after_avg(setting); i < stop; i++) {
        hash = 2 * hash + (bytes_table[bytes_held(words, start, i)] ^ seed);
        if ((hash & mask) == 0) {
            return start + 8 * i;
        }
    }
    return bytes_forced_cut(setting, start, end);
}

/* How many bytes after `min` are left to the definition. The first have a hash that started there.
 * And where the masks share few bits, the marks are so dense that they only pay in a long chunk. */
static uint64_t plain_bytes(const Setting *setting) {
    int shared = __builtin_popcountll(mask_before_avg(setting) & mask_after_avg(setting));
    return shared >= FEWEST_SHARED_BITS ? LANES_HASHED : LANES_BLOCK;
}

static uint64_t search(const OpenChunk *chunk, void *marks) {
    const Setting *setting = chunk->setting;
    uint64_t settled = setting->shortest / 8 + plain_bytes(setting), stop = even(chunk->count);
    if (chunk->seen < settled) {
        uint64_t end = chunk->start + 8 * min_u64(settled, chunk->count);
        uint64_t cut = next_cut(setting, chunk->words, chunk->start, end);
        if (cut != 0) {
            return (cut - chunk->start) / 8;
        }
    }
    uint64_t from = max_u64(settled, even(chunk->seen)), avg = even(setting->values[AVG] / 8);
    uint64_t cut = lanes_find(marks, 0, chunk, from, min_u64(avg, stop));
    return cut != 0 ? cut : lanes_find(marks, 1, chunk, max_u64(from, avg), stop);
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    GearHash gear;
    MarkedBlock marks;
    for (size_t i = 0; i < COUNT_OF(gear.table); i++) {
        gear.table[i] = bytes_table[i] ^ setting->values[SEED];
    }
    gear.masks[0] = mask_before_avg(setting);
    gear.masks[1] = mask_after_avg(setting);
    lanes_init(&marks, gear_marker(simd), &gear, words, end);
    return search_cuts(setting, words, start, scanned, end, simd, cuts, search, &marks);
}

const Chunker chunker_fastcdc = {
    .name = "fastcdc",
    .help = "where a Gear hash has zeros under a mask, which is stricter before avg (FastCDC)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .looks_ahead = true,
    .cuts_bytes = true,
    .speed = 1.6e9,
};
