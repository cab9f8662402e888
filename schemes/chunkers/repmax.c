/* RepMaxCDC, from Buildbarn: the highest Gear hash within a horizon, sought again and again until
 * the chunk is shorter than 2 `min`. */
#include "schemes/chunkers/bytes/bytes.h"

#include <math.h>

enum { MIN, HORIZON };
enum { HASHED_BYTES = 64 };

/* `min` over the mean length, with a far horizon: Renyi's parking constant. */
#define DENSITY 0.7476

static const Parameter parameters[] = {
    [MIN] = {.name = "min", .help = "the shortest chunk", BYTES_FROM(HASHED_BYTES)},
    [HORIZON] = {.name = "horizon",
                 .help = "how far past min the first search goes",
                 BYTES_FROM(1),
                 .derived = "8 min"},
};

static const char *complete(Setting *setting) {
    uint64_t min = setting->values[MIN];
    if (setting->values[HORIZON] == 0) {
        setting->values[HORIZON] = min_u64(8 * min, SETTING_MAX_LENGTH);
    }
    setting->shortest = min;
    setting->longest = min_u64(min + setting->values[HORIZON], 2 * min - 8);
    setting->mean_length =
        fmin((double)min / DENSITY, (double)min + (double)setting->values[HORIZON] / 2);
    setting->seam_chunks = 1.6; /* measured */
    return NULL;
}

/* A search of the positions from `min` to `last`. */
typedef uint64_t Search(const uint64_t *words, uint64_t start, uint64_t min, uint64_t last);

/* The earliest with the highest score. */
static uint64_t find_highest(const uint64_t *words, uint64_t start, uint64_t min, uint64_t last) {
    uint64_t hash = 0, highest = 0, found = min;
    for (uint64_t at = min - HASHED_BYTES + 1; at <= last; at++) {
        hash = 2 * hash + bytes_table[bytes_held(words, start, at - 1)];
        if (at >= min && hash > highest) {
            highest = hash;
            found = at;
        }
    }
    return found;
}

/* The same, but it stops at a highest score so far that none exceeds within `min` bytes. The
 * searches that follow a later one step back by `min` each, and so would come to this one too. */
static uint64_t find_unchallenged(const uint64_t *words, uint64_t start, uint64_t min,
                                  uint64_t last) {
    uint64_t hash = 0, found = min;
    for (uint64_t i = min - HASHED_BYTES; i < min; i++) {
        hash = 2 * hash + bytes_table[bytes_held(words, start, i)];
    }
    for (uint64_t at = min;; found = at) {
        uint64_t highest = hash, stop = min_u64(last, found + min - 1);
#pragma GCC unroll 4
        for (; at < stop && hash <= highest; at++) {
            hash = 2 * hash + bytes_table[bytes_held(words, start, at)];
        }
        if (hash <= highest) {
            return found;
        }
    }
}

static uint64_t cut_by(Search *search, const Setting *setting, const uint64_t *words,
                       uint64_t start, uint64_t end) {
    uint64_t min = setting->values[MIN] / 8, left = (end - start) / 8;
    uint64_t cut =
        search(words, start, min, min_u64(min + setting->values[HORIZON] / 8, left - min));
    while (cut >= 2 * min) {
        cut = search(words, start, min, cut - min);
    }
    return start + 8 * cut;
}

static bool sees_horizon(const Setting *setting, uint64_t start, uint64_t end) {
    return end - start >= 2 * setting->values[MIN] + setting->values[HORIZON];
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    return sees_horizon(setting, start, end) ? cut_by(find_highest, setting, words, start, end) : 0;
}

/* By the quicker search, since the other takes the square of a far horizon. */
static uint64_t final_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                          uint64_t end) {
    bool has_room = end - start >= 2 * setting->values[MIN];
    return has_room ? cut_by(find_unchallenged, setting, words, start, end) : end;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    (void)scanned;
    (void)simd;
    while (sees_horizon(setting, start, end)) {
        start = cut_by(find_unchallenged, setting, words, start, end);
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

static uint64_t main_for_length(uint64_t bits) {
    return 8 * (uint64_t)(DENSITY * (double)bits / 8 + 0.5);
}

const Chunker chunker_repmax = {
    .name = "repmax",
    .help = "at a highest Gear hash, for chunks of min to 2 min (RepMaxCDC)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .looks_ahead = true,
    .final_cut = final_cut,
    .main_for_length = main_for_length,
    .cuts_bytes = true,
};
