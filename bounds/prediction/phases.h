/* Where fixed-length cuts fall in a symbol (docs/prediction.md). A block's phase is the offset of
 * its first cut. From block to block it moves by the symbol's length, modulo D. */
#ifndef BOUNDS_PREDICTION_PHASES_H
#define BOUNDS_PREDICTION_PHASES_H

#include "bounds/facts.h"
#include "bounds/prediction/walk.h"

typedef struct {
    double step;  /* bits; cuts fall on its multiples from the start of a symbol */
    double count; /* of phases */
    /* The walk may linger among `near` of them, which it leaves at the rate `leave` a block. */
    double near, leave;
    bool cycles; /* it visits them in turn, as all symbols have one length */
    /* How much more often than evenly a seam lies each number of steps from a cut; 1 is twice. */
    double crowding[WALK_DISTANCES];
    /* The chance that it holds, times the mean length in such alphabets over E(L). */
    double weight;
} Phases;

/* For a chunker that cuts a symbol the same way wherever it lies. */
#define ONE_PHASE ((Phases){.step = 1, .count = 1, .near = 1, .weight = 1})

enum { PHASES_MOST_CASES = 96 };

/* Divides the alphabets by how many of their symbols are out of step with the rest, and the blocks
 * by where their cuts fall, and returns the number of cases. Their weights add up to 1. */
size_t phases_list(const Facts *facts, const Law *law, uint64_t D, Phases cases[PHASES_MOST_CASES]);

/* Every phase that the law allows, each as likely as the next at every block. */
Phases phases_even(const Law *law, uint64_t D);

/* Something that each block brings back with chance `recurrence` if the phase is the same, has not
 * come in t laps with chance share e^(-slow t) + (1 - share) e^(-fast t). */
typedef struct {
    double share, slow, fast;
    double lap; /* blocks */
} Return;

Return phases_return(const Phases *phases, double recurrence);

#endif
