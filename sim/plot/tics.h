/* The range and the tics of an axis, with as many labels as have room. */
#ifndef SIM_PLOT_TICS_H
#define SIM_PLOT_TICS_H

#include "sim/plot/figure.h"

typedef struct {
    double from, to;
    double shift; /* a tic is labelled with its place plus this */
    bool linear;
    bool whole; /* tics are whole numbers */
    bool bytes; /* tics are powers of two, named as in "4 KiB" */
    bool upright;
    int pixels;
} AxisRange;

/* Around the values from `least` to `most`, which are positive unless it is linear. */
AxisRange axis_around(double least, double most, bool linear, int pixels);

/* How far along the axis a place is, in pixels, and the other way round. */
double axis_pixel(const AxisRange *axis, double place);
double axis_place(const AxisRange *axis, double pixel);

/* Defines NAME_from, NAME_to and the macro NAME_tics. Returns the room that the labels need beside
 * an upright axis. */
int tics_write(Figure *figure, const char *name, const AxisRange *axis);

/* The same for an axis on which the values stand at 0, 1, 2 and so on. For one that is not upright
 * it returns 0, unless the labels had to be turned. */
int tics_write_values(Figure *figure, const char *name, const double *values, size_t count,
                      bool upright, int pixels);

#endif
