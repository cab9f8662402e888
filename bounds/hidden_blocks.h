/* What the sequence hides of its blocks' symbols and ends from someone who has the alphabet
 * (docs/readers.md, "The blocks"). */
#ifndef BOUNDS_HIDDEN_BLOCKS_H
#define BOUNDS_HIDDEN_BLOCKS_H

#include "bounds/entropy.h"
#include "bounds/survival.h"

/* At most what is hidden for each block, in bits, by the reader who looks for the symbols' heads.
 */
double hidden_from_heads(const Source *source, const Survival *survival);

/* Brackets Z, in bits. The source has splices. `rest` is about what a block adds to H(S); the more
 * that is, the less work goes into narrowing the bracket. */
Status hidden_blocks(const Source *source, const Survival *survival, double rest, Bracket *hidden);

#endif
