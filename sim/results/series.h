/* Results with many points, read as curves: which parameter they sweep, and how the ratio grows. */
#ifndef SIM_RESULTS_SERIES_H
#define SIM_RESULTS_SERIES_H

#include "sim/results/curve.h"

/* Points that lie on one curve, by rising position on the axis. */
typedef struct {
    Text label; /* what they have in common */
    ARRAY(const ResultPoint *) points;
    /* One for each rule and each listed setting. A curve with four or more listed settings gets
     * one series for them all, of the lowest ratio. */
    ARRAY(Series) series;
} Group;

typedef struct {
    Axis axis;
    ARRAY(Group) groups; /* empty unless some curve has two points */
} Layout;

/* Fills in the series of a group that has its points. */
Status group_list_series(Group *group, const Results *results);

/* Call layout_free whatever the status. */
Status layout_init(Layout *layout, const Results *results);
void layout_free(Layout *layout);

/* A, B or the length, along which the ratio has a slope. */
static inline bool axis_is_of_size(Axis axis) {
    return axis <= AXIS_LENGTH;
}

double axis_position(Axis axis, const ResultPoint *point);

/* A chance of 0 has no place on a logarithmic axis, nor a table among exponents. */
bool point_is_on_axis(const ResultPoint *point, Axis axis);

/* The point's label without what it says of some axes, which have a bit each. */
Text point_label_without(const ResultPoint *point, unsigned axes);

/* The series' row at a point, or NULL. */
const ResultRow *series_row(const Series *series, const ResultPoint *point);

/* "proof's M", "M = 9" */
Text series_choice(const Series *series);

/* The slope of log(ratio - shift) against log position, with its interval, over the points from
 * `first` on. The mean is NAN unless two of them were measured, and the axis is of size. */
Interval series_slope(const Series *series, const Group *group, Axis axis, double shift,
                      size_t first);

/* Whether three or more of those points lie near that line, as far as their intervals show, and pin
 * its slope down. */
bool series_is_straight(const Series *series, const Group *group, Axis axis, double shift,
                        size_t first);

/* Adds a fit for every series of three points or more. */
Status series_add_fits(Results *results);

/* Where the upper half of a group starts. */
static inline size_t group_upper_half(const Group *group) {
    return min_u64(group->points.count / 2, max_u64(group->points.count, 3) - 3);
}

#endif
