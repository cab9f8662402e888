/* Appendix F's head and tail on every short block, under multi-chunk. */
#ifndef SIM_VERIFY_CLAIMS_SHORT_BLOCKS_H
#define SIM_VERIFY_CLAIMS_SHORT_BLOCKS_H

#include "schemes/boundary.h"
#include "sim/verify/case.h"

/* A block under a setting, with room to work in. Zero all but those two to start. */
typedef struct {
    Setting setting;
    Bits block, sequence;
    Numbers cuts;
    ChunkLabels labels;
} ShortBlock;

typedef Status BlockMeasure(ShortBlock *s, double *value);

/* 1 if the block has a head and some context does not cut at its end, and otherwise 0. */
BlockMeasure short_block_unshared;

/* The block's bits outside its interior chunks, less its head and tail, in a sequence that ends
 * with it. If any such sequence makes that positive, it is the most that one does. */
BlockMeasure short_block_uncovered;

/* The same with the true head, for chunks that are interior by place. */
BlockMeasure short_block_uncovered_by_true_head;

void short_block_free(ShortBlock *s);

/* The claim that `measure` is at most 0 for M = 3, the least for which the paper's head is defined,
 * up to `most_M`. Shorter blocks come first. */
Check short_blocks_check(Sampler *sampler, BlockMeasure *measure, uint64_t most_M,
                         unsigned longest);

#endif
