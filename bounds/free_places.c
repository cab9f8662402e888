#include "bounds/free_places.h"

#include <float.h>

/* So many terms add up without compensation to 13 digits. */
enum { LONGEST_PLAIN_SUM = 512 };

FreeWalk free_walk_start(const Source *source) {
    return (FreeWalk){.edits = source->edits,
                      .cuts = {.law = &source->edits->cut},
                      .lengths = {.law = &source->law},
                      .free = 1};
}

/* Passes the next places, up to `limit` at most, over which the tails of both laws are straight. */
static void walk_straight(FreeWalk *walk, uint64_t limit) {
    uint32_t align = walk->edits->align;
    uint64_t from = walk->place * align,
             to = min_u64(limit, walk->place + LONGEST_PLAIN_SUM) * align;
    to = law_tail_level_until(&walk->cuts, from, to, align);
    to = law_tail_level_until(&walk->lengths, from, to, align);
    uint64_t count = (to - from) / align;
    double exists = law_tail_above(&walk->lengths, from),
           longer = law_tail_above(&walk->cuts, from);
    double exists_step = (exists - law_tail_above(&walk->lengths, to)) / (double)count;
    double longer_step = (longer - law_tail_above(&walk->cuts, to)) / (double)count;
    double q = walk->edits->splice_chance, free = walk->free, free_places = 0, endless = 0;
    for (int i = 0; i < (int)count; i++) {
        free_places += (exists - i * exists_step) * free;
        endless += free;
        free *= 1 - q * (longer - i * longer_step);
    }
    sum_add(&walk->places, (double)count * (exists - (double)(count - 1) * exists_step / 2));
    sum_add(&walk->free_places, free_places);
    sum_add(&walk->endless, endless);
    walk->free = free > DBL_MIN ? free : 0;
    walk->place += count;
}

double free_walk_to(FreeWalk *walk, uint64_t place) {
    place = min_u64(place, walk->edits->cut.longest / walk->edits->align);
    while (walk->place < place) {
        walk_straight(walk, place);
    }
    return walk->free;
}

double free_walk_sum(const FreeWalk *walk, uint64_t place) {
    return sum_value(&walk->endless) + (double)(place - walk->place) * walk->free;
}

double free_walk_finish(FreeWalk *walk) {
    const Law *lengths = walk->lengths.law;
    double free = free_walk_to(walk, lengths->longest / walk->edits->align);
    double later = fmax(lengths->mean / walk->edits->align - sum_value(&walk->places), 0);
    return sum_value(&walk->free_places) + later * free;
}
