/* The laws of what several splices insert together, if each inserts something. In places. */
#ifndef BOUNDS_INSERTED_SUMS_H
#define BOUNDS_INSERTED_SUMS_H

#include "model/edits.h"

/* Row n is for n splices. Long sums and the far tails are left out, and so is the last row. */
typedef struct {
    size_t count;    /* of the sums that some row has */
    uint32_t *sums;  /* those, rising */
    double *chances; /* by row, and then like `sums` */
    double *missing; /* by row: the chance of what is left out */
} InsertedSums;

/* Free the sums also after a failure. */
Status inserted_sums_init(InsertedSums *sums, const Edits *edits, size_t rows);
void inserted_sums_free(InsertedSums *sums);

#endif
