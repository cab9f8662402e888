/* Runs gnuplot, without a shell. */
#ifndef SIM_PLOT_GNUPLOT_H
#define SIM_PLOT_GNUPLOT_H

#include "model/base/status.h"

typedef enum { FIGURE_SVG, FIGURE_PDF, FIGURE_PNG, FIGURE_FORMATS } FigureFormat;

/* Runs NAME.gp in `folder` to make NAME.svg, .pdf or .png. gnuplot exits with 0 after a failed
 * write, so the file is checked before it replaces an earlier one. If gnuplot is not installed,
 * sets `*missing` and succeeds. */
Status gnuplot_run(const char *folder, const char *name, FigureFormat format, bool *missing,
                   Error *error);

#endif
