/* Chooses and draws the plots that fit a results.json. They only read it. */
#ifndef SIM_PLOT_FIGURES_H
#define SIM_PLOT_FIGURES_H

#include "sim/plot/gallery.h"

/* `command` remakes the results. */
Status figures_draw(const cJSON *results, const char *folder, unsigned formats, const char *command,
                    Error *error);

#endif
