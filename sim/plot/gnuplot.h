/* Runs gnuplot, without a shell. */
#ifndef SIM_PLOT_GNUPLOT_H
#define SIM_PLOT_GNUPLOT_H

#include "model/base/status.h"

typedef enum { FIGURE_SVG, FIGURE_PDF, FIGURE_PNG, FIGURE_FORMATS } FigureFormat;

extern const char *const figure_extensions[FIGURE_FORMATS];

/* Fails if gnuplot says that it is too old, or cannot draw one of the formats, which have a bit
 * each. One that is missing or says nothing is left to gnuplot_run. */
Status gnuplot_check(unsigned formats, Error *error);

/* Runs NAME.gp in `folder` to make NAME.svg, .pdf or .png. gnuplot exits with 0 after a failed
 * write, so the file is checked before it replaces an earlier one. If gnuplot is not installed,
 * sets `*missing` and succeeds. The flag of machine_catch_interrupts ends it. */
Status gnuplot_run(const char *folder, const char *name, FigureFormat format, bool *missing,
                   Error *error);

#endif
