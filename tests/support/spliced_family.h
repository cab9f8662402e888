/* A seeded family of spliced sources, for the width of the entropy bracket. Symbols have 10^5 bits
 * or more, under every kind of law, and a block expects ten splices at most. */
#ifndef TESTS_SUPPORT_SPLICED_FAMILY_H
#define TESTS_SUPPORT_SPLICED_FAMILY_H

#include "tests/support/support.h"

/* The bounds were developed on sources below this number. */
enum { SPLICED_FAMILY_HELD_OUT = 1000000 };

/* A is 1 to 10^6 and B up to the limit, and align is 1 to 32768. Sizes go from nothing to three
 * blocks. A third have popularity, and a third flips. Free it with source_free. */
void spliced_family_draw(uint64_t number, Source *source);

/* The upper end of the entropy bracket is at most 1% above the lower, for `count` sources from
 * `first` on. Gives the greatest such share. */
double assert_spliced_family_is_narrow(uint64_t first, size_t count);

#endif
