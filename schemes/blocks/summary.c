#include "schemes/blocks/summary.h"

static Outline outline_edges(const Bits *symbol) {
    uint32_t length = (uint32_t)symbol->length;
    Outline outline = {
        .first_bits = bits_peek128(symbol->words, 0, NAME_SHORT_PIECE),
        .last_bits = bits_peek128(symbol->words, length - NAME_SHORT_PIECE, NAME_SHORT_PIECE),
        .length = length,
        .leading_zeros = zero_run_end(symbol->words, 0, length),
    };
    /* No anchor is longer than 64 bits, so more trailing zeros than that make no difference. */
    outline.trailing_zeros = 64 - bits_needed(bits_peek(symbol->words, length - 64));
    return outline;
}

/* Some context puts a cut at 0, or at any anchor end, those among the leading zeros included. An
 * anchor end at least `shortest` bits after all of these is therefore a cut in every context. The
 * paper's head, which ends at the first u10^M, can fall short of that. Returns the index of the
 * run that holds the shared cut, or the number of runs. */
static size_t find_sync(Outline *outline, const Setting *setting, const ZeroRuns *runs,
                        size_t first) {
    uint64_t latest = outline->leading_zeros;
    size_t i = first;
    for (; i < runs->count; latest = runs->data[i++].end) {
        uint64_t anchor_end = runs->data[i].start + setting->parameter;
        if (anchor_end - latest >= setting->shortest) {
            outline->sync = (uint32_t)anchor_end;
            break;
        }
    }
    return i;
}

typedef struct {
    uint32_t start, length, index;
} Span;

static Status add_shorts(Summaries *summaries, const Bits *symbol, const Span *spans,
                         size_t count) {
    TRY(ARRAY_RESERVE(&summaries->shorts, summaries->shorts.count + count));
    ShortChunk *out = summaries->shorts.data;
    for (const Span *span = spans; span < spans + count; span++) {
        Bits128 content = bits_peek128(symbol->words, span->start, span->length);
        out[summaries->shorts.count++] =
            (ShortChunk){.name = name_of_content(content, span->length),
                         .index = span->index,
                         .length = (uint8_t)span->length};
    }
    return STATUS_OK;
}

/* Whether a run yields a cut, and whether the chunk is short, are coin tosses, so no branch decides
 * either. */
static Status cut_body(Summaries *summaries, Outline *outline, const Setting *setting,
                       uint32_t short_bits, const Bits *symbol, const ZeroRun *run,
                       const ZeroRun *end) {
    const uint64_t M = setting->parameter, shortest = setting->shortest;
    uint64_t start = outline->sync;
    uint32_t count = 0;
    Span spans[128];
    size_t noted = 0;
    for (; run < end; run++) {
        const uint64_t last = run->end;
        uint64_t cut = max_u64(run->start + M, start + shortest);
        do {
            uint64_t taken = -(uint64_t)(cut <= last), length = cut - start;
            spans[noted] = (Span){(uint32_t)start, (uint32_t)length, count};
            noted += (length | ~taken) <= short_bits;
            if (__builtin_expect(noted == COUNT_OF(spans), 0)) {
                TRY(add_shorts(summaries, symbol, spans, noted));
                noted = 0;
            }
            start += length & taken;
            count -= (uint32_t)taken;
            cut = start + shortest;
        } while (cut <= last);
    }
    outline->last_cut = (uint32_t)start;
    outline->body_chunks = count;
    return add_shorts(summaries, symbol, spans, noted);
}

Status summaries_add(Summaries *summaries, const Setting *setting, uint32_t short_bits,
                     const Bits *symbol, const ZeroRuns *runs) {
    Outline outline = outline_edges(symbol);
    size_t first = runs->count > 0 && runs->data[0].start == 0 ? 1 : 0;
    size_t sync_run = find_sync(&outline, setting, runs, first);
    outline.first_run = (uint32_t)summaries->head_runs.count;
    outline.run_count = (uint32_t)(sync_run - first);
    for (size_t i = first; i < sync_run; i++) {
        TRY(ARRAY_PUSH(&summaries->head_runs, runs->data[i]));
    }
    if (outline.sync != 0) {
        TRY(cut_body(summaries, &outline, setting, short_bits, symbol, runs->data + sync_run,
                     runs->data + runs->count));
    }
    TRY(ARRAY_PUSH(&summaries->shorts_end, summaries->shorts.count));
    return ARRAY_PUSH(&summaries->outlines, outline);
}

void summaries_clear(Summaries *summaries) {
    summaries->outlines.count = 0;
    summaries->head_runs.count = 0;
    summaries->shorts.count = 0;
    summaries->shorts_end.count = 0;
}

void summaries_free(Summaries *summaries) {
    free(summaries->outlines.data);
    free(summaries->head_runs.data);
    free(summaries->shorts.data);
    free(summaries->shorts_end.data);
    *summaries = (Summaries){0};
}
