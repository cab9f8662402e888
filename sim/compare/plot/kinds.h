/* The kinds of figure that a comparison gets, of its files or of its sources. */
#ifndef SIM_COMPARE_PLOT_KINDS_H
#define SIM_COMPARE_PLOT_KINDS_H

#include "sim/compare/plot/charts.h"
#include "sim/compare/plot/quantity.h"

/* Each chart's values, beside their changes. */
Status compare_plot_charts(Gallery *gallery, const Comparison *comparison, const Charts *charts,
                           const char *name, Error *error);

/* A line for each entry. Many entries get it only if there is no other figure of them. */
Status compare_plot_list(Gallery *gallery, const Comparison *comparison, bool of_files,
                         bool has_other, Error *error);

#endif
