#include "schemes/engines/blocks/summary.h"

static SymbolSummary summary_edges(const Bits *symbol) {
    uint32_t length = (uint32_t)symbol->length;
    SymbolSummary summary = {
        .first_bits = bits_peek128(symbol->words, 0, NAME_SHORT_PIECE),
        .last_bits = bits_peek128(symbol->words, length - NAME_SHORT_PIECE, NAME_SHORT_PIECE),
        .length = length,
        .leading_zeros = zero_run_end(symbol->words, 0, length),
    };
    /* No anchor is longer than 64 bits, so more trailing zeros than that make no difference. */
    summary.trailing_zeros = 64 - bits_needed(bits_peek(symbol->words, length - 64));
    return summary;
}

/* Some context puts a cut at 0, or at any anchor end, those among the leading zeros included. An
 * anchor end at least `shortest` bits after all of these is therefore a cut in every context. The
 * paper's head, which ends at the first u10^M, can fall short of that. Returns the index of the
 * run that holds the shared cut, or the number of runs. */
static size_t find_sync(SymbolSummary *summary, const Setting *setting, const ZeroRuns *runs,
                        size_t first) {
    uint64_t latest = summary->leading_zeros;
    size_t i = first;
    for (; i < runs->count; latest = runs->data[i++].end) {
        uint64_t anchor_end = runs->data[i].start + setting->anchor;
        if (anchor_end - latest >= setting->shortest) {
            summary->sync = (uint32_t)anchor_end;
            break;
        }
    }
    return i;
}

enum { STRETCH_CHUNKS = 512 };

/* Some consecutive chunks of a body: chunk i lies between cuts[i] and cuts[i + 1]. */
typedef struct {
    uint32_t cuts[STRETCH_CHUNKS + 1];
    size_t count;
} Stretch;

/* Cuts on from cuts[0] until the stretch is full, and returns the run to go on with. Whether a run
 * yields a cut is a coin toss for multi-chunk, so no branch decides it. */
__attribute__((noinline)) static const ZeroRun *
stretch_cut(Stretch *stretch, const Setting *setting, const ZeroRun *run, const ZeroRun *end) {
    const uint64_t M = setting->anchor, shortest = setting->shortest;
    uint64_t earliest = stretch->cuts[0] + shortest;
    size_t count = 0;
    for (; run < end; run++) {
        const uint64_t first = run->start + M, last = run->end;
        do {
            uint64_t cut = max_u64(first, earliest), taken = -(uint64_t)(earliest <= last);
            stretch->cuts[count + 1] = (uint32_t)cut;
            earliest += (cut + shortest - earliest) & taken;
            count -= taken;
        } while (__builtin_expect(earliest <= last, 0) && count < STRETCH_CHUNKS);
        if (count == STRETCH_CHUNKS) {
            break;
        }
    }
    stretch->count = count;
    return run;
}

static ShortChunk short_chunk(const Bits *symbol, uint32_t index, uint32_t start, uint32_t length) {
    return (ShortChunk){name_of_content(bits_peek128(symbol->words, start, length), length), index,
                        length};
}

static Status add_shorts(SymbolSummaries *summaries, const Stretch *stretch, uint32_t first_index,
                         const ShortSink *sink, const Bits *symbol) {
    uint32_t found[STRETCH_CHUNKS];
    size_t count = 0;
    for (uint32_t i = 0; i < stretch->count; i++) {
        found[count] = i;
        count += stretch->cuts[i + 1] - stretch->cuts[i] <= sink->most_bits;
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t start = stretch->cuts[found[i]], length = stretch->cuts[found[i] + 1] - start;
        uint32_t index = first_index + found[i];
        if (sink->sieve == NULL) {
            TRY(ARRAY_PUSH(&summaries->shorts, short_chunk(symbol, index, start, length)));
        } else {
            TRY(sieve_add(sink->sieve, sink->thread, bits_peek128(symbol->words, start, length),
                          length, sieve_place(sink->sieve, sink->symbol, index, start)));
        }
    }
    return STATUS_OK;
}

static Status cut_body(SymbolSummaries *summaries, SymbolSummary *summary, const Setting *setting,
                       const ShortSink *sink, const Bits *symbol, const ZeroRun *run,
                       const ZeroRun *end) {
    Stretch stretch;
    summary->last_cut = summary->sync;
    while (run < end) {
        stretch.cuts[0] = summary->last_cut;
        run = stretch_cut(&stretch, setting, run, end);
        if (setting->shortest <= sink->most_bits) {
            TRY(add_shorts(summaries, &stretch, summary->body_chunks, sink, symbol));
        }
        summary->last_cut = stretch.cuts[stretch.count];
        summary->body_chunks += (uint32_t)stretch.count;
    }
    return STATUS_OK;
}

Status summaries_add(SymbolSummaries *summaries, const Setting *setting, const ShortSink *sink,
                     const Bits *symbol, const ZeroRuns *runs) {
    SymbolSummary summary = summary_edges(symbol);
    size_t first = runs->count > 0 && runs->data[0].start == 0 ? 1 : 0;
    size_t sync_run = find_sync(&summary, setting, runs, first);
    summary.first_run = (uint32_t)summaries->head_runs.count;
    summary.run_count = (uint32_t)(sync_run - first);
    for (size_t i = first; i < sync_run; i++) {
        TRY(ARRAY_PUSH(&summaries->head_runs, runs->data[i]));
    }
    if (summary.sync != 0) {
        TRY(cut_body(summaries, &summary, setting, sink, symbol, runs->data + sync_run,
                     runs->data + runs->count));
    }
    TRY(ARRAY_PUSH(&summaries->shorts_end, summaries->shorts.count));
    return ARRAY_PUSH(&summaries->symbols, summary);
}

Status summaries_add_sifted(SymbolSummaries *summaries, const Setting *setting, Sieve *sieve,
                            const Trial *trial, uint32_t symbol, Bits *bits) {
    uint32_t index = 0, start = 0;
    for (bool first = true; sieve_next(sieve, symbol, &index, &start); first = false) {
        if (first) {
            TRY(trial_symbol(trial, symbol, bits));
        }
        uint64_t end = setting->chunker->next_cut(setting, bits->words, start, bits->length);
        TRY(ARRAY_PUSH(&summaries->shorts, short_chunk(bits, index, start, (uint32_t)end - start)));
    }
    return ARRAY_PUSH(&summaries->shorts_end, summaries->shorts.count);
}

void summaries_clear(SymbolSummaries *summaries) {
    summaries->symbols.count = 0;
    summaries->head_runs.count = 0;
    summaries->shorts.count = 0;
    summaries->shorts_end.count = 0;
}

void summaries_free(SymbolSummaries *summaries) {
    free(summaries->symbols.data);
    free(summaries->head_runs.data);
    free(summaries->shorts.data);
    free(summaries->shorts_end.data);
    *summaries = (SymbolSummaries){0};
}
