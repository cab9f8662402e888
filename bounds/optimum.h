/* All that can be computed about R*, the rate of the optimal code (docs/bounds.md). In bits. */
#ifndef BOUNDS_OPTIMUM_H
#define BOUNDS_OPTIMUM_H

#include "bounds/entropy.h"
#include "model/source.h"

typedef struct {
    Bracket entropy; /* holds H(S), and without splices H(Y^B) too */
    Bracket blocks;  /* the mean of a trial's information less `surplus`, which is H(Y^B) or, with
                        popularity or edits, at least H(S) */
    Bracket rate;    /* R* */
    double surplus;  /* what trials count for their splices and blocks that no sequence shows, at
                        least */
    bool by_labels;  /* nearly all is deleted, and `blocks` holds H(S) and not the information */
    bool constant;   /* lengths are, and H(S) is the mean information */
    bool enumerated; /* `blocks` and `rate` are exact */
} Optimum;

Status optimum_init(Optimum *optimum, const Source *source, const Facts *facts);

/* The range of R / R*, given that R - H(Y^B) lies in `excess`. It may reach below 1, and is
 * unbounded if R* may be 0. */
Bracket optimum_ratio(const Optimum *optimum, Bracket excess);

#endif
