#include "schemes/engines/blocks/plan.h"

#include "schemes/engines/forecast.h"

#include <limits.h>
#include <math.h>

/* Half of the promised 2^-30 is for equal chunks that get different names, and half is left for
 * different names that a table confuses. */
#define SPLIT_BUDGET 0x1p-31

/* The fill that tables are sized for. Short chunks are many and their number is well predicted. */
#define SHORT_LOAD 0.84
#define SEAM_LOAD 0.6

/* The choices below trade time against memory. No count depends on any of them. */
enum {
    SLOT_BYTES = sizeof(uint64_t), /* of a name table, without the id that multi-chunk adds */
    SPARE_SLOTS = 64,              /* so that a table forecast to be empty has room */
    /* A batch's summaries should still be in the cache when the walks read them. */
    BATCH_BYTES_PER_THREAD = 4 << 20,
    /* Two batches exist at a time, in arrays with room to grow. */
    BATCH_COPIES = 4,
    /* Small tasks let the threads end a round together, but each has arrays for every setting. */
    GROUPS_PER_THREAD = 32,
    MOST_GROUPS = 256,
    /* With this many distinct short chunks a table has 100 MB, and its probes miss the TLB. */
    SIEVE_FROM = 10000000,
    /* Walks run one after another once there are more than this many for each thread. */
    SIDE_BY_SIDE_WALKS = 2,
    /* With fewer symbols than this for each thread, threads would stand idle during the scan. */
    SYMBOLS_TO_SCALE = 8
};

/* Where summaries are tiny, this bounds the bits that a thread scans between two rounds. */
#define BATCH_BITS_PER_THREAD 0x1p32

/* Repeats stay in a sieve and need a table all the same, so it pays only below this share. */
#define SIEVE_MOST_REPEATS 0.25

/* Shortcuts (history.h) pay if this share of the chunks of a body are exceptions, and a symbol
 * occurs this many times. */
#define SHORTCUTS_FROM_EXCEPTIONS 0.25
#define SHORTCUTS_FROM_OCCURRENCES 2

/* A walk waits only if its list of short chunks is below this share of the memory that it saves. */
#define WAIT_MOST_LISTED 0.5

/* Keeps a forecast that no machine could meet within a size_t, so that it can be refused. */
#define MOST_ITEMS 0x1p60

/* Rough costs on one core in seconds, for estimates only. verify takes its numbers of trials from
 * the estimates, so a change here changes verify.json. */
#define COST_BIT 1.6e-11      /* generated and scanned */
#define COST_RUN 4e-9         /* of zeros, listed or cut at */
#define COST_SYMBOL 3e-8      /* summarised under one setting */
#define COST_SHORT_CHUNK 9e-8 /* named and looked up */
#define COST_SEAM 1e-7
#define COST_WALK 1e-6 /* set up and freed */

typedef struct {
    double symbol_bytes; /* of summaries, per symbol */
    double scan_seconds, walk_seconds;
    double waiting_bytes, most_waiting_bytes; /* of the walks that wait: all, and the largest */
} Totals;

static int by_anchor(const void *a, const void *b, void *context) {
    const Setting *settings = context;
    const Setting *left = &settings[((const WalkPlan *)a)->setting];
    const Setting *right = &settings[((const WalkPlan *)b)->setting];
    uint64_t first = left->anchor - 1, second = right->anchor - 1; /* none comes last */
    return (first > second) - (first < second);
}

/* Sizes the counter for `named` distinct short chunks, and returns the memory of its walk. */
static double size_counter(CounterPlan *counter, const Source *source, const Setting *setting,
                           const Forecast *forecast, double named) {
    double B = (double)source->B, exceptions = forecast->short_chunks - forecast->short_distinct;
    double bodies = setting->anchor != 0 ? 0 : fmin(B, forecast->body_chunks);
    double slots =
        SPARE_SLOTS + named / SHORT_LOAD + (forecast->seam_distinct + bodies) / SEAM_LOAD;
    counter->table_size = (size_t)fmin(slots, MOST_ITEMS);
    if (!counter->codes_runs) {
        return SLOT_BYTES * slots;
    }
    counter->shortcuts = exceptions > SHORTCUTS_FROM_EXCEPTIONS * forecast->body_chunks &&
                         B > SHORTCUTS_FROM_OCCURRENCES * forecast->symbols;
    size_t per_symbol = sizeof(HistoryBody) +
                        (counter->shortcuts ? HISTORY_SHORTCUTS * sizeof(HistoryShortcut) : 0);
    return (double)(SLOT_BYTES + history_id_bytes(source, setting)) * slots +
           sizeof(uint64_t) * (B + forecast->seam_chunks) + sizeof(HistoryException) * exceptions +
           (double)per_symbol * forecast->symbols;
}

/* With many settings, the walks run faster and in less memory one after another than side by side.
 * A walk that waits for that has to keep its short chunks, so it waits only if they are few. */
static void plan_walk(Plan *plan, WalkPlan *walk_plan, Totals *totals) {
    const Source *source = plan->source;
    const Setting *setting = &plan->settings[walk_plan->setting];
    CounterPlan *counter = &walk_plan->counter;
    counter->codes_runs = setting->scheme->id == SCHEME_MULTI;
    counter->short_bits =
        name_short_bits(source, setting, SPLIT_BUDGET / (double)plan->setting_count);
    counter->split_risk = name_split_risk(source, setting, counter->short_bits);
    Forecast forecast = forecast_make(source, setting, counter->short_bits);
    double B = (double)source->B, exceptions = forecast.short_chunks - forecast.short_distinct;
    bool anchored = setting->anchor != 0;
    bool sifts = anchored && forecast.short_distinct > SIEVE_FROM &&
                 exceptions < SIEVE_MOST_REPEATS * forecast.short_chunks &&
                 sieve_supports(source, setting);
    double walk_bytes = size_counter(counter, source, setting, &forecast,
                                     sifts ? exceptions : forecast.short_distinct);
    double listed_bytes = sifts ? 0 : sizeof(ShortChunk) * forecast.short_chunks;
    walk_plan->waits = sifts || !anchored ||
                       (plan->setting_count > SIDE_BY_SIDE_WALKS * (size_t)plan->threads &&
                        listed_bytes < WAIT_MOST_LISTED * walk_bytes);
    if (sifts) {
        walk_plan->sifted = (size_t)fmin(forecast.short_chunks, MOST_ITEMS);
        plan->memory += sizeof(SieveEntry) * (forecast.short_chunks + forecast.seam_chunks) +
                        2 * sizeof(uint64_t) * exceptions;
    }
    if (walk_plan->waits) {
        totals->waiting_bytes += walk_bytes;
        totals->most_waiting_bytes = fmax(totals->most_waiting_bytes, walk_bytes);
    } else {
        plan->memory += walk_bytes;
    }
    totals->walk_seconds += COST_WALK + COST_SEAM * B + COST_SHORT_CHUNK * forecast.short_chunks;
    if (anchored) {
        plan->memory += (sizeof(SymbolSummary) + sizeof(ZeroRun)) * forecast.symbols;
        plan->memory += walk_plan->waits ? listed_bytes + sizeof(uint64_t) * forecast.symbols : 0;
        totals->symbol_bytes += sizeof(SymbolSummary) + listed_bytes / forecast.symbols;
        totals->scan_seconds += COST_RUN * forecast.alphabet_bits / forecast.mean_chunk +
                                COST_SYMBOL * forecast.symbols;
    }
    if (counter->codes_runs) {
        totals->walk_seconds += COST_SEAM * (B + exceptions);
    }
}

Status blocks_prepare(Plan *plan) {
    const Source *source = plan->source;
    BlocksPlan *blocks = calloc(1, sizeof *blocks + plan->setting_count * sizeof(WalkPlan));
    if (blocks == NULL) {
        return STATUS_NO_MEMORY;
    }
    plan->details = blocks;
    Totals totals = {0};
    for (size_t i = 0; i < plan->setting_count; i++) {
        blocks->walk_plans[i].setting = i;
        blocks->anchored += plan->settings[i].anchor != 0;
        plan_walk(plan, &blocks->walk_plans[i], &totals);
    }
    qsort_r(blocks->walk_plans, plan->setting_count, sizeof(WalkPlan), by_anchor,
            (void *)plan->settings);

    double symbols = (double)min_u64(source->A, source->B), threads = plan->threads;
    plan->memory += fmin(totals.waiting_bytes, threads * totals.most_waiting_bytes);
    double batch = symbols;
    if (blocks->anchored > 0) {
        const Setting *finest = &plan->settings[blocks->walk_plans[0].setting];
        Forecast forecast = forecast_make(source, finest, 0);
        double runs_per_bit = exp2(-(double)finest->anchor - 1);
        totals.scan_seconds += forecast.alphabet_bits * (COST_BIT + COST_RUN * runs_per_bit);
        batch = threads * fmax(1, fmin(BATCH_BYTES_PER_THREAD / totals.symbol_bytes,
                                       BATCH_BITS_PER_THREAD / source->law.mean));
        batch = fmin(batch, symbols);
        plan->memory += BATCH_COPIES * batch * totals.symbol_bytes +
                        fmin(threads, symbols) * source->law.longest *
                            (1.0 / CHAR_BIT + sizeof(ZeroRun) * runs_per_bit);
    }
    blocks->batch_symbols = (uint32_t)batch;
    blocks->groups =
        threads == 1 ? 1 : (uint32_t)fmin(batch, fmin(threads * GROUPS_PER_THREAD, MOST_GROUPS));
    blocks->scan_share = totals.scan_seconds / (totals.scan_seconds + totals.walk_seconds);
    plan->seconds += totals.scan_seconds + totals.walk_seconds;
    plan->scales = blocks->scan_share > 0.5 && symbols >= SYMBOLS_TO_SCALE * threads;
    return STATUS_OK;
}
