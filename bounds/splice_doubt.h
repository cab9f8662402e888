/* What a block and its symbol leave open about the active runs, apart from kappa (docs/splices.md,
 * "The doubt is at least" and "The doubt is at most"). */
#ifndef BOUNDS_SPLICE_DOUBT_H
#define BOUNDS_SPLICE_DOUBT_H

#include "bounds/entropy.h"
#include "bounds/splice_sliding.h"
#include "model/source.h"

/* A run that changes nothing, or hardly anything, is shorter than this, but for a chance that is
 * lost in rounding. */
enum { SPLICE_END_BITS = 128 };

/* Expected values for one block. */
typedef struct {
    const Source *source;
    const Sliding *sliding;
    double free_places;
    double free_at_end; /* at least u within SPLICE_END_BITS of a symbol's end, and a place more */
    double count;       /* of the runs */
    Bracket complete;   /* those that stop short of the symbol's end */
    double sizes;       /* at least the entropy of what they delete and insert, bits */
    double most_kappa;  /* at least the doubt about what they insert, bits */
} ActiveRuns;

/* In bits. The lower end may be negative. */
Bracket splice_doubt(const ActiveRuns *runs);

#endif
