/* The rare events of known chance that popularity and edits bring: a symbol that seldom occurs, and
 * an edit that seldom happens (docs/statistics.md). Without those keys, every margin is 0. */
#ifndef SIM_ANALYSIS_RARE_H
#define SIM_ANALYSIS_RARE_H

#include "sim/analysis/evidence.h"

/* The expected number in a trial of the rarer kind of edit; infinite without edits. */
double rare_edits_fewest(const Subject *subject);

/* What those that `observations` are too few to show add to a mean code length, in bits. */
Margin rare_code_allowance(const Evidence *evidence, double observations);

/* The same for a `mean` information. That exceeds H(S) by less than the width of the bracket, which
 * is allowed for too. */
Margin rare_information_allowance(const Subject *subject, double mean, double observations);

#endif
