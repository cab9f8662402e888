/* Appendix F's V_c and W_c at the first interior chunk of each block. */
#ifndef SIM_VERIFY_STUDIES_RUNS_H
#define SIM_VERIFY_STUDIES_RUNS_H

#include "model/base/array.h"

/* The interior chunks of one block, which follow each other. */
typedef struct {
    size_t start, count;
    bool is_repeat;
} Interior;

/* A sequence's chunks so far. All zero is none. */
typedef struct {
    Numbers first_equal;   /* by chunk, the index of the first chunk with its bits */
    Numbers first_by_rank; /* the same, by rank in the dictionary */
    ARRAY(Interior) blocks;
} Runs;

Status runs_begin_block(Runs *runs, bool is_repeat);

/* The next chunk that starts in that block. */
Status runs_add_chunk(Runs *runs, uint32_t rank, bool is_interior);

/* The most interior chunks of a new block that V_c leaves out, or for `repeats` those of a repeated
 * block that W_c does. NAN if no such block has any. */
double runs_shortfall(const Runs *runs, bool repeats);

void runs_free(Runs *runs);

#endif
