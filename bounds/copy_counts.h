/* How many of the B blocks copy each symbol, and what those copies reveal of its bits. */
#ifndef BOUNDS_COPY_COUNTS_H
#define BOUNDS_COPY_COUNTS_H

#include "model/source.h"

enum { MOST_FIRST_COPIES = 6 };

/* The classes of the source's popularity, or one of all A symbols if it has none. */
size_t source_class_count(const Source *source);
PopularityClass source_class(const Source *source, size_t i);

/* H(p), in bits. */
double source_choice_entropy(const Source *source);

/* The mean of edits->revealed, held level beyond its end, for B blocks that each show a bit with
 * chance r. */
double mean_revealed(const Edits *edits, double B, double r);

/* By n: the expected number of symbols that n blocks at least copy. */
typedef struct {
    double at_least[MOST_FIRST_COPIES + 1];
} CopyCounts;

/* Both count only good blocks, as each is with chance `good`. The first is for a single symbol. */
CopyCounts copy_counts_of_symbol(const Source *source, double chance, double good);
CopyCounts copy_counts(const Source *source, double good);

#endif
