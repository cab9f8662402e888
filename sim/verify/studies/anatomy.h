/* Sequences taken apart into interior and boundary chunks. schemes/boundary.h has the two readings
 * of those words. By place there are more boundary chunks, so an upper bound that holds by place
 * holds under both, and one that fails by content fails under both. */
#ifndef SIM_VERIFY_STUDIES_ANATOMY_H
#define SIM_VERIFY_STUDIES_ANATOMY_H

#include "sim/verify/case.h"

enum {
    /* By place, per block: */
    ANATOMY_BOUNDARY_CHUNKS,
    ANATOMY_BOUNDARY_BITS,
    ANATOMY_BOUNDARY_COST, /* those bits, and 5 for each chunk */
    ANATOMY_OVER_ENDS,     /* the boundary bits less the head and the tail */
    /* By content: */
    ANATOMY_MOST_BOUNDARY_CHUNKS, /* in one block */
    ANATOMY_NEW_IN_REPEATS,       /* new interior chunks in repeated blocks, if there are any */
    /* By content, and only if all B blocks are there: */
    ANATOMY_NEW_BOUNDARY_BITS,
    ANATOMY_LONG_BOUNDARY_CHUNKS, /* the new ones of at least min(2^(M-4), shortest L) bits */
    /* Multi-chunk only. The worst case is Appendix F's sum of 5 + l(Z_c) over all chunks: */
    ANATOMY_WORST_CASE,      /* divided by B E(L) */
    ANATOMY_OVER_WORST_CASE, /* the code without its header, less the worst case */
    /* Multi-chunk only, by place, and only if all B blocks and the whole alphabet are there: */
    ANATOMY_DUPLICATE,     /* Appendix F's event E */
    ANATOMY_BOOKKEEPING,   /* the code less first occurrences, boundary cost and, on E, 12 B E(L) */
    ANATOMY_RUN_SHORTFALL, /* off E, see runs_shortfall() */
    ANATOMY_MATCH_SHORTFALL, /* the same for repeated blocks */
    ANATOMY_COLUMNS
};

/* Block b of `sequence` is symbol blocks[b], which has lengths[blocks[b]] bits. */
typedef struct {
    const Bits *sequence;
    const uint32_t *blocks, *lengths; /* symbols are numbered by first occurrence */
    uint64_t B;
} Blocks;

/* Fills in the columns that are not for multi-chunk only. */
Status anatomy_dissect(const Setting *setting, const Blocks *blocks, double *row);

/* The source's sequences if they are small enough, and otherwise their first blocks. */
extern const Study study_anatomy;

#endif
