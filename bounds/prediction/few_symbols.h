/* What the census misses when the alphabet has only a few symbols without an anchor, or only a few
 * with one (docs/prediction.md). */
#ifndef BOUNDS_PREDICTION_FEW_SYMBOLS_H
#define BOUNDS_PREDICTION_FEW_SYMBOLS_H

#include "bounds/facts.h"
#include "bounds/prediction/chances.h"

/* The bits to add to those of new chunks. */
double few_symbols_bits(const Source *source, const Facts *facts, const Chances *symbols,
                        uint32_t M);

#endif
