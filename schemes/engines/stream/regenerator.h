/* Compares a chunk with an earlier part of a trial's sequence by generating that part again. */
#ifndef SCHEMES_ENGINES_STREAM_REGENERATOR_H
#define SCHEMES_ENGINES_STREAM_REGENERATOR_H

#include "model/source.h"
#include "schemes/codec/dictionary.h"

/* A shorter chunk is hardly larger than the note of its place. */
enum { REGENERATOR_FROM_BITS = 256 };

/* A block, and where it starts in the sequence. */
typedef struct {
    uint64_t block, start;
} BlockPlace;

/* Two stretches of the sequence that are the same bits of the same symbol. */
typedef struct {
    uint64_t from, to, length;
} KnownCopy;

typedef struct {
    const Trial *trial;              /* borrowed */
    Numbers milestones;              /* where some evenly spaced blocks start */
    BlockPlace earlier, later;       /* of the two chunks last compared */
    KnownCopy copy;                  /* the last one met, in which the next chunk mostly lies too */
    uint32_t symbol, offset, length; /* the part of a symbol that is in `pages` */
    uint64_t *pages;
    /* May be set: some of the sequence, from bit `words_start` on. Where a chunk in it copies the
     * same bits of the same symbol as the earlier one, nothing needs to be generated. */
    const uint64_t *words;
    uint64_t words_start;
} Regenerator;

/* Call regenerator_free whatever the status. */
Status regenerator_init(Regenerator *regenerator, const Trial *trial);

/* It borrows the regenerator. */
Recall regenerator_recall(Regenerator *regenerator);

void regenerator_free(Regenerator *regenerator);

#endif
