/* The four steps that take a segment of a trial's sequence through an encoder. Any number of
 * segments can be generated at once. Each other step takes them one at a time, in order. */
#ifndef SCHEMES_ENGINES_STREAM_SEGMENT_H
#define SCHEMES_ENGINES_STREAM_SEGMENT_H

#include "schemes/codec/encoder.h"
#include "schemes/engines/engine.h"
#include "schemes/engines/stream/regenerator.h"

/* Where a piece of the sequence starts: PAGES_TOGETHER pages, or a block if that is edited. */
typedef struct {
    uint64_t block, position;
    uint32_t page;
} Piece;

/* All zero at first. It can be used again once it is coded. */
typedef struct {
    uint64_t number;
    Piece first, end;
    /* Its bits come after some free words, for the chunk under way, and each has the same place in
     * a word as in the sequence. */
    Bits bits;
    /* Once it is cut: its chunks lie between the cuts, which count from `words`. */
    const uint64_t *words;
    uint64_t words_start; /* in the sequence */
    Numbers cuts;
    Bits block, scratch;
} Segment;

/* What the segments of one sequence share. The pointers are borrowed; the owner frees `open`. */
typedef struct {
    const Trial *trial;
    const Monitor *monitor;
    Encoder *encoder;
    Regenerator *regenerator;
    uint64_t segment_bits;
    double share;      /* of the trial that the monitor is told of */
    size_t free_words; /* before a segment's bits */
    /* Each of these belongs to one step, and starts as zero. */
    Piece next;
    uint64_t taken;      /* segments */
    Bits open;           /* the chunk under way, from the word that it starts in */
    unsigned open_start; /* in that word */
    uint64_t reported;   /* bits */
} Segmenter;

static inline bool segmenter_has_more(const Segmenter *segmenter) {
    return segmenter->next.position < segmenter->trial->length;
}

void segmenter_take(Segmenter *segmenter, Segment *segment);
Status segmenter_generate(const Segmenter *segmenter, Segment *segment);
Status segmenter_cut(Segmenter *segmenter, Segment *segment);
Status segmenter_code(Segmenter *segmenter, Segment *segment);

void segment_free(Segment *segment);

#endif
