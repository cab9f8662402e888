/* Measures how often the intervals of differences cover, on randomly drawn sources, each with two
 * settings (docs/compare.md). */
#ifndef TESTS_SUPPORT_DIFFERENCES_H
#define TESTS_SUPPORT_DIFFERENCES_H

#include "tests/support/calibration.h"

/* Prints the table of docs/compare.md for so many `cases` of a family, each with so many
 * observations and runs, and fails unless it meets the requirements given there. */
void calibrate_differences(Family *family, size_t cases, size_t observations, size_t runs);

#endif
