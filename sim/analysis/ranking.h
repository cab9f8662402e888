/* Compares two settings of one source on paired trials (docs/statistics.md). */
#ifndef SIM_ANALYSIS_RANKING_H
#define SIM_ANALYSIS_RANKING_H

#include "sim/analysis/evidence.h"

/* The best guess of R - H(Y^B): the mean excess, with the forecast for counts of costly symbols
 * that have not been shown. */
double ranking_excess(const Evidence *evidence);

/* The 95% interval of how many more bits `other` takes than `chosen`. */
Status ranking_difference(const Evidence *chosen, const Evidence *other, Interval *difference);

#endif
