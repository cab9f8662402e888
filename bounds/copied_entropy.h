/* What the bits that blocks copy from their symbols hold, once it is known which bit each copies
 * (docs/bounds.md, "Given T"). The symbols count as drawn with replacement. In bits. */
#ifndef BOUNDS_COPIED_ENTROPY_H
#define BOUNDS_COPIED_ENTROPY_H

#include "bounds/entropy.h"
#include "bounds/survival.h"

/* C is `noise` + `revealed`. */
typedef struct {
    double noise;
    Bracket revealed;
} Copied;

/* The source has edits. */
Copied copied_entropy(const Source *source, const Survival *survival);

#endif
