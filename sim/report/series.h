/* Results with many points, read as curves: which parameter they sweep, and how the ratio grows. */
#ifndef SIM_REPORT_SERIES_H
#define SIM_REPORT_SERIES_H

#include "model/base/array.h"
#include "schemes/scheme.h"
#include "sim/analysis/interval.h"
#include "sim/base/json.h"
#include "sim/base/text.h"

typedef enum { AXIS_B, AXIS_A, AXIS_LENGTH, AXIS_COUNT } Axis;

extern const char *const axis_names[AXIS_COUNT];

typedef ARRAY(const cJSON *) Nodes;

/* Points that lie on one curve, by rising position on the axis. */
typedef struct {
    Text label; /* what they have in common */
    Nodes points;
} Group;

typedef struct {
    Axis axis;
    ARRAY(Group) groups; /* empty unless some curve has two points */
} Layout;

/* The rule of a series that takes, at each point, the entry with the lowest ratio. */
#define SERIES_LOWEST "lowest"

/* One scheme under one choice of D or M, along a group. */
typedef struct {
    const Scheme *scheme;
    const char *rule; /* a name in `chosen_as`; NULL for a listed value */
    double value;
} Series;

typedef ARRAY(Series) SeriesList;

/* Call layout_free whatever the status. */
Status layout_init(Layout *layout, const cJSON *results);
void layout_free(Layout *layout);

double axis_position(Axis axis, const cJSON *point);

/* The series of a group: each rule, and each listed value. A scheme with four or more listed values
 * gets one series for them all, SERIES_LOWEST. */
Status series_list(const Group *group, SeriesList *list);

/* The series' element of a point's `schemes`, or NULL. */
const cJSON *series_entry(const Series *series, const cJSON *point);

/* "proof's M", "M = 9" */
Text series_choice(const Series *series);

/* The slope of log(ratio - shift) against log position, with its interval, over the points from
 * `first` on. The mean is NAN unless two of them were measured. */
Interval series_slope(const Series *series, const Group *group, Axis axis, double shift,
                      size_t first);

/* Adds `fits` to the results: a slope for every series of three points or more. */
Status series_add_fits(cJSON *results);

/* Where the upper half of a group starts. */
static inline size_t group_upper_half(const Group *group) {
    return min_u64(group->points.count / 2, max_u64(group->points.count, 3) - 3);
}

#endif
