/* Appendix B: where the chunker cuts 3L blocks from two symbols of L or L + 1 bits. The offset of a
 * chunk is the distance from its end to the start of the next block. */
#ifndef SIM_VERIFY_STUDIES_OFFSETS_H
#define SIM_VERIFY_STUDIES_OFFSETS_H

#include "sim/verify/studies/anatomy.h"

/* A shift is a circular shift of the shorter symbol X: a substring of XX with L bits. */
enum {
    OFFSETS_LENGTHS_DIFFER,
    /* Only if they do: */
    OFFSETS_STRAY_MOVES,   /* those that the chain has no edge for */
    OFFSETS_AFTER_L,       /* the offset after L chunks */
    OFFSETS_ALL_IN_2L,     /* every offset 0..L is seen within 2L chunks */
    OFFSETS_ALL,           /* and within the sequence */
    OFFSETS_APERIODIC,     /* the shifts all differ */
    OFFSETS_ENOUGH_SHIFTS, /* at least L/8 different ones are chunks */
    OFFSETS_SHIFT_SHARE,   /* the share of the chunks that are shifts */
    OFFSETS_OFF_QUARTER,   /* its distance from 1/4 */
    OFFSETS_COLUMNS
};

extern const Study study_offsets;

/* Cuts one sequence and fills in every column but the first. The last chunk, which the end of the
 * sequence cuts, is left out. */
Status offsets_follow(const Setting *setting, const Blocks *blocks, const Bits *shorter,
                      double *row);

/* The least p >= 1 such that the circular shift by p gives the same string. */
uint64_t offsets_period(const uint64_t *words, uint64_t length);

#endif
