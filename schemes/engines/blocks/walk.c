#include "schemes/engines/blocks/walk.h"

enum { PREFETCH_AHEAD = 8, SIFTED_SYMBOLS = 16 /* listed at a time */ };

/* The block being cut. */
typedef struct {
    uint32_t symbol;
    bool is_repeat;
    const SymbolSummary *summary; /* NULL for fixed-length */
    uint32_t at;                  /* the bits before this are dealt with */
} Block;

Status walk_init(Walk *walk, const Trial *trial, const Setting *setting) {
    *walk = (Walk){0};
    if (setting->anchor != 0) {
        walk->symbols = array_zeroed(trial->distinct, sizeof *walk->symbols);
        return walk->symbols != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    }
    return STATUS_OK;
}

static Block next_block(Walk *walk) {
    uint32_t symbol = walk->counter.trial->blocks[walk->next_block++];
    Block block = {.symbol = symbol, .is_repeat = symbol < walk->seen};
    walk->seen += !block.is_repeat;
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

/* Adds the block's bits up to `end` to the chunk under way. */
static void add_piece(Walk *walk, Block *block, uint32_t end) {
    OpenChunk *open = &walk->open;
    uint32_t length = end - block->at;
    if (length == 0) {
        return;
    }
    Bits128 what = length <= NAME_SHORT_PIECE ? piece_content(walk, block, length)
                                              : name_place(block->symbol, block->at);
    if (open->length + length <= NAME_SHORT_PIECE) {
        open->content |= what << open->length;
    }
    open->name = name_extend(open->name, what, length);
    open->length += length;
    open->repeated += block->is_repeat ? length : 0;
    block->at = end;
}

static Status close_chunk(Walk *walk) {
    OpenChunk open = walk->open;
    walk->open = (OpenChunk){0};
    bool is_short = open.length <= walk->counter.plan->short_bits;
    if (walk->sieve != NULL) {
        return is_short ? sieve_add(walk->sieve, 0, open.content, open.length, SIEVE_SEAM)
                        : STATUS_OK;
    }
    if (is_short) {
        open.name = name_of_content(open.content, open.length);
    }
    return counter_add(&walk->counter, &(Step){.kind = STEP_CHUNK,
                                               .name = open.name,
                                               .length = open.length,
                                               .repeated = open.repeated});
}

static Status cut_at(Walk *walk, Block *block, uint32_t position) {
    add_piece(walk, block, position);
    return close_chunk(walk);
}

static Status cut_fixed_block(Walk *walk) {
    Block block = next_block(walk);
    uint64_t D = walk->counter.setting->period;
    uint32_t length = walk->counter.trial->lengths[block.symbol];
    if (walk->open.length > 0 && D - walk->open.length <= length) {
        TRY(cut_at(walk, &block, (uint32_t)(D - walk->open.length)));
    }
    if (walk->open.length == 0 && length - block.at >= D) {
        uint32_t chunks = (length - block.at) / (uint32_t)D, bits = chunks * (uint32_t)D;
        TRY(counter_add(&walk->counter, &(Step){.kind = STEP_FIXED_BODY,
                                                .symbol = block.symbol,
                                                .chunks = chunks,
                                                .offset = block.at,
                                                .name = name_of_body(block.symbol, block.at),
                                                .length = bits,
                                                .repeated = block.is_repeat ? bits : 0}));
        block.at += bits;
    }
    add_piece(walk, &block, length);
    return STATUS_OK;
}

Status walk_fixed(Walk *walk) {
    while (walk->next_block < walk->counter.trial->source->B) {
        TRY(stop_status(walk->counter.stop));
        TRY(cut_fixed_block(walk));
    }
    return STATUS_OK;
}

/* Anchors end at every position from `first` to `last`. */
static Status cut_among(Walk *walk, Block *block, uint64_t first, uint64_t last) {
    uint64_t shortest = walk->counter.setting->shortest;
    uint64_t cut = max_u64(first, block->at + shortest - min_u64(shortest, walk->open.length));
    for (; cut <= last; cut += shortest) {
        TRY(cut_at(walk, block, (uint32_t)cut));
    }
    return STATUS_OK;
}

static Status cut_anchored_block(Walk *walk, const SymbolSummaries *summaries,
                                 uint32_t first_symbol) {
    Block block = next_block(walk);
    const SymbolSummary *summary = block.summary = &walk->symbols[block.symbol];
    uint64_t M = walk->counter.setting->anchor;
    TRY(cut_among(walk, &block, M - min_u64(M - 1, walk->trailing_zeros), summary->leading_zeros));
    for (uint32_t i = 0; i < summary->run_count; i++) {
        ZeroRun run = walk->head_runs.data[summary->first_run + i];
        TRY(cut_among(walk, &block, run.start + M, run.end));
    }
    if (summary->sync != 0) {
        TRY(cut_at(walk, &block, summary->sync));
        block.at = summary->last_cut;
    }
    if (summary->body_chunks > 0 && walk->sieve == NULL) {
        TRY(counter_add(&walk->counter,
                        &(Step){.kind = block.is_repeat ? STEP_REPEATED_BODY : STEP_FIRST_BODY,
                                .symbol = block.symbol,
                                .chunks = summary->body_chunks,
                                .length = summary->last_cut - summary->sync,
                                .summaries = summaries,
                                .index = block.symbol - first_symbol}));
    }
    add_piece(walk, &block, summary->length);
    walk->trailing_zeros = summary->trailing_zeros;
    return STATUS_OK;
}

static Status keep_symbols(Walk *walk, const SymbolSummaries *summaries) {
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
    return STATUS_OK;
}

/* `summaries` has the short chunks of the symbols from the first unseen one up to `known`. */
static Status walk_through(Walk *walk, const SymbolSummaries *summaries, uint32_t known) {
    const uint32_t *blocks = walk->counter.trial->blocks;
    uint64_t B = walk->counter.trial->source->B;
    uint32_t first_symbol = walk->seen;
    while (walk->next_block < B && blocks[walk->next_block] < known) {
        if (walk->next_block + PREFETCH_AHEAD < B) {
            const SymbolSummary *ahead = &walk->symbols[blocks[walk->next_block + PREFETCH_AHEAD]];
            __builtin_prefetch(ahead);
            __builtin_prefetch(&ahead->run_count);
        }
        TRY(stop_status(walk->counter.stop));
        TRY(cut_anchored_block(walk, summaries, first_symbol));
    }
    return counter_drain(&walk->counter);
}

Status walk_anchored(Walk *walk, const SymbolSummaries *summaries) {
    TRY(keep_symbols(walk, summaries));
    return walk_through(walk, summaries, walk->summarised);
}

Status walk_keep(Walk *walk, const SymbolSummaries *summaries) {
    SymbolSummaries *waiting = &walk->waiting;
    for (size_t i = 0; i < summaries->shorts_end.count; i++) {
        TRY(ARRAY_PUSH(&waiting->shorts_end,
                       waiting->shorts.count + summaries->shorts_end.data[i]));
    }
    for (size_t i = 0; i < summaries->shorts.count; i++) {
        TRY(ARRAY_PUSH(&waiting->shorts, summaries->shorts.data[i]));
    }
    return keep_symbols(walk, summaries);
}

/* Where the cuts fall does not depend on the dictionary, so a copy of the walk can go ahead. */
static Status sift_seams(Walk scout, Sieve *sieve) {
    scout.sieve = sieve;
    TRY(walk_through(&scout, NULL, scout.summarised));
    return scout.open.length > 0 ? close_chunk(&scout) : STATUS_OK;
}

Status walk_kept(Walk *walk, Sieve *sieve) {
    Counter *counter = &walk->counter;
    if (sieve == NULL) {
        return walk_through(walk, &walk->waiting, walk->summarised);
    }
    TRY(sift_seams(*walk, sieve));
    TRY(sieve_sift(sieve, counter->stop));
    for (uint32_t symbol = 0; symbol < walk->summarised;) {
        uint64_t end = min_u64((uint64_t)symbol + SIFTED_SYMBOLS, walk->summarised);
        summaries_clear(&walk->waiting);
        for (; symbol < end; symbol++) {
            TRY(summaries_add_sifted(&walk->waiting, counter->setting, sieve, counter->trial,
                                     symbol, &counter->symbol));
        }
        TRY(walk_through(walk, &walk->waiting, symbol));
    }
    return STATUS_OK;
}

Status walk_finish(Walk *walk, Tally *tally, double *risk) {
    if (walk->open.length > 0) {
        TRY(close_chunk(walk));
    }
    return counter_finish(&walk->counter, tally, risk);
}

void walk_free(Walk *walk) {
    counter_free(&walk->counter);
    free(walk->symbols);
    free(walk->head_runs.data);
    summaries_free(&walk->waiting);
    *walk = (Walk){0};
}
