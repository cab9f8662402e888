/* The prediction (bounds/prediction/) for a source and a setting. */
#ifndef SIM_ANALYSIS_PREDICTED_H
#define SIM_ANALYSIS_PREDICTED_H

#include "bounds/prediction/prediction.h"
#include "sim/analysis/evidence.h"

/* False unless both are the paper's. */
bool predicted_for(const Subject *subject, const Setting *setting, Prediction *prediction);

/* The M with the lowest predicted rate, for `variable` or `multi`. A source of another kind gets
 * that of the paper's source with the same A, B and lengths. */
uint64_t predicted_best_anchor(const Source *source, const Facts *facts, const Scheme *scheme);

#endif
