/* A figure while it is put together: the start of its gnuplot script, and its data. */
#ifndef SIM_PLOT_FIGURE_H
#define SIM_PLOT_FIGURE_H

#include "sim/base/json.h"
#include "sim/plot/lettering.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    Text name;
    int width, height; /* in pixels; they may change until it is drawn */
    FILE *script;      /* what goes between plots/style.gp and the figure's own script */
    FILE *data;        /* NAME.dat, which the script knows as `data` */
    int blocks;        /* of the data, that figure_end_block has ended */
    cJSON *rows;       /* the numbers that the index shows */
    char *script_text, *data_text;
    size_t script_size, data_size;
} Figure;

/* `name` has only letters, digits and '_'. A successful start is followed by exactly one
 * gallery_draw. */
Status figure_start(Figure *figure, const char *name, int width, int height);

/* Closes the streams, and says whether everything written to them is in the texts. */
Status figure_close(Figure *figure);
void figure_free(Figure *figure);

/* Each sets a gnuplot variable. Text stays text if the script shows it `noenhanced`. */
void figure_set_text(Figure *figure, const char *variable, const char *text);
void figure_set_number(Figure *figure, const char *variable, double value);

/* Writes a tab and then a number, or NaN, to the data. */
void data_cell(Figure *figure, double value);

/* Ends a block of the data, which must have a row. */
void figure_end_block(Figure *figure);

/* Adds a row of the index's table, its cells separated by tabs. The first row is the heading. */
void figure_add_row(Figure *figure, const char *cells);

#endif
