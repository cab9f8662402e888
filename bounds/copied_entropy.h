/* What the bits that blocks copy from their symbols hold, once it is known which bit each copies
 * (docs/bounds.md, "Given T"). The symbols count as drawn with replacement. In bits. */
#ifndef BOUNDS_COPIED_ENTROPY_H
#define BOUNDS_COPIED_ENTROPY_H

#include "bounds/entropy.h"
#include "model/source.h"

enum { MOST_FIRST_COPIES = 6 };

/* For the first n blocks of each symbol, and for n copies of each bit. */
typedef struct {
    double blocks;          /* how many are expected */
    double blocks_revealed; /* what they reveal, at least */
    double bits;            /* how many are expected, at most */
    double bits_revealed;   /* what they reveal, at least */
} FirstCopies;

/* C is `noise` + `revealed`. */
typedef struct {
    double noise;
    Bracket revealed;
    double least_survival;                    /* s, or 0 if it is negligible */
    FirstCopies first[MOST_FIRST_COPIES + 1]; /* by n */
} Copied;

/* The source has edits. */
Copied copied_entropy(const Source *source);

/* The sum over the symbols of the chance that at least one of B blocks copies it and is good, as
 * each is with chance `good`. */
double symbols_with_a_copy(const Source *source, double good);

#endif
