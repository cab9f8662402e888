/* The chunks of a whole sequence, for sizing tables. Fixed-length cuts are taken to reach every
 * phase that the law allows, which gives the most. */
#ifndef BOUNDS_PREDICTION_COUNTS_H
#define BOUNDS_PREDICTION_COUNTS_H

#include "bounds/prediction/lengths.h"

typedef struct {
    double inside;         /* fresh ones that lie inside a symbol */
    double across;         /* all that have a seam */
    double across_entries; /* what those add to the dictionary */
} ChunkCounts;

ChunkCounts counts_make(uint64_t A, uint64_t B, const Law *law, CutRule cuts);

/* Of some fresh chunks, those of at most `bits` <= LENGTHS_EXACT bits. */
typedef struct {
    double all, distinct;
} ShortCounts;

ShortCounts counts_of_short(CutRule cuts, double fresh, uint32_t bits);

#endif
