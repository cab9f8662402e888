/* The plots of tune. They only read its results.json, and take a damaged one without harm. */
#ifndef SIM_FILES_TUNE_FIGURES_H
#define SIM_FILES_TUNE_FIGURES_H

#include "sim/plot/gallery.h"

/* Whether these are the results of files, not of a random source. */
bool tune_results_recognised(const cJSON *results);

/* `command` remakes the results. STATUS_BAD_INPUT if they lack what the plots need. */
Status tune_figures_draw(const cJSON *results, const char *folder, unsigned formats,
                         const char *command, Error *error);

#endif
