/* The blocks engine: generates each symbol once for all settings, and then works only at the
 * seams. Symbols are summarised a batch at a time while each setting's walk takes in the batch
 * before, so the summaries of the whole alphabet never exist at once. */
#include "model/sources/kind.h"
#include "schemes/engines/blocks/plan.h"
#include "schemes/engines/blocks/walk.h"

#include <omp.h>

/* Padded, because neighbours in an array belong to different threads. */
typedef struct {
    Bits symbol;
    ZeroRuns runs;
    char padding[128];
} Scratch;

typedef struct {
    SymbolSummaries set;
    char padding[64];
} PaddedSummaries;

/* One setting's walk in one trial. */
typedef struct {
    Walk walk;
    Sieve sieve; /* all zero unless its plan has one */
    double risk;
} TrialWalk;

typedef struct {
    const Plan *plan;
    const BlocksPlan *blocks;
    const Trial *trial;
    const Monitor *monitor;
    uint32_t batches;
    Tally *tallies;             /* by setting */
    TrialWalk *walks;           /* in the order of their plans */
    PaddedSummaries *summaries; /* by batch parity, group and anchored walk */
    Scratch *scratch;           /* by thread */
    size_t scratch_count;
    _Atomic(Status) status;
} Pipeline;

static size_t summaries_count(const BlocksPlan *blocks) {
    return 2 * blocks->anchored * blocks->groups;
}

static SymbolSummaries *summaries_of(const Pipeline *pipeline, uint32_t batch, uint32_t group,
                                     size_t walk) {
    size_t row = (size_t)(batch % 2) * pipeline->blocks->groups + group;
    return &pipeline->summaries[row * pipeline->blocks->anchored + walk].set;
}

static uint32_t group_start(const Pipeline *pipeline, uint32_t batch, uint32_t group) {
    uint64_t first = (uint64_t)batch * pipeline->blocks->batch_symbols;
    uint64_t size = min_u64(pipeline->blocks->batch_symbols, pipeline->trial->distinct - first);
    return (uint32_t)(first + size * group / pipeline->blocks->groups);
}

/* One scan, for the shortest anchor, serves every setting. */
static Status summarise_symbol(const Pipeline *pipeline, uint32_t batch, uint32_t group,
                               uint32_t symbol, size_t thread) {
    Scratch *scratch = &pipeline->scratch[thread];
    TRY(trial_symbol(pipeline->trial, symbol, &scratch->symbol));
    for (size_t i = 0; i < pipeline->blocks->anchored; i++) {
        const WalkPlan *walk_plan = &pipeline->blocks->walk_plans[i];
        const Setting *setting = &pipeline->plan->settings[walk_plan->setting];
        uint32_t M = (uint32_t)setting->anchor;
        if (stop_requested(pipeline->monitor->stop)) {
            return STATUS_INTERRUPTED;
        }
        if (i == 0) {
            TRY(zero_runs_find(&scratch->runs, scratch->symbol.words,
                               (uint32_t)scratch->symbol.length, M, pipeline->trial->simd));
        } else if (M > pipeline->plan->settings[walk_plan[-1].setting].anchor) {
            zero_runs_keep(&scratch->runs, M, pipeline->trial->simd);
        }
        ShortSink sink = {walk_plan->counter.short_bits,
                          walk_plan->sifted > 0 ? &pipeline->walks[i].sieve : NULL, thread, symbol};
        TRY(summaries_add(summaries_of(pipeline, batch, group, i), setting, &sink, &scratch->symbol,
                          &scratch->runs));
    }
    return STATUS_OK;
}

static Status summarise_group(const Pipeline *pipeline, uint32_t batch, uint32_t group) {
    size_t thread = pipeline->plan->threads > 1 ? (size_t)omp_get_thread_num() : 0;
    uint32_t first = group_start(pipeline, batch, group);
    uint32_t end = group_start(pipeline, batch, group + 1);
    for (size_t i = 0; i < pipeline->blocks->anchored; i++) {
        summaries_clear(summaries_of(pipeline, batch, group, i));
    }
    for (uint32_t symbol = first; symbol < end; symbol++) {
        TRY(summarise_symbol(pipeline, batch, group, symbol, thread));
    }
    monitor_advance(pipeline->monitor,
                    pipeline->blocks->scan_share * (end - first) / pipeline->trial->distinct);
    return STATUS_OK;
}

/* Anchored walks are a round behind the summaries. Most blocks come after the last new symbol, so
 * the last round is all walking; fixed-length walks wait for it, to even out the threads. */
static Status walk_in_round(const Pipeline *pipeline, uint32_t round, size_t index) {
    const WalkPlan *walk_plan = &pipeline->blocks->walk_plans[index];
    TrialWalk *current = &pipeline->walks[index];
    bool last = round == pipeline->batches;
    if (walk_plan->waits ? last : round == 0) {
        TRY(counter_init(&current->walk.counter, pipeline->trial,
                         &pipeline->plan->settings[walk_plan->setting], &walk_plan->counter,
                         pipeline->monitor->stop));
    }
    if (index >= pipeline->blocks->anchored) {
        return last ? walk_fixed(&current->walk) : STATUS_OK;
    }
    for (uint32_t group = 0; round > 0 && group < pipeline->blocks->groups; group++) {
        const SymbolSummaries *summaries = summaries_of(pipeline, round - 1, group, index);
        if (walk_plan->waits) {
            TRY(walk_keep(&current->walk, summaries));
        } else {
            TRY(walk_anchored(&current->walk, summaries));
        }
    }
    return last && walk_plan->waits
               ? walk_kept(&current->walk, walk_plan->sifted > 0 ? &current->sieve : NULL)
               : STATUS_OK;
}

static void trial_walk_free(TrialWalk *current) {
    walk_free(&current->walk);
    sieve_free(&current->sieve);
}

/* A walk that is done gives up its memory at once, for those that still wait. */
static Status advance_walk(const Pipeline *pipeline, uint32_t round, size_t index) {
    TrialWalk *current = &pipeline->walks[index];
    uint64_t before = current->walk.next_block;
    TRY(walk_in_round(pipeline, round, index));
    double share = (double)(current->walk.next_block - before) / (double)pipeline->trial->source->B;
    monitor_advance(pipeline->monitor, (1 - pipeline->blocks->scan_share) * share /
                                           (double)pipeline->plan->setting_count);
    if (round == pipeline->batches) {
        Tally *tally = &pipeline->tallies[pipeline->blocks->walk_plans[index].setting];
        TRY(walk_finish(&current->walk, tally, &current->risk));
        trial_walk_free(current);
    }
    return STATUS_OK;
}

/* Walks come first in a round's list of work, because they are the longest items. */
static void work_on_round(Pipeline *pipeline, uint32_t round, atomic_size_t *next) {
    size_t walks = pipeline->plan->setting_count;
    bool summarises = round < pipeline->batches && pipeline->blocks->anchored > 0;
    size_t items = walks + (summarises ? pipeline->blocks->groups : 0);
    for (size_t item = (*next)++; item < items; item = (*next)++) {
        status_merge(&pipeline->status,
                     item < walks ? advance_walk(pipeline, round, item)
                                  : summarise_group(pipeline, round, (uint32_t)(item - walks)));
    }
}

static Status run_rounds(Pipeline *pipeline) {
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

static void pipeline_free(Pipeline *pipeline) {
    for (size_t i = 0; pipeline->walks != NULL && i < pipeline->plan->setting_count; i++) {
        trial_walk_free(&pipeline->walks[i]);
    }
    for (size_t i = 0; pipeline->summaries != NULL && i < summaries_count(pipeline->blocks); i++) {
        summaries_free(&pipeline->summaries[i].set);
    }
    for (size_t i = 0; pipeline->scratch != NULL && i < pipeline->scratch_count; i++) {
        bits_free(&pipeline->scratch[i].symbol);
        free(pipeline->scratch[i].runs.data);
    }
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
        .batches = (trial->distinct - 1) / blocks->batch_symbols + 1,
        .tallies = tallies,
        .walks = array_zeroed(plan->setting_count, sizeof(TrialWalk)),
        .summaries = array_zeroed(summaries_count(blocks), sizeof(PaddedSummaries)),
        .scratch_count = plan->threads > 1 ? (size_t)omp_get_num_threads() : 1,
    };
    pipeline.scratch = array_zeroed(pipeline.scratch_count, sizeof(Scratch));
    if (pipeline.walks == NULL || pipeline.summaries == NULL || pipeline.scratch == NULL) {
        goto out;
    }
    for (size_t i = 0; i < plan->setting_count; i++) {
        const WalkPlan *walk_plan = &blocks->walk_plans[i];
        const Setting *setting = &plan->settings[walk_plan->setting];
        TRY_OUT(walk_init(&pipeline.walks[i].walk, trial, setting));
        if (walk_plan->sifted > 0) {
            TRY_OUT(sieve_init(&pipeline.walks[i].sieve, trial->source, setting, walk_plan->sifted,
                               pipeline.scratch_count));
        }
    }
    TRY_OUT(run_rounds(&pipeline));
    *risk = 0;
    for (size_t i = 0; i < plan->setting_count; i++) {
        *risk += pipeline.walks[i].risk;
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
