/* A seeded family of sources and settings: A from 2 to 1000, B from 5 to 5000, every kind of law,
 * M from 1 to beyond log L, and D in and out of step. */
#ifndef TESTS_SUPPORT_FAMILY_H
#define TESTS_SUPPORT_FAMILY_H

#include "sim/base/text.h"
#include "tests/support/support.h"

/* The constants of sim/analysis/unseen.c were set on pairs below this number. */
enum { FAMILY_HELD_OUT = 10000 };

/* The caller frees the law. */
void family_draw(uint64_t number, Source *source, Setting *setting);

/* The same, each with popularity, flips, splices or several of them, and some with align. Symbols
 * and edits range from common to so rare that few trials have one. Free it with source_free. */
void family_draw_varied(uint64_t number, Source *source, Setting *setting);

/* Up to 40 symbols, of which overlapping deletions leave little. The surplus is at least half of
 * the entropy, and that is known to a factor of two. Free it with source_free. */
void family_draw_mostly_deleted(uint64_t number, Source *source, Setting *setting);

/* Up to 60 symbols, mostly of whole bytes, under any registered chunker but the paper's and any
 * coder. A symbol holds from under one chunk to some tens. The caller frees the law. */
void family_draw_other_chunkers(uint64_t number, Source *source, Setting *setting);

/* Zipf's law with an exponent from 0.3 to 4, or a table with weights up to 10^6 apart. */
Popularity *family_draw_popularity(Random *random, uint64_t A);

typedef void Family(uint64_t number, Source *source, Setting *setting);

Text pair_describe(const Source *source, const Setting *setting);

#endif
