#include "schemes/engines/blocks/summary.h"

#include "schemes/engines/blocks/cells.h"

/* Four times the mean at the longest anchor that cells take. */
enum { USUAL_HEAD_BITS = 640 };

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

/* Takes in the next chunks of the body. Their short ones wait in `places` until that is full. */
static Status add_stretch(Shorts *shorts, SymbolSummary *summary, const Setting *setting,
                          const ShortSink *sink, const Bits *symbol, Stretch *stretch,
                          ShortPlaces *places) {
    if (setting->shortest <= sink->most_bits) {
        stretch_find_shorts(stretch, summary->body_chunks, sink->most_bits, places, sink->simd);
    }
    summary->last_cut = stretch->cuts[0] = stretch->cuts[stretch->count];
    summary->body_chunks += (uint32_t)stretch->count;
    if (places->count > SHORTS_AT_ONCE - STRETCH_CHUNKS) {
        TRY(shorts_add(shorts, sink, symbol, places));
        places->count = 0;
    }
    return STATUS_OK;
}

static Status cut_body(Shorts *shorts, SymbolSummary *summary, const Setting *setting,
                       const ShortSink *sink, const Bits *symbol, const ZeroRun *run,
                       const ZeroRun *end) {
    Stretch stretch;
    ShortPlaces places;
    places.count = 0;
    summary->last_cut = stretch.cuts[0] = summary->sync;
#if SIMD_X86
    if (cells_can_cut(setting, sink->simd)) {
        for (uint32_t from = summary->sync; from < summary->length;) {
            from = cells_cut(&stretch, setting, symbol, from);
            TRY(add_stretch(shorts, summary, setting, sink, symbol, &stretch, &places));
        }
        run = end;
    }
#endif
    while (run < end) {
        run = stretch_cut(&stretch, setting, run, end, sink->simd);
        TRY(add_stretch(shorts, summary, setting, sink, symbol, &stretch, &places));
    }
    return places.count > 0 ? shorts_add(shorts, sink, symbol, &places) : STATUS_OK;
}

/* Makes `scan` hold the runs of at least M zeros among the first `length` bits, or among more. */
static Status scan_extend(SymbolScan *scan, uint32_t M, uint64_t length, Simd simd) {
    length = min_u64(length, scan->symbol.length);
    if (scan->length < length || scan->M > M) {
        TRY(zero_runs_find(&scan->runs, scan->symbol.words, (uint32_t)length, M, simd));
        scan->length = (uint32_t)length;
    } else if (scan->M < M) {
        zero_runs_keep(&scan->runs, M, simd);
    }
    scan->M = M;
    return STATUS_OK;
}

Status summaries_add(SymbolSummaries *summaries, const Setting *setting, const ShortSink *sink,
                     SymbolScan *scan) {
    const ZeroRuns *runs = &scan->runs;
    SymbolSummary summary = summary_edges(&scan->symbol);
    size_t first = summary.leading_zeros >= setting->anchor ? 1 : 0, sync_run = 0;
    /* Cells need the runs of the head alone. */
    uint64_t length = cells_can_cut(setting, sink->simd) ? USUAL_HEAD_BITS : summary.length;
    length += summary.leading_zeros;
    do {
        TRY(scan_extend(scan, (uint32_t)setting->anchor, length, sink->simd));
        sync_run = find_sync(&summary, setting, runs, first);
        length *= 2;
    } while (summary.sync == 0 && scan->length < summary.length);
    summary.first_run = (uint32_t)summaries->head_runs.count;
    summary.run_count = (uint32_t)(sync_run - first);
    for (size_t i = first; i < sync_run; i++) {
        TRY(ARRAY_PUSH(&summaries->head_runs, runs->data[i]));
    }
    if (summary.sync != 0) {
        TRY(cut_body(&summaries->shorts, &summary, setting, sink, &scan->symbol,
                     runs->data + sync_run, runs->data + runs->count));
    }
    TRY(shorts_end_symbol(&summaries->shorts));
    return ARRAY_PUSH(&summaries->symbols, summary);
}

void summaries_clear(SymbolSummaries *summaries) {
    summaries->symbols.count = 0;
    summaries->head_runs.count = 0;
    shorts_clear(&summaries->shorts);
}

void summaries_free(SymbolSummaries *summaries) {
    free(summaries->symbols.data);
    free(summaries->head_runs.data);
    shorts_free(&summaries->shorts);
    *summaries = (SymbolSummaries){0};
}
