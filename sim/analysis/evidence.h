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

/* Something measured of one trial. Its information comes less the surplus. */
typedef double Measure(const Tally *tally, double information);

Measure measure_bits, measure_excess; /* the code's length, and that less the information */
Measure measure_flags, measure_chunks;

Status subject_init(Subject *subject, const Source *source);

/* Fills in the `count` observations of a measure. */
void evidence_observe(const Evidence *evidence, Measure *measure, double *values);

/* The mean of a measure over the trials of one stratum. */
double evidence_stratum_mean(const Evidence *evidence, size_t stratum, Measure *measure);

/* The mean of its observations. */
double evidence_mean(const Evidence *evidence, Measure *measure);

#endif
