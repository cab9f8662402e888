/* A seeded family of sources and settings for the prediction, larger than those of family.h: A from
 * 10 to 10^5, B from A/30 to 30 A^2, E(L) from 32 to 10^5, every kind of law, M from 1 to beyond
 * log L, and D in and out of step. */
#ifndef TESTS_SUPPORT_WIDE_FAMILY_H
#define TESTS_SUPPORT_WIDE_FAMILY_H

#include "tests/support/family.h"

/* The caller frees the law. */
void wide_family_draw(uint64_t number, Source *source, Setting *setting);

/* The same with popularity, `align` or both. Free it with source_free. */
void wide_family_draw_popular(uint64_t number, Source *source, Setting *setting);

#endif
