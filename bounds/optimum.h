/* All that can be computed about R*, the rate of the optimal code (docs/bounds.md). In bits. */
#ifndef BOUNDS_OPTIMUM_H
#define BOUNDS_OPTIMUM_H

#include "bounds/entropy.h"
#include "model/source.h"

typedef struct {
    Bracket entropy; /* holds both H(S) and H(Y^B) */
    Bracket blocks;  /* the mean of a trial's information less `surplus`, which is H(Y^B) or, with
                        popularity or edits, above it */
    Bracket rate;    /* R* */
    double surplus;  /* what trials count for their splices that no sequence shows, at least */
    bool constant;   /* lengths are, and H(S) is the mean information */
    bool enumerated; /* `blocks` and `rate` are exact */
} Optimum;

Status optimum_init(Optimum *optimum, const Source *source, const Facts *facts);

/* The range of R / R*, given that R - H(Y^B) lies in `excess`. It may reach below 1, and is
 * unbounded if R* may be 0. */
Bracket optimum_ratio(const Optimum *optimum, Bracket excess);

#endif
