#include "schemes/engines/blocks/walk.h"

enum { PREFETCH_AHEAD = 8, PREFETCH_FAR = 2 * PREFETCH_AHEAD }; /* blocks */

/* The block being cut. */
typedef struct {
    uint32_t symbol;
    bool is_repeat;
    const SymbolSummary *summary; /* NULL for fixed-length */
    uint32_t at;                  /* the bits before this are dealt with */
} Block;

Status walk_init(Walk *walk, const WalkPlan *plan, const Trial *trial, const Setting *setting,
                 const atomic_bool *stop) {
    *walk = (Walk){
        .plan = plan,
        .counter = {.trial = trial, .setting = setting, .plan = &plan->counter, .stop = stop},
    };
    walk->counter.sieve = plan->sieve.seen_words > 0 ? &walk->sieve : NULL;
    if (setting->anchor == 0) {
        return STATUS_OK;
    }
    TRY(ARRAY_RESERVE(&walk->kept.notes, plan->notes));
    walk->symbols = array_zeroed(trial->distinct, sizeof *walk->symbols);
    return walk->symbols != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

/* The step is at counter_next. */
static inline Status take_step(Walk *walk) {
    Scout *scout = walk->scout;
    if (scout == NULL) {
        return counter_add(&walk->counter);
    }
    const Step *step = counter_next(&walk->counter);
    scout->keys[scout->count] = step->key;
    scout->count += step->sifted;
    if (scout->count == COUNT_OF(scout->keys)) {
        sieve_add(&walk->sieve, scout->keys, scout->count);
        scout->count = 0;
    }
    return STATUS_OK;
}

static Block next_block(Walk *walk) {
    uint32_t symbol = walk->counter.trial->blocks[walk->at.next_block++];
    Block block = {.symbol = symbol, .is_repeat = symbol < walk->at.seen};
    walk->at.seen += !block.is_repeat;
    return block;
}

static Bits128 piece_content(const Walk *walk, const Block *block, uint32_t length) {
    const SymbolSummary *summary = block->summary;
    if (summary != NULL && block->at + length <= NAME_SHORT_PIECE) {
        return bits_low128(summary->first_bits >> block->at, length);
    }
    if (summary != NULL && block->at + length == summary->length) {
        return summary->last_bits >> (NAME_SHORT_PIECE - length);
    }
    return trial_peek(walk->counter.trial, block->symbol, block->at, length);
}

/* The chunk under way, with the block's bits up to `end` added. Inlined, it stays in registers. */
__attribute__((always_inline)) static inline OpenChunk with_piece(const Walk *walk, Block *block,
                                                                  uint32_t end) {
    OpenChunk open = walk->at.open;
    uint32_t length = end - block->at;
    if (length == 0) {
        return open;
    }
    Bits128 what = length <= NAME_SHORT_PIECE ? piece_content(walk, block, length)
                                              : name_place(block->symbol, block->at);
    if (open.length + length <= NAME_SHORT_PIECE) {
        open.content |= what << open.length;
    }
    open.name = name_extend(open.name, what, length);
    open.length += length;
    open.repeated += block->is_repeat ? length : 0;
    block->at = end;
    return open;
}

static void add_piece(Walk *walk, Block *block, uint32_t end) {
    walk->at.open = with_piece(walk, block, end);
}

/* A short chunk may equal one inside a body, so it is sifted only if those are. */
__attribute__((always_inline)) static inline Status close_chunk(Walk *walk, OpenChunk open) {
    bool sifted = walk->counter.sieve != NULL;
    uint64_t key = open.name.home;
    if (open.length <= walk->counter.plan->short_bits) {
        open.name = name_of_content(open.content, open.length);
        sifted = walk->plan->timing == WALK_RETURNS;
        key = sieve_key((uint64_t)open.content, open.length);
    }
    walk->at.open = (OpenChunk){0};
    *counter_next(&walk->counter) = (Step){.kind = STEP_CHUNK,
                                           .name = open.name,
                                           .length = open.length,
                                           .repeated = open.repeated,
                                           .sifted = sifted,
                                           .key = key};
    return take_step(walk);
}

static Status cut_at(Walk *walk, Block *block, uint32_t position) {
    return close_chunk(walk, with_piece(walk, block, position));
}

static Status close_last_chunk(Walk *walk) {
    return walk->at.open.length > 0 ? close_chunk(walk, walk->at.open) : STATUS_OK;
}

static Status cut_fixed_block(Walk *walk) {
    Block block = next_block(walk);
    uint64_t D = walk->counter.setting->period;
    uint32_t length = walk->counter.trial->lengths[block.symbol];
    if (walk->at.open.length > 0 && D - walk->at.open.length <= length) {
        TRY(cut_at(walk, &block, (uint32_t)(D - walk->at.open.length)));
    }
    if (walk->at.open.length == 0 && length - block.at >= D) {
        uint32_t chunks = (length - block.at) / (uint32_t)D, bits = chunks * (uint32_t)D;
        Name name = name_of_body(block.symbol, block.at);
        *counter_next(&walk->counter) = (Step){.kind = STEP_FIXED_BODY,
                                               .symbol = block.symbol,
                                               .chunks = chunks,
                                               .offset = block.at,
                                               .name = name,
                                               .length = bits,
                                               .repeated = block.is_repeat ? bits : 0,
                                               .sifted = walk->counter.sieve != NULL,
                                               .key = name.home};
        TRY(take_step(walk));
        block.at += bits;
    }
    add_piece(walk, &block, length);
    return STATUS_OK;
}

static Status walk_fixed(Walk *walk) {
    const Trial *trial = walk->counter.trial;
    while (walk->at.next_block < trial->source->B) {
        if (walk->at.next_block + PREFETCH_AHEAD < trial->source->B) {
            __builtin_prefetch(
                &trial->lengths[trial->blocks[walk->at.next_block + PREFETCH_AHEAD]]);
        }
        TRY(stop_status(walk->counter.stop));
        TRY(cut_fixed_block(walk));
    }
    return STATUS_OK;
}

/* Anchors end at every position from `first` to `last`. */
static Status cut_among(Walk *walk, Block *block, uint64_t first, uint64_t last) {
    uint64_t shortest = walk->counter.setting->shortest;
    uint64_t cut = max_u64(first, block->at + shortest - min_u64(shortest, walk->at.open.length));
    for (; cut <= last; cut += shortest) {
        TRY(cut_at(walk, block, (uint32_t)cut));
    }
    return STATUS_OK;
}

static Status cut_anchored_block(Walk *walk, uint32_t first_symbol) {
    Block block = next_block(walk);
    const SymbolSummary *summary = block.summary = &walk->symbols[block.symbol];
    uint64_t M = walk->counter.setting->anchor;
    TRY(cut_among(walk, &block, M - min_u64(M - 1, walk->at.trailing_zeros),
                  summary->leading_zeros));
    for (uint32_t i = 0; i < summary->run_count; i++) {
        ZeroRun run = walk->head_runs.data[summary->first_run + i];
        TRY(cut_among(walk, &block, run.start + M, run.end));
    }
    if (summary->sync != 0) {
        TRY(cut_at(walk, &block, summary->sync));
        block.at = summary->last_cut;
    }
    if (summary->body_chunks > 0 && walk->scout == NULL) {
        *counter_next(&walk->counter) =
            (Step){.kind = block.is_repeat ? STEP_REPEATED_BODY : STEP_FIRST_BODY,
                   .symbol = block.symbol,
                   .chunks = summary->body_chunks,
                   .offset = block.symbol - first_symbol,
                   .length = summary->last_cut - summary->sync};
        TRY(counter_add(&walk->counter));
    }
    add_piece(walk, &block, summary->length);
    walk->at.trailing_zeros = summary->trailing_zeros;
    return STATUS_OK;
}

/* First a summary, and then the runs that it points to. Unless it is inlined, gcc takes it for a
 * function with no effect and drops the call. */
__attribute__((always_inline)) static inline void prefetch_blocks(const Walk *walk,
                                                                  const uint32_t *next) {
    const SymbolSummary *far = &walk->symbols[next[PREFETCH_FAR]];
    const SymbolSummary *near = &walk->symbols[next[PREFETCH_AHEAD]];
    __builtin_prefetch(far);
    __builtin_prefetch(&far->run_count);
    if (walk->head_runs.count > 0) {
        __builtin_prefetch(walk->head_runs.data + (near->run_count > 0 ? near->first_run : 0));
    }
}

/* Until it meets a symbol from `known` on. */
static Status walk_anchored(Walk *walk, uint64_t known) {
    const uint32_t *blocks = walk->counter.trial->blocks;
    uint64_t B = walk->counter.trial->source->B;
    uint32_t first_symbol = walk->at.seen;
    while (walk->at.next_block < B && blocks[walk->at.next_block] < known) {
        if (walk->at.next_block + PREFETCH_FAR < B) {
            prefetch_blocks(walk, blocks + walk->at.next_block);
        }
        TRY(stop_status(walk->counter.stop));
        TRY(cut_anchored_block(walk, first_symbol));
    }
    return STATUS_OK;
}

Status walk_keep(Walk *walk, const SymbolSummaries *summaries) {
    size_t earlier_runs = walk->head_runs.count;
    if (earlier_runs + summaries->head_runs.count > UINT32_MAX) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < summaries->head_runs.count; i++) {
        TRY(ARRAY_PUSH(&walk->head_runs, summaries->head_runs.data[i]));
    }
    for (size_t i = 0; i < summaries->symbols.count; i++) {
        walk->symbols[walk->summarised] = summaries->symbols.data[i];
        walk->symbols[walk->summarised++].first_run += (uint32_t)earlier_runs;
    }
    return walk->plan->timing == WALK_FOLLOWS ? STATUS_OK
                                              : shorts_append(&walk->kept, &summaries->shorts);
}

static Status walk_on(Walk *walk, uint64_t known) {
    return walk->counter.setting->anchor != 0 ? walk_anchored(walk, known) : walk_fixed(walk);
}

/* Where the cuts fall does not depend on the dictionary, so this meets the chunks that counting
 * will. */
Status walk_scout(Walk *walk) {
    Scout scout = {.count = 0};
    walk->scout = &scout;
    Status status = walk_on(walk, walk->summarised);
    if (status == STATUS_OK) {
        status = close_last_chunk(walk);
    }
    sieve_add(&walk->sieve, scout.keys, scout.count);
    walk->scout = NULL;
    walk->at = (WalkPlace){0};
    return status;
}

Status walk_count(Walk *walk, const Shorts *shorts) {
    walk->counter.shorts = shorts;
    TRY(walk_on(walk, walk->at.seen + shorts->listed_end.count));
    return counter_drain(&walk->counter);
}

Status walk_finish(Walk *walk, Tally *tally, double *risk) {
    TRY(close_last_chunk(walk));
    return counter_finish(&walk->counter, tally, risk);
}

void walk_free(Walk *walk) {
    counter_free(&walk->counter);
    free(walk->symbols);
    free(walk->head_runs.data);
    sieve_free(&walk->sieve);
    shorts_free(&walk->kept);
    *walk = (Walk){.plan = walk->plan};
}
