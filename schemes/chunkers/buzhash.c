/* Cyclic polynomials as in borg and casync: the xor of a 32-bit table entry for each of the last
 * `window` bytes, rotated left by its distance from the end. The window stops at the chunk's start.
 */
#include "schemes/chunkers/bytes/search.h"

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

/* By held byte: its part in the hash as it enters the window, and as it leaves. */
typedef struct {
    uint32_t entering[256], leaving[256];
} Tables;

/* Takes in the bytes before the first position that can be a cut without testing them, and then
 * has one loop while the window fills and one while it slides. */
static uint64_t search(const OpenChunk *chunk, void *state) {
    const Tables *tables = state;
    const unsigned char *held = chunk->held;
    uint64_t window = chunk->setting->values[WINDOW] / 8, count = chunk->count;
    uint64_t at = max_u64(chunk->setting->shortest / 8, chunk->seen + 1);
    uint32_t mask = (uint32_t)(chunk->setting->values[AVG] / 8 - 1), hash = 0;
    if (at > count) {
        return 0;
    }
    uint64_t i = at - min_u64(at, window);
    for (; i + 4 <= at; i += 4) {
        hash = rotate(hash, 4) ^ rotate(tables->entering[held[i]], 3) ^
               rotate(tables->entering[held[i + 1]], 2) ^ rotate(tables->entering[held[i + 2]], 1) ^
               tables->entering[held[i + 3]];
    }
    for (; i < at; i++) {
        hash = rotate(hash, 1) ^ tables->entering[held[i]];
    }
    for (; at < min_u64(window, count) && (hash & mask) != 0; at++) {
        hash = rotate(hash, 1) ^ tables->entering[held[at]];
    }
    for (; at + 2 <= count && (hash & mask) != 0; at += 2) {
        uint32_t first = tables->entering[held[at]] ^ tables->leaving[held[at - window]];
        uint32_t second = tables->entering[held[at + 1]] ^ tables->leaving[held[at + 1 - window]];
        if (((rotate(hash, 1) ^ first) & mask) == 0) {
            return at + 1;
        }
        hash = rotate(hash, 2) ^ (rotate(first, 1) ^ second);
    }
    if (at < count && (hash & mask) != 0) {
        hash = rotate(hash, 1) ^ tables->entering[held[at]] ^ tables->leaving[held[at - window]];
        at++;
    }
    return (hash & mask) == 0 ? at : 0;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    Tables tables;
    for (size_t i = 0; i < COUNT_OF(tables.entering); i++) {
        tables.entering[i] = (uint32_t)bytes_table[i];
        tables.leaving[i] = rotate(bytes_table[i], setting->values[WINDOW] / 8);
    }
    return search_cuts(setting, words, start, scanned, end, simd, cuts, search, &tables);
}

const Chunker chunker_buzhash = {
    .name = "buzhash",
    .help = "where a cyclic hash of the last window ends in zeros (borg, casync)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .cuts_bytes = true,
};
