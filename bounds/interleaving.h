/* The one code that the bounds on splices use for all their lists (docs/bounds.md). */
#ifndef BOUNDS_INTERLEAVING_H
#define BOUNDS_INTERLEAVING_H

#include "model/base/elementary.h"

#include <math.h>

/* mu(a, b): the bits that tell the order of things of two kinds, of which at most a and b are
 * expected. They also tell a list of whole numbers, of expected length a and sum b. */
static inline double interleaving_bits(double a, double b) {
    return a > 0 && b > 0 ? (a + b) * binary_entropy(fmin(a, b) / (a + b)) : 0;
}

#endif
