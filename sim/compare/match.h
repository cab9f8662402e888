/* Which point and row of the baseline a later one is compared with (docs/compare.md). */
#ifndef SIM_COMPARE_MATCH_H
#define SIM_COMPARE_MATCH_H

#include "sim/results/results.h"

enum { SOURCE_FACETS = 9 };

/* Hashes of a point's source, and of A, B, the lengths and its other parts. */
typedef struct {
    uint64_t whole, facets[SOURCE_FACETS];
} Signature;

/* Of any JSON value, or of NULL. */
uint64_t match_hash(const cJSON *value);

Signature signature_of(const ResultPoint *point);

/* The index of the same source, or else of the only one that differs in the fewest parts, or else
 * `count`. */
size_t match_source(const Signature *source, const Signature *candidates, size_t count);

/* The only row of `point` that is most like `row`, or NULL. What the trials gave has no say, since
 * the interval of a difference from the lowest of several rows would not cover. */
const ResultRow *match_row(const ResultRow *row, const ResultPoint *point);

#endif
