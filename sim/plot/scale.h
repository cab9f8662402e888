/* The axis of R / R*. It is logarithmic in ratio - shift, where the shift is 1 if that is needed to
 * tell ratios near 1 apart, and 0 otherwise; its tics are labelled with the ratio itself. */
#ifndef SIM_PLOT_SCALE_H
#define SIM_PLOT_SCALE_H

#include "sim/plot/tics.h"
#include "sim/results/results.h"

typedef struct {
    double least, most;     /* of the ratios that it is for */
    double lowest, highest; /* of their intervals' ends */
    double least_bound, most_bound;
} Scale;

/* What stands for R/R* in a figure: the first of these that some row has. */
typedef enum { SHOWN_MEASURED, SHOWN_PREDICTED, SHOWN_BOUND, SHOWN_NOTHING } Shown;

/* The earlier of `shown` and what the row has. The row may be NULL, here and below. */
Shown shown_with(Shown shown, const ResultRow *row);

Shown results_shown(const Results *results);

/* Only a measured ratio has an interval. `bound` is the name of one. */
Interval shown_ratio(Shown shown, const ResultRow *row, const char *bound);

/* "R/R*" or "predicted R/R*" */
const char *shown_name(Shown shown);

Scale scale_empty(void);

/* Makes room for a ratio, however far from the others, and for its interval within reason. */
void scale_include(Scale *scale, Interval ratio);

/* Makes room for a bound, if it is not far above the ratios. */
void scale_include_bound(Scale *scale, double bound);

double scale_shift(const Scale *scale);

AxisRange scale_axis(const Scale *scale, bool upright, int pixels);

bool scale_shows(const AxisRange *axis, double ratio);

/* Defines `shift` and the axis `ratio`, and returns what tics_write does. */
int scale_write(Figure *figure, const AxisRange *axis);

/* "R/R* (log scale above 1)" */
Text scale_label(const AxisRange *axis, Shown shown);

#define RUNS_OFF_NOTE "An arrow ends an interval that goes beyond the axis."

/* Writes the mean, low and high to the data. An interval with no upper end gets a huge one. Returns
 * whether the interval goes beyond the axis. */
bool data_ratio_cells(Figure *figure, const AxisRange *axis, Interval ratio);

#endif
