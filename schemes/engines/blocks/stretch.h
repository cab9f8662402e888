/* Cuts a symbol at its zero runs, some hundreds of chunks at a time. */
#ifndef SCHEMES_ENGINES_BLOCKS_STRETCH_H
#define SCHEMES_ENGINES_BLOCKS_STRETCH_H

#include "schemes/chunkers/zero_runs.h"
#include "schemes/engines/blocks/shorts.h"

enum { STRETCH_CHUNKS = SHORTS_AT_ONCE / 2 };

/* Some consecutive chunks of a body: chunk i lies between cuts[i] and cuts[i + 1]. */
typedef struct {
    uint32_t cuts[STRETCH_CHUNKS + 1];
    size_t count;
} Stretch;

/* Cuts on from cuts[0] until the stretch is full or the runs end, and returns the run to go on
 * with. */
const ZeroRun *stretch_cut(Stretch *stretch, const Setting *setting, const ZeroRun *run,
                           const ZeroRun *end, Simd simd);

/* Adds the chunks of at most `most_bits`. There must be room for all of the stretch's. */
void stretch_find_shorts(const Stretch *stretch, uint32_t first_index, uint32_t most_bits,
                         ShortPlaces *places, Simd simd);

#endif
