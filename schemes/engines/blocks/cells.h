/* Cuts a symbol without listing its zero runs, which is faster where there are many. Chunks have at
 * least `shortest` bits, so in a cell of that many bits at most one anchor that ends a chunk can
 * start. The cells are worked on side by side. stretch_cut is the plain twin. */
#ifndef SCHEMES_ENGINES_BLOCKS_CELLS_H
#define SCHEMES_ENGINES_BLOCKS_CELLS_H

#include "schemes/engines/blocks/stretch.h"

bool cells_can_cut(const Setting *setting, Simd simd);

/* Cuts on from cuts[0], given that no anchor that starts before `from` ends the next chunk. Returns
 * the next `from`, which is the symbol's length or more when all is cut. */
uint32_t cells_cut(Stretch *stretch, const Setting *setting, const Bits *symbol, uint32_t from);

#endif
