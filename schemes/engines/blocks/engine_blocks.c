/* The blocks engine: generates each symbol once for all settings, and then works only at the
 * seams. Symbols are summarised a batch at a time while each setting's walk takes in the batch
 * before, so the short chunks of the whole alphabet are never listed at once. A walk with a sieve
 * takes a pass to fill each slice of it, and one more to count. */
#include "model/sources/kind.h"
#include "schemes/engines/blocks/plan.h"

#include <omp.h>

/* Padded, because neighbours in an array belong to different threads. */
typedef struct {
    SymbolScan scan;
    char padding[128];
} Scratch;

typedef struct {
    SymbolSummaries set;
    char padding[64];
} PaddedSummaries;

/* Some walks that share their passes over the symbols. */
typedef struct {
    const Plan *plan;
    const BlocksPlan *blocks;
    const Trial *trial;
    const Monitor *monitor;
    Tally *tallies; /* by setting */
    double *risks;  /* by setting */
    Walk *walks;
    PaddedSummaries *summaries; /* by batch parity, group and walk */
    Scratch *scratch;           /* by thread */
    size_t scratch_count;
    unsigned scanning_passes, pass;
    uint32_t batches; /* of this pass; 0 if it needs no symbols */
    _Atomic(Status) status;
} Pipeline;

static size_t summaries_count(const BlocksPlan *blocks) {
    return 2 * blocks->together * blocks->groups;
}

static SymbolSummaries *summaries_of(const Pipeline *pipeline, uint32_t batch, uint32_t group,
                                     size_t walk) {
    size_t row = (size_t)(batch % 2) * pipeline->blocks->groups + group;
    return &pipeline->summaries[row * pipeline->blocks->together + walk].set;
}

static uint32_t group_start(const Pipeline *pipeline, uint32_t batch, uint32_t group) {
    uint64_t first = (uint64_t)batch * pipeline->blocks->batch_symbols;
    uint64_t size = min_u64(pipeline->blocks->batch_symbols, pipeline->trial->distinct - first);
    return (uint32_t)(first + size * group / pipeline->blocks->groups);
}

static unsigned counting_pass(const Pipeline *pipeline, const WalkPlan *plan) {
    return plan->sieve.seen_words > 0 ? pipeline->blocks->slices : 0;
}

static bool needs_symbols(const Walk *walk, unsigned pass) {
    return pass == 0 ? walk->counter.setting->anchor != 0 : walk->plan->timing == WALK_RETURNS;
}

static ShortSink sink_of(const Pipeline *pipeline, Walk *walk) {
    ShortSink sink = {.most_bits = walk->plan->counter.short_bits, .simd = pipeline->trial->simd};
    if (walk->plan->timing == WALK_RETURNS && pipeline->pass < pipeline->blocks->slices) {
        sink.fills = &walk->sieve;
        sink.notes = pipeline->pass == 0 && walk->plan->notes > 0;
    } else if (walk->plan->timing == WALK_RETURNS) {
        sink.passes = &walk->sieve;
    }
    return sink;
}

static Status summarise_symbol(const Pipeline *pipeline, uint32_t batch, uint32_t group,
                               uint32_t symbol, size_t thread) {
    SymbolScan *scan = &pipeline->scratch[thread].scan;
    TRY(trial_symbol(pipeline->trial, symbol, &scan->symbol));
    scan->length = 0;
    for (size_t i = 0; i < pipeline->blocks->together; i++) {
        Walk *walk = &pipeline->walks[i];
        if (!needs_symbols(walk, pipeline->pass)) {
            continue;
        }
        TRY(stop_status(pipeline->monitor->stop));
        SymbolSummaries *summaries = summaries_of(pipeline, batch, group, i);
        ShortSink sink = sink_of(pipeline, walk);
        if (pipeline->pass > 0 && walk->plan->notes > 0) {
            TRY(shorts_add_noted(&summaries->shorts, &sink, &scan->symbol, &walk->kept, symbol));
        } else {
            TRY(summaries_add(summaries, walk->counter.setting, &sink, scan));
        }
    }
    return STATUS_OK;
}

/* `share` is of this pipeline's work. */
static void report(const Pipeline *pipeline, double share) {
    monitor_advance(pipeline->monitor, share * (double)pipeline->blocks->together /
                                           (double)pipeline->plan->setting_count);
}

static Status summarise_group(const Pipeline *pipeline, uint32_t batch, uint32_t group) {
    size_t thread = pipeline->plan->threads > 1 ? (size_t)omp_get_thread_num() : 0;
    uint32_t first = group_start(pipeline, batch, group);
    uint32_t end = group_start(pipeline, batch, group + 1);
    for (size_t i = 0; i < pipeline->blocks->together; i++) {
        summaries_clear(summaries_of(pipeline, batch, group, i));
    }
    for (uint32_t symbol = first; symbol < end; symbol++) {
        TRY(summarise_symbol(pipeline, batch, group, symbol, thread));
    }
    report(pipeline, pipeline->blocks->scan_share * (end - first) / pipeline->trial->distinct /
                         pipeline->scanning_passes);
    return STATUS_OK;
}

static void report_blocks(const Pipeline *pipeline, const Walk *walk, uint64_t blocks) {
    double all = (double)pipeline->trial->source->B * (double)pipeline->blocks->together *
                 (counting_pass(pipeline, walk->plan) + 1);
    report(pipeline, (1 - pipeline->blocks->scan_share) * (double)blocks / all);
}

static Status count_blocks(const Pipeline *pipeline, Walk *walk, const Shorts *shorts) {
    uint64_t before = walk->at.next_block;
    TRY(walk_count(walk, shorts));
    report_blocks(pipeline, walk, walk->at.next_block - before);
    return STATUS_OK;
}

/* Fills the slice of this pass with what the symbols have not given it. */
static Status scout(const Pipeline *pipeline, Walk *walk) {
    if (walk->plan->timing == WALK_WAITS) {
        TRY(sieve_begin_slice(&walk->sieve, &walk->plan->sieve, pipeline->blocks->slices));
    }
    TRY(walk_scout(walk));
    sieve_end_slice(&walk->sieve);
    report_blocks(pipeline, walk, pipeline->trial->source->B);
    return STATUS_OK;
}

/* A walk that is done gives up its memory at once, for those that still wait. */
static Status finish(const Pipeline *pipeline, Walk *walk) {
    size_t setting = walk->plan->setting;
    if (walk->plan->timing == WALK_WAITS) {
        TRY(counter_start(&walk->counter));
        TRY(count_blocks(pipeline, walk, &walk->kept));
    }
    TRY(walk_finish(walk, &pipeline->tallies[setting], &pipeline->risks[setting]));
    walk_free(walk);
    return STATUS_OK;
}

/* Walks are a round behind the summaries. Most blocks come after the last new symbol, so the last
 * round is all walking; fixed-length walks wait for it, to even out the threads. */
static Status walk_in_round(const Pipeline *pipeline, uint32_t round, size_t index) {
    Walk *walk = &pipeline->walks[index];
    unsigned counts_in = counting_pass(pipeline, walk->plan);
    bool follows = pipeline->pass == counts_in && walk->plan->timing != WALK_WAITS;
    if (pipeline->pass > counts_in) {
        return STATUS_OK;
    }
    if (follows && round == 0) {
        TRY(counter_start(&walk->counter));
    }
    bool has_batch = round > 0 && needs_symbols(walk, pipeline->pass);
    for (uint32_t group = 0; has_batch && group < pipeline->blocks->groups; group++) {
        const SymbolSummaries *summaries = summaries_of(pipeline, round - 1, group, index);
        if (pipeline->pass == 0) {
            TRY(walk_keep(walk, summaries));
        }
        if (follows) {
            TRY(count_blocks(pipeline, walk, &summaries->shorts));
        }
    }
    if (round < pipeline->batches) {
        return STATUS_OK;
    }
    return pipeline->pass < counts_in ? scout(pipeline, walk) : finish(pipeline, walk);
}

/* Walks come first in a round's list of work, because they are the longest items. */
static void work_on_round(Pipeline *pipeline, uint32_t round, atomic_size_t *next) {
    size_t walks = pipeline->blocks->together;
    size_t items = walks + (round < pipeline->batches ? pipeline->blocks->groups : 0);
    for (size_t item = (*next)++; item < items; item = (*next)++) {
        status_merge(&pipeline->status,
                     item < walks ? walk_in_round(pipeline, round, item)
                                  : summarise_group(pipeline, round, (uint32_t)(item - walks)));
    }
}

static Status run_pass(Pipeline *pipeline) {
    const BlocksPlan *blocks = pipeline->blocks;
    pipeline->batches = 0;
    for (Walk *walk = pipeline->walks; walk < pipeline->walks + blocks->together; walk++) {
        if (needs_symbols(walk, pipeline->pass)) {
            pipeline->batches = (pipeline->trial->distinct - 1) / blocks->batch_symbols + 1;
        }
        if (walk->plan->timing == WALK_RETURNS && pipeline->pass < blocks->slices) {
            TRY(sieve_begin_slice(&walk->sieve, &walk->plan->sieve, blocks->slices));
        }
    }
    for (uint32_t round = 0; round <= pipeline->batches; round++) {
        atomic_size_t next = 0;
        if (pipeline->plan->threads == 1) {
            work_on_round(pipeline, round, &next);
        } else {
#pragma omp taskgroup
            for (unsigned worker = 0; worker < pipeline->plan->threads; worker++) {
#pragma omp task shared(next)
                work_on_round(pipeline, round, &next);
            }
        }
        TRY(pipeline->status);
    }
    return STATUS_OK;
}

static Status run_walks(Pipeline *pipeline, const WalkPlan *plans) {
    unsigned last_pass = 0;
    pipeline->scanning_passes = 1;
    for (size_t i = 0; i < pipeline->blocks->together; i++) {
        TRY(walk_init(&pipeline->walks[i], &plans[i], pipeline->trial,
                      &pipeline->plan->settings[plans[i].setting], pipeline->monitor->stop));
        last_pass = (unsigned)max_u64(last_pass, counting_pass(pipeline, &plans[i]));
        if (plans[i].timing == WALK_RETURNS) {
            pipeline->scanning_passes = pipeline->blocks->slices + 1;
        }
    }
    for (pipeline->pass = 0; pipeline->pass <= last_pass; pipeline->pass++) {
        TRY(run_pass(pipeline));
    }
    return STATUS_OK;
}

static void pipeline_free(Pipeline *pipeline) {
    for (size_t i = 0; pipeline->walks != NULL && i < pipeline->blocks->together; i++) {
        walk_free(&pipeline->walks[i]);
    }
    for (size_t i = 0; pipeline->summaries != NULL && i < summaries_count(pipeline->blocks); i++) {
        summaries_free(&pipeline->summaries[i].set);
    }
    for (size_t i = 0; pipeline->scratch != NULL && i < pipeline->scratch_count; i++) {
        bits_free(&pipeline->scratch[i].scan.symbol);
        free(pipeline->scratch[i].scan.runs.data);
    }
    free(pipeline->risks);
    free(pipeline->walks);
    free(pipeline->summaries);
    free(pipeline->scratch);
}

static Status measure(const Plan *plan, const Trial *trial, const Monitor *monitor, Tally *tallies,
                      double *risk) {
    Status status = STATUS_NO_MEMORY;
    const BlocksPlan *blocks = plan->details;
    Pipeline pipeline = {
        .plan = plan,
        .blocks = blocks,
        .trial = trial,
        .monitor = monitor,
        .tallies = tallies,
        .risks = array_zeroed(plan->setting_count, sizeof(double)),
        .walks = array_zeroed(blocks->together, sizeof(Walk)),
        .summaries = array_zeroed(summaries_count(blocks), sizeof(PaddedSummaries)),
        .scratch_count = plan->threads > 1 ? (size_t)omp_get_num_threads() : 1,
    };
    pipeline.scratch = array_zeroed(pipeline.scratch_count, sizeof(Scratch));
    if (pipeline.risks == NULL || pipeline.walks == NULL || pipeline.summaries == NULL ||
        pipeline.scratch == NULL) {
        goto out;
    }
    for (size_t first = 0; first < plan->setting_count; first += blocks->together) {
        TRY_OUT(run_walks(&pipeline, &blocks->walk_plans[first]));
    }
    *risk = 0;
    for (size_t i = 0; i < plan->setting_count; i++) {
        *risk += pipeline.risks[i];
    }
out:
    pipeline_free(&pipeline);
    return status;
}

_Static_assert(ENGINE_BLOCKS_SHORTEST == 2 * NAME_SHORT_PIECE, "a symbol holds two short pieces");

static bool supports(const Source *source, const Setting *setting) {
    return setting->scheme != NULL && source_kind(source) == &source_kind_paper &&
           source->edits == NULL && source->law.shortest >= ENGINE_BLOCKS_SHORTEST;
}

const Engine engine_blocks = {"blocks", supports, blocks_prepare, measure};
