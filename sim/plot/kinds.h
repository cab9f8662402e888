/* The kinds of plot that results get. Each adds its figures to the gallery, or none if the results
 * have nothing of its kind. */
#ifndef SIM_PLOT_KINDS_H
#define SIM_PLOT_KINDS_H

#include "sim/plot/gallery.h"
#include "sim/results/results.h"

/* Beyond this many figures of a kind the rest are left to results.csv, with a warning. */
enum { KIND_MOST_FIGURES = 12 };

/* What to allow for a character of a label. */
enum { CHARACTER_PIXELS = 7 };

/* Against a main parameter such as D or M, beside where the bits go. */
Status plot_sweeps(Gallery *gallery, const Results *results, Error *error);

/* Against A, B or E(L), with fitted slopes. */
Status plot_growth(Gallery *gallery, const Results *results, Error *error);

/* Each setting's ratio against its bounds. Many settings get it only if they have no other plot. */
Status plot_ratios(Gallery *gallery, const Results *results, Error *error);

/* The predicted against the measured excess of every setting. */
Status plot_accuracy(Gallery *gallery, const Results *results, Error *error);

/* The predicted best M over E(L) and B/A, for results that have a map. */
Status plot_map(Gallery *gallery, const Results *results, Error *error);

/* For files: size, where the bits go, chunk lengths and the dictionary. */
Status plot_files(Gallery *gallery, const Results *results, Error *error);

/* The number by which scripts know a scheme, and which gives it its colour. */
static inline int plot_scheme(const Results *results, const ResultScheme *scheme) {
    return (int)(scheme - results->schemes);
}

/* Has `scheme_label` know the user's labels, and sets `last_scheme`. */
void plot_name_schemes(Figure *figure, const Results *results);

/* Of the main parameter: "D, chunk length in bits". */
Text plot_axis_title(const Setting *setting);

/* Starts a figure whose `heading` is the config's title and whose `subheading` is given, with room
 * for both above `height`; `top` is that room in pixels. */
Status plot_start(Figure *figure, const Results *results, const char *name, const char *subheading,
                  int width, int height);

#endif
