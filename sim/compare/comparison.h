/* Several results side by side (docs/compare.md). The first of sources, and the first of files, is
 * the baseline for the others of its kind. */
#ifndef SIM_COMPARE_COMPARISON_H
#define SIM_COMPARE_COMPARISON_H

#include "sim/base/files.h"
#include "sim/compare/difference.h"
#include "sim/compare/match.h"

typedef struct Compared {
    Text name; /* its folder's, or as much of the path as tells it from the others */
    Path path;
    Results results;
    const struct Compared *baseline; /* which may be itself */
    Signature *signatures;           /* by point */
    size_t first_point;              /* how many the results before it have */
} Compared;

/* Where a row comes from. */
typedef struct {
    const Compared *from;
    const ResultPoint *point;
    const ResultRow *row;
} Place;

typedef struct {
    Place place;
    Place base;    /* what it is compared with; all NULL for a baseline's row, or for want of one */
    size_t source; /* an index into Comparison.sources */
    Difference difference;
    size_t order[3]; /* by the baseline's point, then by its row, then as given */
} Entry;

/* All zero is empty. */
typedef struct {
    ARRAY(Compared) inputs;
    ARRAY(Place) sources; /* the first point that has each, with no row */
    ARRAY(Entry) entries; /* each row of a baseline is followed by those compared with it */
} Comparison;

/* Each operand is a results.json or its folder. Call comparison_free whatever the status. */
Status comparison_make(Comparison *comparison, const char *const *operands, size_t count,
                       Error *error);
void comparison_free(Comparison *comparison);

/* Fails if writing to `folder` could replace an input, or the figures of other results. */
Status comparison_check_folder(const Comparison *comparison, const char *folder, Error *error);

static inline bool entry_is_baseline(const Entry *entry) {
    return entry->place.from == entry->place.from->baseline;
}

static inline size_t place_point_number(Place place) {
    return (size_t)(place.point - place.from->results.points.data);
}

#endif
