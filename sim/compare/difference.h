/* How much one row of results exceeds another, with a 95% interval (docs/compare.md). */
#ifndef SIM_COMPARE_DIFFERENCE_H
#define SIM_COMPARE_DIFFERENCE_H

#include "sim/analysis/evidence.h"
#include "sim/results/results.h"

/* What a difference rests on. */
typedef enum {
    BASIS_NONE,        /* a row has no value */
    BASIS_EXACT,       /* files, or the same setting on the same sequences */
    BASIS_PAIRED,      /* the differences trial by trial */
    BASIS_ADDED,       /* the rows' own margins, added, since their errors may be related */
    BASIS_INDEPENDENT, /* those margins in quadrature */
    BASIS_PREDICTED,   /* a prediction stands in for a row's trials */
    BASIS_COUNT
} Basis;

extern const char *const basis_names[BASIS_COUNT];

/* An interval has both ends or neither. */
typedef struct {
    Basis basis;
    Interval rate, ratio;
    double share;    /* of files, in place of the ratio */
    size_t pairs;    /* the trials that BASIS_PAIRED rests on */
    const char *why; /* static; "" unless an interval is missing */
} Difference;

/* What two rows of sources have in common. */
typedef struct {
    bool same_trials;       /* the source and the seed, and so the sequence of each trial */
    const Subject *subject; /* that source; NULL unless `same_trials`, or if this build lacks it */
    double information;     /* the mean over its trials */
} Common;

/* Each is `row` less `base`. */
Status difference_of_sources(Difference *difference, const ResultRow *row, const ResultRow *base,
                             const Common *common);
Difference difference_of_files(const ResultRow *row, const ResultRow *base);

Difference difference_none(const char *why);

#endif
