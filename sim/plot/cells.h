/* A panel of cells on a grid, each coloured by a ratio and holding what text it has room for. */
#ifndef SIM_PLOT_CELLS_H
#define SIM_PLOT_CELLS_H

#include "sim/plot/panel.h"
#include "sim/plot/scale.h"

enum { CELL_LINES = 3 };

typedef struct {
    double x, y;  /* the columns, and the rows, are evenly spaced whatever their values */
    double ratio; /* NAN leaves the cell empty */
    bool framed;
    /* Numbers and our own words, the most wanted first. "M = 7" may be shown as "7". */
    char lines[CELL_LINES][32];
} Cell;

typedef ARRAY(Cell) Cells;

/* Adds a cell whose lines are parted by '\n'. */
Status cells_add(Cells *cells, Cell cell, Text lines);

/* Sets all of the panel but its title and the labels of its axes, of which y_label must be set
 * before. `scale` gives the colours, and `frame_key` says what a frame means. Sets `*lines` to how
 * many of each cell's lines are shown. */
Status cells_write(Panel *panel, const Cells *cells, const Scale *scale, const char *ratio_name,
                   const char *frame_key, size_t *lines);

/* Three digits, and at least two of its distance from 1: "1.0028", "1.16", "12.3". */
Text cell_ratio(double ratio);

#endif
