/* Every short block, in every context that chunks it differently, under variable-length. */
#ifndef SIM_VERIFY_CLAIMS_CONTEXTS_H
#define SIM_VERIFY_CLAIMS_CONTEXTS_H

#include "schemes/boundary.h"
#include "sim/verify/case.h"

typedef struct {
    const Bits *sequence;
    uint64_t start, end, M;    /* of the block */
    const ChunkLabels *labels; /* the chunks that start in it */
} Placed;

/* Checks the `measure` of each, unless that is NAN. Shorter blocks come first. */
Check contexts_check(Case *c, double (*measure)(const Placed *block), Relation relation,
                     double claimed);

#endif
