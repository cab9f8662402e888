/* What a block and its symbol leave open about a run that has no other near it, because bits at
 * its ends agree with the symbol by chance (docs/splices.md, "A run alone"). */
#ifndef BOUNDS_SPLICE_SLIDING_H
#define BOUNDS_SPLICE_SLIDING_H

#include "model/edits.h"

/* More bits than this agree at a run's ends once in 10^5 times. */
enum { SLIDING_MOST_REACH = 20 };

/* Lengths are in places. Chances and means are for one active run with room, and entropies in bits.
 */
typedef struct {
    double null;                           /* z, the share of splices with I = D = 0 */
    double active;                         /* the chance of any other splice at a place */
    uint32_t reach;                        /* c, the most agreeing places that are followed */
    double chance[SLIDING_MOST_REACH + 1]; /* of each G up to c */
    double beyond_reach;                   /* P(G > c) */
    double entropy;                        /* H(G) */
    double slide;                          /* E log(G + 1) */
    double slide_in_reach;                 /* the same, with 0 for G > c */
    double short_chance;                   /* of one splice with I = D <= c + 1 */
    double short_slide;  /* the part of the mean of log(G + 1) that such runs make up */
    double idle_chance;  /* of I = D <= c + 1 with all bits as they were */
    double idle_entropy; /* of I, given that */
    double longest_idle; /* the greatest such I */
    double like_flip;    /* the sum of k P(I = D = k) theta^k, for k <= c + 1 */
} Sliding;

Sliding sliding_make(const Edits *edits);

#endif
