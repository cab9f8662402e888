/* The trials that an estimate rests on. */
#ifndef SIM_ANALYSIS_EVIDENCE_H
#define SIM_ANALYSIS_EVIDENCE_H

#include "bounds/optimum.h"
#include "schemes/tally.h"
#include "sim/analysis/design.h"
#include "sim/analysis/symbol_counts.h"

/* A source, with what is known of it without any trial. */
typedef struct {
    const Source *source; /* borrowed */
    Facts facts;
    SymbolCounts counts;
    Optimum optimum;
} Subject;

/* Observation i is trial i of every stratum, weighted by the chances of the strata. Every pointer
 * is borrowed. */
typedef struct {
    const Subject *subject;
    Setting setting;
    Design design;
    size_t count;
    const Tally *tallies[DESIGN_MOST_STRATA];
    const double *information[DESIGN_MOST_STRATA]; /* as drawn, with the optimum's surplus */
} Evidence;

/* Whether subtracting a trial's own information cancels more noise than it adds. It does not where
 * most of that is surplus, whose noise no code shares, or where its mean is not known. */
static inline bool subject_uses_information(const Subject *subject) {
    const Optimum *optimum = &subject->optimum;
    return !optimum->by_labels && optimum->surplus <= optimum->blocks.upper;
}

/* Something measured of one trial. Its information comes less the surplus or, if the subject does
 * not use it, is the upper bound on its mean. */
typedef double Measure(const Tally *tally, double information);

Measure measure_bits, measure_excess; /* the code's length, and that less the information */

Status subject_init(Subject *subject, const Source *source);

/* Fills in the `count` observations of a measure. */
void evidence_observe(const Evidence *evidence, Measure *measure, double *values);

/* Of the two measures above, and of the fields of a tally. */
typedef struct {
    double bits, excess, flags, chunks, dictionary, restored;
} Means;

/* Over the trials of one stratum, all in one pass. */
Means evidence_stratum_means(const Evidence *evidence, size_t stratum);

/* Adds a stratum's share to the means of the observations. */
void means_add(Means *means, double chance, Means stratum);

/* Of the observations. */
Means evidence_means(const Evidence *evidence);

#endif
