/* Goes through a law from its shortest length upwards. */
#ifndef BOUNDS_LAW_TAIL_H
#define BOUNDS_LAW_TAIL_H

#include "model/law.h"

/* Start it with `law` alone set. From one call to the next, x never falls. */
typedef struct {
    const Law *law;
    size_t passed;
    double weight; /* of the entries passed */
} LawTail;

/* P(length > x). */
double law_tail_above(LawTail *tail, uint64_t x);

/* The last length, `limit` at most, up to which all those above x are equally likely. All three are
 * multiples of the source's `align`, and x < limit. */
uint64_t law_tail_level_until(LawTail *tail, uint64_t x, uint64_t limit, uint32_t align);

/* The sum of P(length > x) over the multiples x of `align` from `from` on and below `to`. */
double law_tail_sum(LawTail *tail, uint64_t from, uint64_t to, uint32_t align);

#endif
