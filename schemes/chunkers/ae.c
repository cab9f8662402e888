/* The asymmetric extremum (Zhang et al.): a cut `window` bytes after the greatest byte so far, if
 * none exceeds it by then. */
#include "schemes/chunkers/bytes/search.h"

enum { WINDOW, MAX };

static const Parameter parameters[] = {
    [WINDOW] = {.name = "window", .help = "the length after the greatest byte", BYTES_FROM(1)},
    [MAX] = {.name = "max",
             .help = "the longest chunk",
             BYTES_FROM(1),
             .derived = "8 window + 2KiB"},
};

/* In bytes. The greatest lies e^gamma - 1 = 0.78 windows in, unless a 255 comes first. */
static double mean_peak(uint64_t window) {
    return bytes_mean_wait(255, 0.78 * (double)window);
}

static const char *complete(Setting *setting) {
    uint64_t *values = setting->values;
    return bytes_complete_windowed(setting, &values[MAX], mean_peak(values[WINDOW] / 8));
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t window = setting->values[WINDOW] / 8, count = bytes_arrived(setting, start, end);
    uint64_t peak = 0;
    unsigned greatest = 0;
    for (uint64_t i = 0; i < count; i++) {
        unsigned value = bytes_value(words, start, i);
        if (value > greatest) {
            greatest = value;
            peak = i;
        } else if (i == peak + window) {
            return start + 8 * i;
        }
    }
    return bytes_forced_cut(setting, start, end);
}

/* Leaps from each greatest byte to the next. After a 255 the window need not be read. */
static uint64_t search(const OpenChunk *chunk, void *state) {
    (void)state;
    uint64_t window = chunk->setting->values[WINDOW] / 8;
    for (uint64_t peak = 0; peak + window < chunk->count;) {
        uint64_t cut = peak + window;
        peak = search_at_least(chunk, peak + 1, cut + 1, bytes_reversed[chunk->held[peak]] + 1U);
        if (peak > cut) {
            return cut;
        }
    }
    return 0;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    return search_cuts(setting, words, start, scanned, end, simd, cuts, search, NULL);
}

static uint64_t main_for_length(uint64_t bits) {
    uint64_t window = max_u64(bits / 8, 256) - 255;
    while ((double)window + mean_peak(window) + 0.5 < (double)bits / 8) {
        window++;
    }
    return 8 * window;
}

const Chunker chunker_ae = {
    .name = "ae",
    .help = "a window after the greatest byte so far (asymmetric extremum)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .looks_ahead = true,
    .main_for_length = main_for_length,
    .cuts_bytes = true,
    .speed = 1e10,
};
