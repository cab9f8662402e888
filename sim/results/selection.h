/* Results cut down to some of their schemes. */
#ifndef SIM_RESULTS_SELECTION_H
#define SIM_RESULTS_SELECTION_H

#include "sim/results/results.h"

/* Drops the rows and the map's cells of all but the named schemes, which keep their numbers.
 * `names` has commas between them. If one has no row, says so in `cause` and returns false. */
bool results_keep_schemes(Results *results, const char *names, Text *cause);

#endif
