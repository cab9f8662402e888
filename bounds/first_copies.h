/* The copies of the symbols from which a reader learns the alphabet: how much they reveal, and in
 * how many stretches they come (docs/readers.md, "The alphabet"). */
#ifndef BOUNDS_FIRST_COPIES_H
#define BOUNDS_FIRST_COPIES_H

#include "bounds/copy_counts.h"
#include "bounds/survival.h"

/* For n copies of each symbol, or as many as there are. All are expected values. */
typedef struct {
    double blocks, blocks_revealed; /* the first blocks, and what they reveal at least */
    double places, revealed;        /* that n tracks follow, and what they reveal at least */
    double resumed;                 /* stretches that start after a symbol's first place, at most */
    double marked;  /* those of them that a search finds by the places ahead, at most */
    double listed;  /* those that no search finds, at most */
    double matches; /* the bits that tell which match each of them is, at most */
} FirstCopies;

/* Sets `copies[n]` for n = 0..MOST_FIRST_COPIES, for searches with a `key` of so many places. The
 * source has splices. */
void first_copies_init(FirstCopies *copies, const Source *source, const Survival *survival,
                       uint32_t key);

#endif
