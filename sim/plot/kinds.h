/* The kinds of plot that results get. Each adds its figures to the gallery, or none if the results
 * have nothing of its kind. */
#ifndef SIM_PLOT_KINDS_H
#define SIM_PLOT_KINDS_H

#include "sim/plot/panel.h"
#include "sim/plot/scale.h"

/* Beyond this many figures of a kind the rest are left to results.csv, with a warning. */
enum { KIND_MOST_FIGURES = 12 };

/* Against a main parameter such as D or M, beside where the bits go. */
Status plot_sweeps(Gallery *gallery, const Results *results, Error *error);

/* Against the mean chunk length, for each point that compares chunkers: one that sweeps several,
 * of which some cut at whole bytes. */
Status plot_chunkers(Gallery *gallery, const Results *results, Error *error);
bool plot_compares_chunkers(const ResultPoint *point);

/* Against A, B or E(L), with fitted slopes. */
Status plot_growth(Gallery *gallery, const Results *results, Error *error);

/* Over two parameters at once, with the best value of the main one marked. */
Status plot_heat_maps(Gallery *gallery, const Results *results, Error *error);

/* Each setting's ratio against its bounds. Many settings get it only if they have no other plot. */
Status plot_ratios(Gallery *gallery, const Results *results, Error *error);

/* The predicted against the measured excess of every setting. */
Status plot_accuracy(Gallery *gallery, const Results *results, Error *error);

/* That of the predicted excess, in per cent; NAN unless it is reliable and can be compared. */
double plot_prediction_error(const ResultRow *row);

/* The predicted best M over E(L) and B/A, for results that have a map. */
Status plot_map(Gallery *gallery, const Results *results, Error *error);

/* For files: size, where the bits go, chunk lengths and the dictionary. */
Status plot_files(Gallery *gallery, const Results *results, Error *error);

/* The number by which scripts know a scheme, and which gives it its colour. */
static inline int plot_scheme(const Results *results, const ResultScheme *scheme) {
    return (int)(scheme - results->schemes);
}

/* Of the main parameter: "D, chunk length in bits". */
Text plot_axis_title(const Setting *setting);

/* "B, blocks in the sequence" */
extern const char *const plot_source_titles[AXIS_COUNT];

/* "multi-chunk", or the user's label. */
const char *plot_scheme_label(const ResultScheme *scheme);

/* That, with the values that set the row's curve apart: "mine, max_chunk = 800". */
Text plot_curve_label(const ResultRow *row);

/* The first sentence of a caption. */
const char *plot_shown_caption(Shown shown);

/* A row's cells in the index's table, under these headings. */
#define ROW_HEADINGS "scheme\tsetting\tR/R*\t95% interval\tbound"
Text plot_row_cells(const ResultRow *row);

/* Draws a figure that has the results' title. */
Status plot_panels(Gallery *gallery, const Results *results, PanelFigure panels, Error *error);

#endif
