/* The entries of a comparison as curves that share their axes. */
#ifndef SIM_COMPARE_PLOT_CHARTS_H
#define SIM_COMPARE_PLOT_CHARTS_H

#include "sim/compare/comparison.h"
#include "sim/plot/tics.h"

typedef struct {
    double x;
    const Entry *entry;
} ChartPoint;

/* One curve of one input. */
typedef struct {
    const Compared *from;
    Text key;
    ARRAY(ChartPoint) points; /* at least one, by rising x */
} ChartCurve;

typedef struct {
    Text title, x_label; /* the title is "" for the schemes that only one input has */
    bool x_linear, x_whole, x_bytes;
    ARRAY(ChartCurve) curves; /* at least one, by input */
} Chart;

typedef struct {
    ARRAY(Chart) list;
    bool left_out; /* there were more than CHARTS_MOST */
} Charts;

enum { CHARTS_MOST = 6 };

/* Each starts from all zero, and is followed by charts_free whatever the status. */

/* For each point of a baseline, a chart for each scheme that is swept. It is against the main
 * parameter, or against the mean length of a chunk where the rows have none in common. */
Status charts_of_settings(Charts *charts, const Comparison *comparison, bool of_files);

/* A chart for each scheme, against what the first input that sweeps its source does. */
Status charts_of_sources(Charts *charts, const Comparison *comparison);

void charts_free(Charts *charts);

#endif
