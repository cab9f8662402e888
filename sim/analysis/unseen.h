/* What a run of trials may have failed to show (docs/statistics.md). */
#ifndef SIM_ANALYSIS_UNSEEN_H
#define SIM_ANALYSIS_UNSEEN_H

#include "sim/analysis/evidence.h"

/* Whether so few draws decide a code length that its law may be lopsided. */
bool unseen_skew_matters(const Subject *subject, const Design *design);

/* The share of the bits stored again at seams that one accident may change. */
double unseen_seam_share(const Facts *facts);

/* How far from the mean code length a kind of trial that has not come up may lie, in bits. */
Margin unseen_reach(const Evidence *evidence);

/* How far one symbol of another length moves a `mean` in bits that grows with the alphabet. */
double unseen_length_reach(const Subject *subject, double mean);

/* How far one symbol more or less moves such a mean, as far as their number varies. */
double unseen_symbol_reach(const Subject *subject, double mean);

/* What a rare length, or a rare number of distinct symbols, adds to a `mean` in bits that grows
 * with the alphabet, if `observations` are too few to show it. */
Margin unseen_allowance(const Subject *subject, double mean, double observations);

#endif
