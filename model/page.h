/* The bits of long symbols, a page at a time, so that the alphabet is never stored. A page
 * interleaves eight xoshiro256++ generators, each seeded by Philox from the page's address. */
#ifndef MODEL_PAGE_H
#define MODEL_PAGE_H

#include "model/base/simd.h"
#include "model/random.h"

#include <stddef.h>

enum { PAGE_LANES = 8, PAGE_WORDS = 2048, PAGE_BITS = 64 * PAGE_WORDS };

/* Pages are generated fastest this many at a time. */
enum { PAGES_TOGETHER = 2 };

/* Writes `count` words from the start of a page on, rounded up to a multiple of PAGE_LANES. */
void page_generate(RandomKey key, uint64_t symbol, uint64_t page, size_t count, Simd simd,
                   uint64_t *out);

#endif
