/* How much a block shows of its splices to someone who has its symbol (docs/splices.md). */
#ifndef BOUNDS_SPLICE_INFORMATION_H
#define BOUNDS_SPLICE_INFORMATION_H

#include "bounds/entropy.h"
#include "model/source.h"

/* For one block, in bits. */
typedef struct {
    double drawn;  /* the entropy of the places and sizes of its splices */
    double runs;   /* at least that of the runs that they make up */
    Bracket shown; /* the mutual information between them and the block, given the symbol */
} SpliceInformation;

/* The source has edits. `rest` is about what else a block adds to H(S); the more that is, the less
 * work goes into narrowing `shown`. */
Status splice_information_init(SpliceInformation *information, const Source *source, double rest);

#endif
