#include "schemes/engines/blocks/plan.h"

#include "schemes/engines/forecast.h"

#include <math.h>

/* Half of the promised 2^-30 is for equal chunks that get different names, and half is left for
 * different names that a table confuses. */
#define SPLIT_BUDGET 0x1p-31

/* The fill that tables are sized for. Short chunks are many and their number is well predicted. */
#define SHORT_LOAD 0.84
#define SEAM_LOAD 0.6

enum {
    BATCH_BYTES_PER_THREAD = 4 << 20,
    GROUPS_PER_THREAD = 32,
    MOST_GROUPS = 256,
    SIEVE_FROM = 10000000 /* short chunks */
};

/* Rough costs in seconds, for estimates only. */
#define COST_BIT 1.6e-11
#define COST_RUN 4e-9
#define COST_SHORT_CHUNK 9e-8
#define COST_SEAM 1e-7

typedef struct {
    double symbol_bytes; /* of summaries, per symbol */
    double scan_seconds, walk_seconds;
    double waiting_bytes, most_waiting_bytes; /* of the walks that wait: all, and the largest */
} Totals;

static int by_anchor(const void *a, const void *b, void *context) {
    const Setting *settings = context;
    const Setting *left = &settings[((const Track *)a)->setting];
    const Setting *right = &settings[((const Track *)b)->setting];
    uint64_t first = left->anchor - 1, second = right->anchor - 1; /* none comes last */
    return (first > second) - (first < second);
}

/* Sizes the counter for `named` distinct short chunks, and returns the memory of its walk. */
static double size_counter(CounterPlan *counter, const Source *source, const Setting *setting,
                           const Forecast *forecast, double named) {
    double B = (double)source->B, exceptions = forecast->short_chunks - forecast->short_distinct;
    double bodies = setting->anchor != 0 ? 0 : fmin(B, forecast->body_chunks);
    double slots = 64 + named / SHORT_LOAD + (forecast->seam_distinct + bodies) / SEAM_LOAD;
    counter->table_size = (size_t)fmin(slots, 0x1p60);
    if (!counter->codes_runs) {
        return 8 * slots;
    }
    counter->shortcuts = exceptions > forecast->body_chunks / 4 && B > 2 * forecast->symbols;
    size_t per_symbol = sizeof(HistoryBody) +
                        (counter->shortcuts ? HISTORY_SHORTCUTS * sizeof(HistoryShortcut) : 0);
    return (double)(8 + history_id_bytes(source, setting)) * slots +
           8 * (B + forecast->seam_chunks) + sizeof(HistoryException) * exceptions +
           (double)per_symbol * forecast->symbols;
}

/* With many settings, the walks run faster and in less memory one after another than side by side.
 * A walk that waits for that has to keep its short chunks, so it waits only if they are few. */
static void plan_track(Plan *plan, Track *track, Totals *totals) {
    const Source *source = plan->source;
    const Setting *setting = &plan->settings[track->setting];
    CounterPlan *counter = &track->counter;
    counter->codes_runs = setting->scheme->id == SCHEME_MULTI;
    counter->short_bits =
        name_short_bits(source, setting, SPLIT_BUDGET / (double)plan->setting_count);
    counter->split_risk = name_split_risk(source, setting, counter->short_bits);
    Forecast forecast = forecast_make(source, setting, counter->short_bits);
    double B = (double)source->B, exceptions = forecast.short_chunks - forecast.short_distinct;
    bool anchored = setting->anchor != 0;
    bool sifts = anchored && forecast.short_distinct > SIEVE_FROM &&
                 exceptions < forecast.short_chunks / 4 && sieve_supports(source, setting);
    double walk_bytes = size_counter(counter, source, setting, &forecast,
                                     sifts ? exceptions : forecast.short_distinct);
    double listed_bytes = sifts ? 0 : sizeof(ShortChunk) * forecast.short_chunks;
    track->waits =
        sifts || !anchored ||
        (plan->setting_count > 2 * (size_t)plan->threads && listed_bytes < walk_bytes / 2);
    if (sifts) {
        track->sifted = (size_t)fmin(forecast.short_chunks, 0x1p60);
        plan->memory += sizeof(SieveEntry) * (forecast.short_chunks + forecast.seam_chunks) +
                        2 * sizeof(uint64_t) * exceptions;
    }
    if (track->waits) {
        totals->waiting_bytes += walk_bytes;
        totals->most_waiting_bytes = fmax(totals->most_waiting_bytes, walk_bytes);
    } else {
        plan->memory += walk_bytes;
    }
    totals->walk_seconds += 1e-6 + COST_SEAM * B + COST_SHORT_CHUNK * forecast.short_chunks;
    if (anchored) {
        plan->memory += (sizeof(Outline) + sizeof(ZeroRun)) * forecast.symbols;
        plan->memory += track->waits ? listed_bytes + sizeof(uint64_t) * forecast.symbols : 0;
        totals->symbol_bytes += sizeof(Outline) + listed_bytes / forecast.symbols;
        totals->scan_seconds += COST_RUN * forecast.body_chunks + 3e-8 * forecast.symbols;
    }
    if (counter->codes_runs) {
        totals->walk_seconds += COST_SEAM * (B + exceptions);
    }
}

Status blocks_prepare(Plan *plan) {
    const Source *source = plan->source;
    BlocksPlan *blocks = calloc(1, sizeof *blocks + plan->setting_count * sizeof(Track));
    if (blocks == NULL) {
        return STATUS_NO_MEMORY;
    }
    plan->details = blocks;
    Totals totals = {0};
    for (size_t i = 0; i < plan->setting_count; i++) {
        blocks->tracks[i].setting = i;
        blocks->anchored += plan->settings[i].anchor != 0;
        plan_track(plan, &blocks->tracks[i], &totals);
    }
    qsort_r(blocks->tracks, plan->setting_count, sizeof(Track), by_anchor, (void *)plan->settings);

    double symbols = (double)min_u64(source->A, source->B), threads = plan->threads;
    plan->memory += fmin(totals.waiting_bytes, threads * totals.most_waiting_bytes);
    double batch = symbols;
    if (blocks->anchored > 0) {
        const Setting *finest = &plan->settings[blocks->tracks[0].setting];
        Forecast forecast = forecast_make(source, finest, 0);
        double runs_per_bit = exp2(-(double)finest->anchor - 1);
        totals.scan_seconds += forecast.alphabet_bits * (COST_BIT + COST_RUN * runs_per_bit);
        batch = threads * fmax(1, fmin(BATCH_BYTES_PER_THREAD / totals.symbol_bytes,
                                       0x1p32 / source->law.mean));
        batch = fmin(batch, symbols);
        plan->memory +=
            4 * batch * totals.symbol_bytes +
            fmin(threads, symbols) * source->law.longest * (0.125 + sizeof(ZeroRun) * runs_per_bit);
    }
    blocks->batch_symbols = (uint32_t)batch;
    blocks->groups =
        threads == 1 ? 1 : (uint32_t)fmin(batch, fmin(threads * GROUPS_PER_THREAD, MOST_GROUPS));
    blocks->scan_share = totals.scan_seconds / (totals.scan_seconds + totals.walk_seconds);
    plan->seconds += totals.scan_seconds + totals.walk_seconds;
    plan->scales = blocks->scan_share > 0.5 && symbols >= 8 * threads;
    return STATUS_OK;
}
