/* A bracket on the entropy H(S) of the sequence, in bits (docs/bounds.md). It holds for any source
 * that can be drawn, and H(Y^B) lies in it too. */
#ifndef BOUNDS_ENTROPY_H
#define BOUNDS_ENTROPY_H

#include "bounds/facts.h"

typedef struct {
    double lower, upper; /* lower <= upper; one on an entropy is not negative */
} Bracket;

/* What two brackets on one value have in common. */
static inline Bracket bracket_common(Bracket a, Bracket b) {
    return (Bracket){a.lower > b.lower ? a.lower : b.lower, a.upper < b.upper ? a.upper : b.upper};
}

Bracket entropy_bracket(const Facts *facts);

/* A bracket on H(Y^B) alone that stays narrow when the alphabet takes up many of the strings of its
 * length. The shortest length is below 1000. */
Bracket block_entropy_bracket(const Facts *facts);

#endif
