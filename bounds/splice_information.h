/* How much a block shows of its splices to someone who has its symbol (docs/bounds.md). */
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

/* The source has edits. */
SpliceInformation splice_information(const Source *source);

#endif
