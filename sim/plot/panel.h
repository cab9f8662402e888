/* Figures made of panels. A kind of plot writes each panel's data and says what its key holds; this
 * lays them out at any width, together or each alone, as the gallery's Look asks. */
#ifndef SIM_PLOT_PANEL_H
#define SIM_PLOT_PANEL_H

#include "sim/plot/gallery.h"

enum {
    COLUMN_PIXELS = 385, /* 3.5 inches, a column of a two-column journal */
    LEAST_PANEL_PIXELS = 300,
    LINE_PIXELS = 18,
    PANEL_MOST_KEYS = 80,
    NO_SCHEME = -1
};

/* Its script knows `block`, the index of its first block of data, and draws entry n of the key
 * with `title key[n] at screen key_x[n], screen key_y[n]`. Lengths are in pixels. */
typedef struct {
    Figure *figure;
    int width;
    bool alone; /* it is a whole figure, and its title is left out */

    /* For the kind of plot to set: */
    const char *script; /* "plots/curves.gp" */
    Text title;
    int scheme;            /* whose colour the title has */
    Text x_label, y_label; /* may be "" */
    int left, right;       /* beside the axes, for the labels of tics */
    int below;             /* likewise, if they need more than a line */
    int height;            /* within the axes */
    Text keys[PANEL_MOST_KEYS];
    size_t key_count;
    Text notes; /* under the key, one to a line */
} Panel;

typedef struct {
    const char *name;
    const char *title, *subtitle, *caption;
    const char *table_heading; /* for figure_add_row */
    bool partial;              /* of a run that did not finish, which it then says */
    int width, columns;        /* unless the Look has another width */
    size_t count;
    const void *subject;
    /* What follows the figure's name in a panel's; any text. NULL if there is one panel. */
    Text (*panel_name)(const void *subject, size_t index);
    Status (*write)(Panel *panel, const void *subject, size_t index);
} PanelFigure;

Status panels_draw(Gallery *gallery, const PanelFigure *panels, Error *error);

/* Adds the next entry of the key; the first is key[1]. One for something that is not `drawn` takes
 * its number but is not shown. */
void panel_key(Panel *panel, bool drawn, const char *text);

void panel_note(Panel *panel, const char *text);

/* Writes text at a place given in gnuplot's words: "graph 0, first 3 right". */
void panel_label(Panel *panel, const char *text, const char *place);

/* The width within the axes. */
int panel_inner_width(const Panel *panel);

#endif
