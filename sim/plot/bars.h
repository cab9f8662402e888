/* A panel of stacked bars: what the code of each value of a parameter is made of. */
#ifndef SIM_PLOT_BARS_H
#define SIM_PLOT_BARS_H

#include "sim/plot/panel.h"

/* From the foot of a bar to its top. */
typedef enum { BAR_NEW, BAR_RESTORED, BAR_POINTERS, BAR_REST, BAR_PARTS } BarPart;

typedef struct {
    double value;            /* of the parameter */
    double parts[BAR_PARTS]; /* in per cent */
} Bar;

/* The bars are evenly spaced, whatever their values. Sets all of the panel but its title and the
 * labels of its axes, of which y_label must be set before. The key has the parts that can be seen.
 */
Status bars_write(Panel *panel, const Bar *bars, size_t count, const char *const names[BAR_PARTS]);

#endif
