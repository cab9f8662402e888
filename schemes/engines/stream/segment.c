#include "schemes/engines/stream/segment.h"

#include "model/page.h"

#include <string.h>

enum { REPORT_BITS = 1 << 26 };

static Piece piece_after(const Trial *trial, Piece piece) {
    uint64_t rest = trial_block_length(trial, piece.block) - (uint64_t)piece.page * PAGE_BITS;
    uint64_t most = (uint64_t)PAGES_TOGETHER * PAGE_BITS;
    if (trial->source->edits == NULL && rest > most) {
        return (Piece){piece.block, piece.position + most, piece.page + PAGES_TOGETHER};
    }
    return (Piece){piece.block + 1, piece.position + rest, 0};
}

void segmenter_take(Segmenter *segmenter, Segment *segment) {
    Piece end = segment->first = segmenter->next;
    if (segmenter->trial->length - end.position <= segmenter->segment_bits) {
        end = (Piece){segmenter->trial->source->B, segmenter->trial->length, 0};
    }
    while (end.block < segmenter->trial->source->B &&
           end.position - segment->first.position < segmenter->segment_bits) {
        end = piece_after(segmenter->trial, end);
    }
    segmenter->next = segment->end = end;
    segment->number = segmenter->taken++;
}

Status segmenter_generate(const Segmenter *segmenter, Segment *segment) {
    const Trial *trial = segmenter->trial;
    _Alignas(64) uint64_t words[PAGES_TOGETHER * PAGE_WORDS + BITS_SLACK];
    Bits *bits = &segment->bits;
    uint64_t before = 64 * segmenter->free_words + segment->first.position % 64;
    TRY(stop_status(segmenter->monitor->stop));
    TRY(bits_reserve(bits, before + segment->end.position - segment->first.position));
    bits->words[segmenter->free_words] = 0;
    bits->length = before;
    for (Piece piece = segment->first; piece.position < segment->end.position;
         piece = piece_after(trial, piece)) {
        if (trial->source->edits == NULL) {
            uint32_t symbol = trial->blocks[piece.block];
            TRY(bits_append(bits, words, 0,
                            trial_pages(trial, symbol, piece.page, PAGES_TOGETHER, words)));
        } else {
            TRY(stop_status(segmenter->monitor->stop));
            TRY(trial_block(trial, piece.block, &segment->block, &segment->scratch));
            TRY(bits_append(bits, segment->block.words, 0, segment->block.length));
        }
    }
    return STATUS_OK;
}

/* Puts the chunk under way in front of the segment. If that lacks the room, it adds the segment to
 * the chunk instead, so that a chunk that never ends is not copied again and again. */
static Status join(Segmenter *segmenter, Segment *segment) {
    Bits *open = &segmenter->open;
    size_t count = open->length / 64;
    segment->words_start = segment->first.position - open->length;
    if (count > segmenter->free_words) {
        TRY(bits_append(open, segment->bits.words + segmenter->free_words, open->length % 64,
                        segment->end.position - segment->first.position));
        segment->words = open->words;
        return STATUS_OK;
    }
    uint64_t *words = segment->bits.words + segmenter->free_words - count;
    if (open->length > 0) {
        memcpy(words, open->words, count * sizeof *words);
        words[count] |= bits_low(open->words[count], open->length % 64);
    }
    segment->words = words;
    return STATUS_OK;
}

Status segmenter_cut(Segmenter *segmenter, Segment *segment) {
    const Setting *setting = &segmenter->encoder->setting;
    Numbers *cuts = &segment->cuts;
    uint64_t scanned = segmenter->open.length;
    TRY(join(segmenter, segment));
    uint64_t end = segment->end.position - segment->words_start;
    cuts->count = 0;
    TRY(ARRAY_PUSH(cuts, segmenter->open_start));
    TRY(setting_find_cuts(setting, segment->words, segmenter->open_start, scanned, end,
                          segmenter->trial->simd, cuts));
    if (segment->end.position == segmenter->trial->length) {
        return setting_final_cuts(setting, segment->words, end, cuts);
    }
    if (segment->words == segmenter->open.words) {
        if (cuts->count == 1) {
            return STATUS_OK;
        }
        Bits spare = segment->bits;
        segment->bits = segmenter->open;
        segmenter->open = spare;
    }
    uint64_t last = cuts->data[cuts->count - 1];
    segmenter->open.length = 0;
    segmenter->open_start = last % 64;
    return last / 64 * 64 < end
               ? bits_append(&segmenter->open, segment->words + last / 64, 0, end - last / 64 * 64)
               : STATUS_OK;
}

Status segmenter_code(Segmenter *segmenter, Segment *segment) {
    const Numbers *cuts = &segment->cuts;
    segmenter->regenerator->words = segment->words;
    segmenter->regenerator->words_start = segment->words_start;
    TRY(encoder_code(segmenter->encoder, segment->words, cuts->data[0], cuts->data + 1,
                     cuts->count - 1));
    uint64_t unreported = segment->end.position - segmenter->reported;
    if (unreported >= REPORT_BITS) {
        monitor_advance(segmenter->monitor,
                        segmenter->share * (double)unreported / (double)segmenter->trial->length);
        segmenter->reported = segment->end.position;
    }
    return STATUS_OK;
}

void segment_free(Segment *segment) {
    bits_free(&segment->bits);
    bits_free(&segment->block);
    bits_free(&segment->scratch);
    free(segment->cuts.data);
}
