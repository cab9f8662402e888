/* What comparing a block with an earlier one, place by place, tells of its splices (docs/bounds.md,
 * "The places" and "The sizes"). It loses some bits of each, but needs no alphabet. */
#ifndef BOUNDS_SPLICE_COMPARISON_H
#define BOUNDS_SPLICE_COMPARISON_H

#include "model/source.h"

/* V' + V'', in bits. A block keeps each bit of its symbol with at least the chance `survival`. */
double splice_comparison_information(const Source *source, double survival);

#endif
