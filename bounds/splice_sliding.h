/* What a block and its symbol leave open about a run that has no other near it, because bits at
 * its ends agree with the symbol by chance (docs/splices.md, "A run alone"). */
#ifndef BOUNDS_SPLICE_SLIDING_H
#define BOUNDS_SPLICE_SLIDING_H

#include "model/edits.h"

/* Lengths are in places. Chances and means are for one run with room, and entropies in bits. */
typedef struct {
    uint32_t reach;        /* c, the most agreeing places that are followed */
    double beyond_reach;   /* P(G > c) */
    double entropy;        /* H(G) */
    double slide;          /* E log(G + 1) */
    double slide_in_reach; /* the same, with 0 for G > c */
    double whole_inserts;  /* E floor(G / I), if I is constant and not 0 */
    double short_chance;   /* of one splice with I = D <= c + 1 */
    double short_slide;    /* the part of the mean of log(G + 1) that such runs make up */
    double idle_chance;    /* of I = D <= c + 1 with all bits as they were */
    double idle_entropy;   /* of I, given that */
    double longest_idle;   /* the greatest such I */
    double listed_chance;  /* of one splice, with sizes among those that were gone through */
    double listed_doubt;   /* the mean of -log P(I | what is seen), with 0 for other runs */
    double longest_listed; /* deletion */
} Sliding;

/* The edits have splices, with a chance below 1. */
Sliding sliding_make(const Edits *edits);

#endif
