/* A panel of R/R* against something: curves with their intervals, bounds and predictions. */
#ifndef SIM_PLOT_CURVES_H
#define SIM_PLOT_CURVES_H

#include "sim/plot/panel.h"
#include "sim/plot/scale.h"

enum { MOST_CURVES = 64 };

typedef struct {
    double x;
    const ResultRow *row; /* NULL for a gap */
} CurvePoint;

typedef struct {
    double x, ratio; /* NAN for a gap */
} BandPoint;

typedef struct {
    int scheme;     /* which gives the colour and the marker */
    size_t variant; /* from 1 on, with another marker */
    Text key;
    ARRAY(CurvePoint) points; /* by rising x */
    ARRAY(BandPoint) band;    /* a prediction to draw behind them */
} Curve;

typedef struct {
    ARRAY(Curve) list;               /* the first MOST_CURVES are drawn */
    bool x_linear, x_whole, x_bytes; /* as in an AxisRange */
    bool numbered;                   /* each point shows its main parameter */
    /* Two marks. Each needs a row, and is then named in the key. */
    CurvePoint ring, theorem;
    Text ring_key, theorem_key;
    Text bound_remark; /* after the name of the bound */
} Curves;

/* What the curves will show, and on what scale. */
Shown curves_shown(const Curves *curves);
Scale curves_scale(const Curves *curves);

/* Sets all of the panel but its title and x_label. A curve with nothing to show is not in the key.
 */
void curves_write(Panel *panel, const Curves *curves);

void curves_free(Curves *curves);

#endif
