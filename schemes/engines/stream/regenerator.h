/* Compares a chunk with an earlier part of a trial's sequence by generating that part again. */
#ifndef SCHEMES_ENGINES_STREAM_REGENERATOR_H
#define SCHEMES_ENGINES_STREAM_REGENERATOR_H

#include "model/source.h"
#include "schemes/codec/dictionary.h"

/* A shorter chunk is hardly larger than the note of its place. */
enum { REGENERATOR_FROM_BITS = 256 };

typedef struct {
    const Trial *trial;              /* borrowed */
    Numbers milestones;              /* where some evenly spaced blocks start */
    uint64_t block, start;           /* the block last read, and where it starts */
    uint32_t symbol, offset, length; /* the part of a symbol that is in `pages` */
    uint64_t *pages;
} Regenerator;

/* Call regenerator_free whatever the status. */
Status regenerator_init(Regenerator *regenerator, const Trial *trial);

/* It borrows the regenerator. */
Recall regenerator_recall(Regenerator *regenerator);

void regenerator_free(Regenerator *regenerator);

#endif
