/* Measures the prediction against counts, on randomly drawn sources and settings
 * (docs/prediction.md). */
#ifndef TESTS_SUPPORT_ACCURACY_H
#define TESTS_SUPPORT_ACCURACY_H

#include "tests/support/family.h"

typedef void PairDraw(uint64_t number, Source *source, Setting *setting);

/* Counts each of `pairs` from number `first` on, for about `seconds` by estimate, and prints a
 * table of the errors. Fails if a reliable prediction is further off than promised, beyond five
 * standard errors of the count, or if few are reliable. */
void check_accuracy(PairDraw *draw, uint64_t first, size_t pairs, double seconds);

#endif
