/* Cyclic polynomials as in borg and casync: the xor of a 32-bit table entry for each of the last
 * `window` bytes, rotated left by its distance from the end. The window stops at the chunk's start.
 */
#include "schemes/chunkers/bytes/bytes.h"

enum { AVG, MIN, MAX, WINDOW };
enum { USUAL_WINDOW_BYTES = 4095 };

static const Parameter parameters[] = {
    [AVG] = {.name = "avg", .help = "the mean wait for a cut after min", BYTES_FROM(16)},
    [MIN] = {.name = "min", .help = "the shortest chunk", BYTES_FROM(1), .derived = "avg/4"},
    [MAX] = {.name = "max", .help = "the longest chunk", BYTES_FROM(1), .derived = "8 avg"},
    [WINDOW] = {.name = "window",
                .help = "the length that is hashed",
                BYTES_FROM(1),
                .derived = "4095 bytes or, if min is left out too, at most min less a byte"},
};

static const char *complete(Setting *setting) {
    uint64_t *values = setting->values;
    bool scales = values[MIN] == 0;
    const char *contradiction = bytes_complete_masked(setting, values[AVG], parameters[MIN].least,
                                                      &values[MIN], &values[MAX]);
    if (values[WINDOW] == 0) {
        values[WINDOW] = 8 * min_u64(USUAL_WINDOW_BYTES, scales ? values[MIN] / 8 - 1 : UINT64_MAX);
    }
    if (values[WINDOW] > values[MIN]) { /* more cuts depend on the one before */
        setting->seam_chunks += (double)(values[WINDOW] - values[MIN]) / (double)values[AVG];
    }
    if (contradiction == NULL && values[AVG] / 8 > UINT64_C(1) << 32) {
        return "avg has no mask: it is above 4GiB, and the hash has 32 bits";
    }
    return contradiction;
}

static uint32_t rotate(uint64_t entry, uint64_t places) {
    return (uint32_t)entry << places % 32 | (uint32_t)entry >> -places % 32;
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t min = setting->shortest / 8, count = bytes_arrived(setting, start, end);
    uint64_t window = setting->values[WINDOW] / 8, first = min - min_u64(min, window);
    uint64_t mask = setting->values[AVG] / 8 - 1;
    uint32_t hash = 0;
    for (uint64_t i = first; i < count; i++) {
        hash = rotate(hash, 1) ^ (uint32_t)bytes_table[bytes_held(words, start, i)];
        if (i >= first + window) {
            hash ^= rotate(bytes_table[bytes_held(words, start, i - window)], window);
        }
        if ((hash & mask) == 0 && i + 1 >= min) {
            return start + 8 * (i + 1);
        }
    }
    return bytes_forced_cut(setting, start, end);
}

const Chunker chunker_buzhash = {
    .name = "buzhash",
    .help = "where a cyclic hash of the last window ends in zeros (borg, casync)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .cuts_bytes = true,
};
