/* Chooses and draws the plots that fit some results. */
#ifndef SIM_PLOT_FIGURES_H
#define SIM_PLOT_FIGURES_H

#include "sim/plot/gallery.h"
#include "sim/results/results.h"

Status figures_add(Gallery *gallery, const Results *results, Error *error);

/* Makes them the gallery of a folder. `command` remakes the results. */
Status figures_draw(const Results *results, const char *folder, unsigned formats,
                    const char *command, Error *error);

/* Draws them with a look for print, and gives the names of those drawn. */
Status figures_print(const Results *results, const char *folder, unsigned formats, Look look,
                     Text *names, Error *error);

#endif
