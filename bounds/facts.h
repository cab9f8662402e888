/* The numbers about a source that the formulas are written in. Logarithms are base 2. K_n is the
 * number of distinct symbols among n blocks, and r_b = E K_(b-1) / A is the chance that block b
 * repeats an earlier one. */
#ifndef BOUNDS_FACTS_H
#define BOUNDS_FACTS_H

#include "model/source.h"

typedef struct {
    double A, B;
    double L; /* E(L) */
    double shortest, longest;
    double length_entropy; /* H(L) */
    double length_deviation;
    double likeliest; /* the largest P(L = length) */
    bool constant;    /* there is one length */
    double distinct;  /* E K_B, which is also the sum over b of 1 - r_b */
    double reuse;     /* the sum over b of r_b log(A r_b) */
    double novelty;   /* the sum over b of -(1 - r_b) log(1 - r_b) */
    /* Why the source is not the paper's, in which case these describe the paper's like it; or NULL.
     */
    const char *departure;
} Facts;

/* Takes the same short time for any B. */
Facts facts_make(uint64_t A, uint64_t B, const Law *law);

Facts facts_of_source(const Source *source);

/* E K_n = A (1 - (1 - 1/A)^n). */
double expected_distinct(double A, double n);

/* NULL if the source meets the assumptions of Section II-A, and otherwise the one it fails. */
const char *facts_failed_assumption(const Facts *facts);

#endif
