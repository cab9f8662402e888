#include "sim/run/search.h"

#include "model/base/sum.h"
#include "schemes/engines/forecast.h"
#include "sim/analysis/estimate.h"

/* An M is out of reach if the alphabet has more short chunks than this, about 4 GiB of them. */
#define MOST_SHORT_CHUNKS 3e8

enum { SHORT_CHUNK_BITS = 90, PILOT_SYMBOLS = 4096, MOST_PILOTS = 128 };

uint64_t search_trials(const Source *source) {
    uint64_t symbols = min_u64(source->A, source->B);
    return min_u64((PILOT_SYMBOLS + symbols - 1) / symbols, MOST_PILOTS);
}

static bool is_within_reach(const Source *source, const Scheme *scheme, uint64_t M) {
    Setting setting = setting_make(scheme->id, M);
    return forecast_make(source, &setting, SHORT_CHUNK_BITS).short_chunks <= MOST_SHORT_CHUNKS;
}

static void cover_margin(Search *search) {
    uint64_t below = search->best - min_u64(SEARCH_MARGIN, search->best - search->lowest);
    uint64_t above = min_u64(search->best + SEARCH_MARGIN, scheme_main(search->scheme)->most);
    search->done = search->low <= below && above <= search->high;
    search->low = min_u64(search->low, below);
    search->high = max_u64(search->high, above);
}

Search search_start(const Source *source, const Scheme *scheme, uint64_t M) {
    uint64_t lowest = 1;
    while (lowest < scheme_main(scheme)->most && !is_within_reach(source, scheme, lowest)) {
        lowest++;
    }
    /* Past log L + 1 a block hardly ever has an anchor, and the rate gives no hint which way to go.
     */
    M = max_u64(min_u64(M, bits_needed(source->law.longest) - 1), lowest);
    Search search = {.scheme = scheme, .low = M, .high = M, .lowest = lowest, .best = M};
    cover_margin(&search);
    search.done = false;
    return search;
}

Status search_window(const Search *search, Settings *settings) {
    for (uint64_t M = search->low; M <= search->high; M++) {
        TRY(ARRAY_PUSH(settings, setting_make(search->scheme->id, M)));
    }
    return STATUS_OK;
}

double search_rate(const Search *search, const Sheet *pilot, uint64_t M) {
    Setting setting = setting_make(search->scheme->id, M);
    const Column *column = sheet_column(pilot, &setting);
    Sum sum = {0};
    for (uint64_t row = 0; row < pilot->most_rows; row++) {
        sum_add(&sum, (double)tally_bits(&column->tallies.data[row]));
    }
    double mean = sum_value(&sum) / (double)pilot->most_rows;
    double whole = (double)pilot->source->B * pilot->source->law.mean;
    double hidden = estimate_hidden_chance(pilot->source, &setting, pilot->most_rows);
    return mean + hidden * fmax(whole - mean, 0);
}

void search_step(Search *search, const Sheet *pilot) {
    search->best = search->low;
    for (uint64_t M = search->low + 1; M <= search->high; M++) {
        if (search_rate(search, pilot, M) < search_rate(search, pilot, search->best)) {
            search->best = M;
        }
    }
    cover_margin(search);
}
