/* The axis of R / R*. It is logarithmic in ratio - shift, where the shift is 1 if that is needed to
 * tell ratios near 1 apart, and 0 otherwise; its tics are labelled with the ratio itself. */
#ifndef SIM_PLOT_SCALE_H
#define SIM_PLOT_SCALE_H

#include "sim/plot/gallery.h"
#include "sim/results/results.h"

typedef struct {
    double least, most;     /* of the measured means */
    double lowest, highest; /* of the intervals' ends */
    double least_bound, most_bound;
    double least_predicted, most_predicted;
} Scale;

Scale scale_empty(void);

/* Makes room for a row: its ratio and its headline bound. */
void scale_include(Scale *scale, const ResultRow *row);

/* Makes room for one more bound. */
void scale_include_bound(Scale *scale, double bound);

/* Makes room for a predicted ratio, however far from the measured ones. */
void scale_include_predicted(Scale *scale, double ratio);

double scale_shift(const Scale *scale);

/* Any logarithmic axis: defines NAME_from, NAME_to and the macro NAME_tics. */
void scale_write_axis(Figure *figure, const char *name, double from, double to, double shift);

/* Defines `shift`, `ratio_label` and the axis `ratio`. */
void scale_write(const Scale *scale, Figure *figure);

/* Writes a tab and then a number, or NaN, to the figure's data. */
void data_cell(Figure *figure, double value);

/* The mean, low and high of the row's ratio, and its headline bound. An interval with no upper
 * end gets a huge one. */
void data_ratio_cells(Figure *figure, const ResultRow *row);

#endif
