/* The rapid asymmetric maximum (Widodo et al.): a cut before the first byte after the window that
 * is as great as any in it. */
#include "schemes/chunkers/bytes/search.h"

enum { WINDOW, MAX };

static const Parameter parameters[] = {
    [WINDOW] = {.name = "window", .help = "the length that sets the bar", BYTES_FROM(1)},
    [MAX] = {.name = "max",
             .help = "the longest chunk",
             BYTES_FROM(1),
             .derived = "8 window + 2KiB"},
};

/* The byte that ends the wait opens the next window, so on random data the bar rises to 255 and
 * stays there. The wait for it is then as long on average. */
enum { MEAN_WAIT_BYTES = 255 };

static const char *complete(Setting *setting) {
    return bytes_complete_windowed(setting, &setting->values[MAX], MEAN_WAIT_BYTES);
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t window = setting->values[WINDOW] / 8, count = bytes_arrived(setting, start, end);
    uint64_t bar = 0;
    for (uint64_t i = 0; i < count; i++) {
        unsigned value = bytes_value(words, start, i);
        if (i < window) {
            bar = max_u64(bar, value);
        } else if (value >= bar) {
            return start + 8 * i;
        }
    }
    return bytes_forced_cut(setting, start, end);
}

/* Leaps from each greatest byte of the window to the next. After a 255 the rest need not be read.
 */
static uint64_t search(const OpenChunk *chunk, void *state) {
    (void)state;
    uint64_t window = chunk->setting->values[WINDOW] / 8;
    unsigned bar = 0;
    if (chunk->count <= window) {
        return 0;
    }
    for (uint64_t at = 0; at < window; at = search_at_least(chunk, at + 1, window, bar + 1)) {
        bar = bytes_reversed[chunk->held[at]];
    }
    uint64_t cut = search_at_least(chunk, max_u64(window, chunk->seen), chunk->count, bar);
    return cut < chunk->count ? cut : 0;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    return search_cuts(setting, words, start, scanned, end, simd, cuts, search, NULL);
}

static uint64_t main_for_length(uint64_t bits) {
    return 8 * (max_u64(bits / 8, MEAN_WAIT_BYTES) - MEAN_WAIT_BYTES);
}

const Chunker chunker_ram = {
    .name = "ram",
    .help = "at the first byte as great as any of the first window (rapid asymmetric maximum)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .looks_ahead = true,
    .main_for_length = main_for_length,
    .cuts_bytes = true,
    .speed = 2e10,
};
