/* The expected length of a code, worked out without drawing anything (docs/prediction.md). It is an
 * approximation, and no bound. */
#ifndef BOUNDS_PREDICTION_PREDICTION_H
#define BOUNDS_PREDICTION_PREDICTION_H

#include "bounds/optimum.h"
#include "bounds/prediction/lengths.h"

/* The error in R - R* that a reliable prediction stays within. */
#define PREDICTION_TOLERANCE 0.1

typedef struct {
    double header, flags, new_chunks, pointers, run_lengths; /* bits; they add up to `rate` */
    double rate;
    double doubt; /* bits: how far off the parts that are treated roughly may leave it */
    /* From prediction_compare: */
    double ratio; /* R / R*, with the mean information for R* as in a run, and at least 1 */
    bool reliable;
} Prediction;

/* Whether there is a prediction for a source. */
bool prediction_exists(const Source *source);

/* With `joins`, for the code of runs and matches, which needs cuts at an anchor. */
Prediction prediction_make(const Source *source, const Facts *facts, CutRule cuts, bool joins);

/* Sets the ratio, and whether R - R* can be trusted. */
void prediction_compare(Prediction *prediction, const Source *source, const Facts *facts,
                        const Optimum *optimum);

#endif
