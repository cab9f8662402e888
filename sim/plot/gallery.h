/* The figures of one output folder. A figure NAME is NAME.svg, with NAME.gp and NAME.dat beside it
 * to redraw it. gallery.json lists them, with captions and numbers, for `simulate index`. */
#ifndef SIM_PLOT_GALLERY_H
#define SIM_PLOT_GALLERY_H

#include "sim/base/files.h"
#include "sim/base/json.h"
#include "sim/base/text.h"
#include "sim/plot/gnuplot.h"

typedef struct {
    const char *folder; /* borrowed */
    unsigned formats;   /* a bit for each FigureFormat; with none, figures are skipped */
    bool lacks_gnuplot; /* scripts and data are then still written, after one warning */
    size_t figure_count;
    cJSON *json; /* gallery.json so far */
} Gallery;

/* It points into itself, so it must not be moved. */
typedef struct {
    Text name;
    FILE *script; /* what goes between plots/style.gp and the figure's own script */
    FILE *data;   /* NAME.dat, which the script knows as `data` */
    cJSON *rows;  /* the numbers that the index shows */
    char *script_text, *data_text;
    size_t script_size, data_size;
} Figure;

/* `command` remakes the folder. `description` may be NULL. */
Gallery gallery_start(const char *folder, unsigned formats, const char *title,
                      const char *description, const char *command);

/* Has the index link to a file in the folder. */
void gallery_link(Gallery *gallery, const char *file, const char *label);

/* If `status` is STATUS_OK, writes gallery.json and removes the figures that the folder's previous
 * one listed and this one does not. Frees the gallery, and returns the first failure. */
Status gallery_finish(Gallery *gallery, Status status, Error *error);

/* Gives it up, and leaves the folder alone. */
void gallery_free(Gallery *gallery);

/* `name` has only letters, digits and '_'. The size is in SVG pixels. A successful start is
 * followed by exactly one gallery_draw. */
Status figure_start(Figure *figure, const char *name, int width, int height);

/* Each sets a gnuplot variable. Text stays text if the script shows it `noenhanced`. */
void figure_set_text(Figure *figure, const char *variable, const char *text);
void figure_set_number(Figure *figure, const char *variable, double value);

/* Sets `variable` to the text broken into at most three lines of `columns` characters, and
 * `variable`_lines to their number. */
void figure_set_wrapped(Figure *figure, const char *variable, const char *text, size_t columns);
int figure_wrapped_lines(const char *text, size_t columns);

/* Adds a row of the index's table, its cells separated by tabs. The first row is the heading. */
void figure_add_row(Figure *figure, const char *cells);

/* Completes the figure with an embedded script, such as "plots/ratios.gp", draws it and frees it.
 */
Status gallery_draw(Gallery *gallery, Figure *figure, const char *script, const char *caption,
                    Error *error);

#endif
