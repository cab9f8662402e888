/* Goes through the places of a symbol, with the chance u(t) that no earlier splice reaches place t
 * (docs/splices.md, "The lengths of the runs"). */
#ifndef BOUNDS_FREE_PLACES_H
#define BOUNDS_FREE_PLACES_H

#include "bounds/law_tail.h"
#include "model/base/sum.h"
#include "model/source.h"

typedef struct {
    const Edits *edits;
    LawTail cuts, lengths;
    uint64_t place;
    double free;
    Sum free_places, places; /* expected, among those passed */
    Sum endless;             /* the free places among them, if the symbol had no end */
} FreeWalk;

/* The source has splices. The walk owns nothing. */
FreeWalk free_walk_start(const Source *source);

/* u(place), for a place that never falls from one call to the next. */
double free_walk_to(FreeWalk *walk, uint64_t place);

/* The sum of u(t) for t below the place of the last call, which is given again. */
double free_walk_sum(const FreeWalk *walk, uint64_t place);

/* Goes on to the last place of the longest symbol, and gives the expected free places of a block.
 */
double free_walk_finish(FreeWalk *walk);

#endif
