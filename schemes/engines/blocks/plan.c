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

/* A further pass to save memory must leave at most this share of what the walk took. */
#define PASS_LEAVES 0.75

/* Under a popularity law, about this share of the chunks at seams recur; Zipf's law with exponent 1
 * gives half of it for A = 10^7 and B = 10^9. */
#define POPULAR_SEAMS 0.1

/* Room for notes beyond the forecast, so that their array need not grow. */
#define SPARE_NOTES 1.02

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
#define COST_SIFTED 1.5e-8    /* a short chunk, in each pass through a sieve */
#define COST_SEAM 1e-7
#define COST_WALK 1e-6 /* set up and freed */

/* The share of COST_BIT that generating takes. */
#define GENERATING_SHARE 0.5

/* Each level of Plan.thrift keeps the savings of those before it. */
enum {
    THRIFT_SIFTS = 1, /* a sieve wherever it saves memory */
    THRIFT_NO_NOTES,  /* every pass scans and cuts the symbols */
    THRIFT_APART      /* one setting at a time; each further level doubles the slices */
};

_Static_assert(1 << (PLAN_MOST_THRIFT - THRIFT_APART) == SIEVE_MOST_SLICES, "the last level");

/* What a walk takes, by estimate. */
typedef struct {
    /* Bytes: from start to end, while a slice is filled, and while it counts. */
    double kept, sifting, counting;
    double symbol_bytes; /* of a batch, per symbol */
    double scan_seconds, walk_seconds;
} WalkCost;

/* Some bytes that are held side by side, and some that each thread holds for one walk at a time. */
typedef struct {
    double held, in_turn, most_in_turn;
} Stage;

/* Of the walks that share their passes. */
typedef struct {
    Stage first, last;     /* pass; only walks with a sieve are left in the last */
    const Setting *finest; /* with the shortest anchor, or NULL */
    double scans;          /* of the alphabet, counting generating alone as GENERATING_SHARE */
    double symbol_bytes, scan_seconds, walk_seconds;
} Totals;

static int by_anchor(const void *a, const void *b, void *context) {
    const Setting *settings = context;
    const Setting *left = &settings[((const WalkPlan *)a)->setting];
    const Setting *right = &settings[((const WalkPlan *)b)->setting];
    uint64_t first = left->anchor - 1, second = right->anchor - 1; /* none comes last */
    return (first > second) - (first < second);
}

/* The names that a walk looks up: the different ones, and those of them that recur. */
typedef struct {
    double distinct, repeated;
} Names;

/* Only chunks of a few lengths recur without doing so many times. Summed over the lengths, that
 * makes 1/log(2) times as many contents as there are chunks of the commonest length. */
static Names short_names(const Setting *setting, const Forecast *forecast) {
    double repeats = forecast->short_chunks - forecast->short_distinct;
    double of_one_length = ldexp(forecast->body_chunks, -(int)setting->anchor - 1);
    return (Names){forecast->short_distinct,
                   fmin(fmin(repeats, forecast->short_distinct), of_one_length / M_LN2)};
}

/* Beside pairs of symbols that meet again, about two chunks at the ends of each symbol recur. */
static Names seam_names(const Source *source, const Setting *setting, const Forecast *forecast) {
    double bodies = setting->anchor != 0 ? 0 : fmin((double)source->B, forecast->body_chunks);
    double distinct = forecast->seam_distinct + bodies;
    double repeated = fmax(forecast->seam_chunks - forecast->seam_distinct, 0) +
                      2 * forecast->symbols +
                      (source->popularity != NULL ? POPULAR_SEAMS * distinct : 0);
    return (Names){distinct, fmin(repeated, distinct)};
}

/* Sizes the sieve and the table of a walk whose timing is set, and returns their memory. */
static WalkCost size_tables(WalkPlan *walk, bool sifts, const Plan *plan,
                            const Forecast *forecast) {
    const Source *source = plan->source;
    const Setting *setting = &plan->settings[walk->setting];
    Names shorts = short_names(setting, forecast), seams = seam_names(source, setting, forecast);
    double slots = SPARE_SLOTS + shorts.distinct / SHORT_LOAD + seams.distinct / SEAM_LOAD;
    double items = (double)source->B + forecast->seam_chunks;
    if (sifts) {
        bool all = walk->timing == WALK_RETURNS;
        Names names = {seams.distinct + (all ? shorts.distinct : 0),
                       seams.repeated + (all ? shorts.repeated : 0)};
        const BlocksPlan *blocks = plan->details;
        walk->sieve = sieve_plan(names.distinct, names.repeated, blocks->slices);
        slots = SPARE_SLOTS + (all ? 0 : shorts.distinct / SHORT_LOAD) +
                sieve_passing(names.distinct, names.repeated) / SEAM_LOAD;
        /* A first occurrence is followed by its block and a lone chunk, if most seams have one. */
        double lone = fmax(seams.distinct - seams.repeated, 1) / (double)source->B;
        items = fmin(items, 3 * sieve_passing(seams.distinct, seams.repeated) / fmin(lone, 1));
    }
    walk->counter.table_size = (size_t)fmin(slots, MOST_ITEMS);
    WalkCost cost = {.kept = sizeof(uint64_t) * (double)walk->sieve.again_words,
                     .sifting = sizeof(uint64_t) * (double)walk->sieve.seen_words,
                     .counting = SLOT_BYTES * slots};
    if (walk->counter.codes_runs) {
        size_t per_symbol =
            sizeof(HistoryBody) +
            (walk->counter.shortcuts ? HISTORY_SHORTCUTS * sizeof(HistoryShortcut) : 0);
        cost.counting +=
            (double)history_id_bytes(source, setting) * slots + sizeof(uint64_t) * items +
            sizeof(HistoryException) * (forecast->short_chunks - forecast->short_distinct) +
            (double)per_symbol * forecast->symbols;
    }
    return cost;
}

/* Completes the plan of a walk, given when it counts and whether it has a sieve. */
static WalkCost arrange_walk(WalkPlan *walk, WalkTiming timing, bool sifts, const Plan *plan,
                             const Forecast *forecast) {
    const BlocksPlan *blocks = plan->details;
    *walk = (WalkPlan){.counter = walk->counter, .setting = walk->setting, .timing = timing};
    WalkCost cost = size_tables(walk, sifts, plan, forecast);
    double B = (double)plan->source->B,
           exceptions = forecast->short_chunks - forecast->short_distinct;
    double listed = forecast->short_chunks, cuttings = 1, sifted = 0;
    if (timing == WALK_RETURNS) {
        Names shorts = short_names(&plan->settings[walk->setting], forecast);
        listed = exceptions + sieve_passing(shorts.distinct, shorts.repeated);
        sifted = forecast->short_chunks * (blocks->slices + 1);
        if (plan->thrift < THRIFT_NO_NOTES) {
            double bridges = fmax(forecast->alphabet_bits / UINT16_MAX - forecast->short_chunks / 2,
                                  forecast->body_chunks / UINT8_MAX);
            walk->notes =
                (size_t)fmin(SPARE_NOTES * forecast->short_chunks + bridges + 1, MOST_ITEMS);
        }
        cuttings += walk->notes > 0 ? 0 : blocks->slices;
    }
    cost.walk_seconds = COST_WALK + COST_SEAM * B + COST_SHORT_CHUNK * listed;
    cost.walk_seconds += sifts ? COST_SEAM * B * blocks->slices : 0;
    cost.walk_seconds += walk->counter.codes_runs ? COST_SEAM * (B + exceptions) : 0;
    if (plan->settings[walk->setting].anchor != 0) {
        double listed_bytes = sizeof(ShortChunk) * listed;
        double notes_bytes = sizeof(ShortNote) * (double)walk->notes;
        cost.kept += (sizeof(SymbolSummary) + sizeof(ZeroRun)) * forecast->symbols + notes_bytes;
        cost.kept += timing == WALK_FOLLOWS ? 0 : 2 * sizeof(uint64_t) * forecast->symbols;
        cost.kept += timing == WALK_WAITS ? listed_bytes : 0;
        cost.symbol_bytes =
            sizeof(SymbolSummary) + (listed_bytes + notes_bytes) / forecast->symbols;
        cost.scan_seconds = cuttings * (COST_RUN * forecast->alphabet_bits / forecast->mean_chunk +
                                        COST_SYMBOL * forecast->symbols) +
                            COST_SIFTED * sifted;
    }
    return cost;
}

static double cost_peak(WalkCost cost) {
    return cost.kept + fmax(cost.sifting, cost.counting);
}

/* Gives the walk a sieve and this timing, if that saves enough memory. */
static void consider_sieve(WalkPlan *walk, WalkCost *cost, WalkTiming timing, const Plan *plan,
                           const Forecast *forecast) {
    WalkPlan other = *walk;
    WalkCost other_cost = arrange_walk(&other, timing, true, plan, forecast);
    if (cost_peak(other_cost) < PASS_LEAVES * cost_peak(*cost)) {
        *walk = other;
        *cost = other_cost;
    }
}

/* With many settings, the walks run faster and in less memory one after another than side by side.
 * A walk that waits for that has to keep its short chunks, so it waits only if they are few. */
static WalkCost plan_walk(const Plan *plan, WalkPlan *walk) {
    const Source *source = plan->source;
    const BlocksPlan *blocks = plan->details;
    const Setting *setting = &plan->settings[walk->setting];
    CounterPlan *counter = &walk->counter;
    counter->codes_runs = setting->scheme->id == SCHEME_MULTI;
    counter->short_bits =
        name_short_bits(source, setting, SPLIT_BUDGET / (double)plan->setting_count);
    counter->split_risk = name_split_risk(source, setting, counter->short_bits);
    Forecast forecast = forecast_make(source, setting, counter->short_bits);
    counter->shortcuts = counter->codes_runs &&
                         forecast.short_chunks - forecast.short_distinct >
                             SHORTCUTS_FROM_EXCEPTIONS * forecast.body_chunks &&
                         (double)source->B > SHORTCUTS_FROM_OCCURRENCES * forecast.symbols;
    bool anchored = setting->anchor != 0;
    if (anchored && forecast.short_distinct > SIEVE_FROM) {
        return arrange_walk(walk, WALK_RETURNS, true, plan, &forecast);
    }
    WalkCost cost =
        arrange_walk(walk, anchored ? WALK_FOLLOWS : WALK_WAITS, false, plan, &forecast);
    if (blocks->together > SIDE_BY_SIDE_WALKS * (size_t)plan->threads &&
        sizeof(ShortChunk) * forecast.short_chunks < WAIT_MOST_LISTED * cost.counting) {
        cost = arrange_walk(walk, WALK_WAITS, false, plan, &forecast);
    }
    if (plan->thrift >= THRIFT_SIFTS) {
        consider_sieve(walk, &cost, WALK_WAITS, plan, &forecast);
    }
    if (plan->thrift >= THRIFT_SIFTS && anchored) {
        consider_sieve(walk, &cost, WALK_RETURNS, plan, &forecast);
    }
    return cost;
}

static void stage_add(Stage *stage, double kept, double working, bool in_turn) {
    stage->held += kept + (in_turn ? 0 : working);
    stage->in_turn += in_turn ? working : 0;
    stage->most_in_turn = fmax(stage->most_in_turn, in_turn ? working : 0);
}

static double stage_memory(Stage stage, double threads) {
    return stage.held + fmin(stage.in_turn, threads * stage.most_in_turn);
}

static Totals plan_walks(const Plan *plan, WalkPlan *walks) {
    const BlocksPlan *blocks = plan->details;
    Totals totals = {.scans = 1};
    for (WalkPlan *walk = walks; walk < walks + blocks->together; walk++) {
        WalkCost cost = plan_walk(plan, walk);
        bool sifts = walk->sieve.seen_words > 0, waits = walk->timing == WALK_WAITS;
        stage_add(&totals.first, cost.kept, sifts ? cost.sifting : cost.counting, waits);
        if (sifts) {
            stage_add(&totals.last, cost.kept, cost.counting, waits);
        }
        if (walk->timing == WALK_RETURNS) {
            totals.scans = 1 + blocks->slices * (walk->notes > 0 ? GENERATING_SHARE : 1);
        }
        totals.symbol_bytes += cost.symbol_bytes;
        totals.scan_seconds += cost.scan_seconds;
        totals.walk_seconds += cost.walk_seconds;
    }
    const Setting *first = &plan->settings[walks->setting];
    totals.finest = first->anchor != 0 ? first : NULL;
    return totals;
}

Status blocks_prepare(Plan *plan) {
    const Source *source = plan->source;
    BlocksPlan *blocks = calloc(1, sizeof *blocks + plan->setting_count * sizeof(WalkPlan));
    if (blocks == NULL) {
        return STATUS_NO_MEMORY;
    }
    plan->details = blocks;
    blocks->together = plan->thrift < THRIFT_APART ? plan->setting_count : 1;
    blocks->slices = plan->thrift < THRIFT_APART ? 1 : 1U << (plan->thrift - THRIFT_APART);
    for (size_t i = 0; i < plan->setting_count; i++) {
        blocks->walk_plans[i].setting = i;
    }
    qsort_r(blocks->walk_plans, plan->setting_count, sizeof(WalkPlan), by_anchor,
            (void *)plan->settings);

    double symbols = (double)min_u64(source->A, source->B), threads = plan->threads;
    double walks_bytes = 0, symbol_bytes = 0, scratch_bytes = 0, scan_seconds = 0, walk_seconds = 0;
    for (size_t first = 0; first < plan->setting_count; first += blocks->together) {
        Totals totals = plan_walks(plan, &blocks->walk_plans[first]);
        walks_bytes = fmax(walks_bytes, fmax(stage_memory(totals.first, threads),
                                             stage_memory(totals.last, threads)));
        symbol_bytes = fmax(symbol_bytes, totals.symbol_bytes);
        scan_seconds += totals.scan_seconds;
        walk_seconds += totals.walk_seconds;
        if (totals.finest != NULL) {
            double runs_per_bit = exp2(-(double)totals.finest->anchor - 1);
            scan_seconds += totals.scans * forecast_make(source, totals.finest, 0).alphabet_bits *
                            (COST_BIT + COST_RUN * runs_per_bit);
            scratch_bytes =
                fmax(scratch_bytes,
                     source->law.longest * (1.0 / CHAR_BIT + sizeof(ZeroRun) * runs_per_bit));
        }
    }
    double batch = symbols;
    if (symbol_bytes > 0) {
        batch = fmin(batch, threads * fmax(1, fmin(BATCH_BYTES_PER_THREAD / symbol_bytes,
                                                   BATCH_BITS_PER_THREAD / source->law.mean)));
    }
    blocks->batch_symbols = (uint32_t)batch;
    blocks->groups =
        threads == 1 ? 1 : (uint32_t)fmin(batch, fmin(threads * GROUPS_PER_THREAD, MOST_GROUPS));
    blocks->scan_share = scan_seconds / (scan_seconds + walk_seconds);
    plan->memory +=
        walks_bytes + BATCH_COPIES * batch * symbol_bytes + fmin(threads, symbols) * scratch_bytes;
    plan->seconds += scan_seconds + walk_seconds;
    plan->scales = blocks->scan_share > 0.5 && symbols >= SYMBOLS_TO_SCALE * threads;
    return STATUS_OK;
}
