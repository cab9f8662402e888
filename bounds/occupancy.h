/* Exact expectations over K_(b-1), the number of distinct symbols before block b. Appendix A bounds
 * these with Jensen's inequality; here they come from the law of K itself. */
#ifndef BOUNDS_OCCUPANCY_H
#define BOUNDS_OCCUPANCY_H

#include "bounds/facts.h"

/* Sums over the B blocks. The last three, in bits, are for a constant length L. */
typedef struct {
    double distinct;   /* P(block b is new) */
    double reuse;      /* E(K log K) / A */
    double contents;   /* P(block b is new) times the entropy of its contents */
    double entropy;    /* H(S) */
    double fixed_rate; /* of fixed-length deduplication with D = L */
} Occupancy;

/* About how many multiplications occupancy_compute takes. */
double occupancy_work(const Facts *facts);

Status occupancy_compute(Occupancy *occupancy, const Facts *facts);

#endif
