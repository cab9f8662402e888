/* Interior and boundary chunks (Appendices C and F): what a block's chunking owes to its
 * neighbours. The answers are exact over all left and right contexts, the empty ones included.
 *
 * `setting` must be variable-length or multi-chunk with the paper's anchor. A block is the bits
 * start..end-1 of a string, and every position counts from the beginning of that string. Time is
 * about linear in the block's length. */
#ifndef SCHEMES_BOUNDARY_H
#define SCHEMES_BOUNDARY_H

#include "schemes/scheme.h"

/* The paper calls a chunk that starts in block Y interior if it "appears in the chunking of every
 * y Y y'", and a boundary chunk otherwise. That has two readings:
 *
 * by place    every context cuts at both of its ends, so it lies wholly in Y;
 * by content  every context gives some chunk with the same bits, wherever that lies.
 *
 * The first implies the second. The paper uses the second when it says that a block which starts
 * with 2M zeros has an interior chunk 0^M: there always is one, but its place varies. By content,
 * a chunk that runs past the end of Y is interior too if it happens to equal an interior one. */
typedef struct {
    uint64_t start, end;
    bool interior_by_place, interior_by_content;
} ChunkLabel;

typedef ARRAY(ChunkLabel) ChunkLabels;

/* Replaces `shared` with the cuts in (start, end] that every context makes, in order. The first is
 * the end of the block's true head, and from there on no context cuts anywhere else in the block.
 * There may be none. The cut that the end of a sequence forces does not count. */
Status boundary_shared_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                            uint64_t end, Numbers *shared);

/* Appends a label for each chunk of a sequence that starts in its block start..end-1, in order.
 * `cuts` is what setting_chunk() gives for the whole sequence. */
Status boundary_label(const Setting *setting, const uint64_t *words, const Numbers *cuts,
                      uint64_t start, uint64_t end, ChunkLabels *labels);

#endif
