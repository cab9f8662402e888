/* What the sequence shows of the alphabet to someone who does not know where its blocks are
 * (docs/readers.md, "The alphabet"). */
#ifndef BOUNDS_VISIBLE_ALPHABET_H
#define BOUNDS_VISIBLE_ALPHABET_H

#include "bounds/survival.h"

/* U, in bits. The source has splices, and the `runs` of a block take at most so many bits to tell.
 * `distinctness` is Delta. */
double visible_alphabet(const Source *source, const Survival *survival, double runs,
                        double distinctness);

#endif
