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
    setting->seam_chunks = 3;
    return NULL;
}

/* The earliest of the positions from `first` to `last` with the highest score. */
static uint64_t find_highest(const uint64_t *words, uint64_t start, uint64_t first, uint64_t last) {
    uint64_t hash = 0, highest = 0, found = first;
    for (uint64_t at = first - HASHED_BYTES + 1; at <= last; at++) {
        hash = 2 * hash + bytes_table[bytes_held(words, start, at - 1)];
        if (at >= first && hash > highest) {
            highest = hash;
            found = at;
        }
    }
    return found;
}

static uint64_t final_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                          uint64_t end) {
    uint64_t min = setting->values[MIN] / 8, left = (end - start) / 8;
    if (left < 2 * min) {
        return end;
    }
    uint64_t last = min_u64(min + setting->values[HORIZON] / 8, left - min);
    uint64_t cut = find_highest(words, start, min, last);
    while (cut >= 2 * min) {
        cut = find_highest(words, start, min, cut - min);
    }
    return start + 8 * cut;
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    bool sees_horizon = end - start >= 2 * setting->values[MIN] + setting->values[HORIZON];
    return sees_horizon ? final_cut(setting, words, start, end) : 0;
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
    .looks_ahead = true,
    .final_cut = final_cut,
    .main_for_length = main_for_length,
    .cuts_bytes = true,
};
