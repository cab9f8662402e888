/* The prediction (bounds/prediction/) for a source and a setting. */
#ifndef SIM_ANALYSIS_PREDICTED_H
#define SIM_ANALYSIS_PREDICTED_H

#include "bounds/prediction/prediction.h"
#include "sim/analysis/evidence.h"

/* False unless the source has one and the scheme is the paper's. */
bool predicted_for(const Subject *subject, const Setting *setting, Prediction *prediction);

/* The M with the lowest predicted rate, for `variable` or `multi`. A source without a prediction
 * gets that of the same source with no edits, and of the paper's kind. */
uint64_t predicted_best_anchor(const Source *source, const Facts *facts, const Scheme *scheme);

#endif
