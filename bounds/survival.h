/* The chance that a block keeps a bit of its symbol, which falls along the symbol (docs/bounds.md,
 * "Given T"). */
#ifndef BOUNDS_SURVIVAL_H
#define BOUNDS_SURVIVAL_H

#include "model/source.h"

/* The chance falls by a tenth from bin to bin, and the last starts by 10^-9: 198 at most. */
enum { MOST_SURVIVAL_BINS = 200 };

/* Neighbouring bits of a symbol. */
typedef struct {
    double bits, surviving;   /* how many are expected in a symbol, and in a block */
    double least, mean, most; /* of their chances */
    double share;             /* the weight of `most` in the mix with `least` that has that mean */
    double resumed; /* at most the chance that a block starts a piece at a place, if it keeps it */
} SurvivalBin;

typedef struct {
    SurvivalBin bins[MOST_SURVIVAL_BINS];
    size_t bin_count;
    double least; /* s, or 0 if it is negligible */
    double kept_places,
        block_places; /* expected of a block, without its insertions and with them */
} Survival;

/* The source has edits. */
void survival_init(Survival *survival, const Source *source);

#endif
