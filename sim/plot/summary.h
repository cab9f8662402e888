/* What some results show, in a sentence or two for the index. */
#ifndef SIM_PLOT_SUMMARY_H
#define SIM_PLOT_SUMMARY_H

#include "sim/plot/gallery.h"
#include "sim/results/results.h"

Status summary_add(Gallery *gallery, const Results *results);

#endif
