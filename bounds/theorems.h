/* Upper bounds on R / R*, with their side conditions (docs/bounds.md). */
#ifndef BOUNDS_THEOREMS_H
#define BOUNDS_THEOREMS_H

#include "bounds/facts.h"

typedef enum { BOUND_APPLIES, BOUND_VACUOUS, BOUND_NOT_APPLICABLE } BoundState;

typedef struct {
    const char *name; /* its key in results */
    BoundState state;
    double value;    /* NAN unless it applies */
    const char *why; /* NULL if it applies */
} Bound;

enum { BOUNDS_MOST = 7 };

/* What the paper proves about one scheme. `parameter` is its D or M. */
typedef struct {
    const char *scheme;
    const char *reference;
    /* NULL if the bound on the excess holds for this parameter, and otherwise why not. */
    const char *(*failed_condition)(const Facts *facts, double parameter);
    double (*excess)(const Facts *facts, double parameter); /* R - R* at most, bits */
    /* The excess in the theorem itself, which is stated for the proof's parameter alone. */
    double (*stated_excess)(const Facts *facts);
    bool (*large_enough)(const Facts *facts); /* the proof's "for B large enough" */
    uint64_t (*proof_parameter)(const Facts *facts);
    double (*coarse)(const Facts *facts); /* lower bounds on R* */
    double (*fine)(const Facts *facts);
    double (*few_symbols_excess)(const Facts *facts, double parameter); /* or NULL */
} Theorem;

/* By the scheme's name, or NULL. */
const Theorem *theorem_find(const char *scheme);

/* The M in 1..most with the least excess among those that meet the conditions on M. */
uint64_t theorem_optimized_anchor(const Theorem *theorem, const Facts *facts, uint64_t most);

/* The bound on R - R* in bits, or NAN if it does not apply. */
double theorem_excess(const Theorem *theorem, const Facts *facts, uint64_t parameter);

/* Fills in `theorem`, `coarse`, `fine` and then the tightened forms; returns how many. */
size_t theorem_bounds(const Theorem *theorem, const Facts *facts, uint64_t parameter,
                      Bound bounds[BOUNDS_MOST]);

#endif
