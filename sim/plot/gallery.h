/* The figures of one output folder. A figure NAME is NAME.svg, with NAME.gp and NAME.dat beside it
 * to redraw it. gallery.json lists them, with captions and numbers, for `simulate index`.
 * docs/results.md says which earlier figures stay. */
#ifndef SIM_PLOT_GALLERY_H
#define SIM_PLOT_GALLERY_H

#include "sim/base/files.h"
#include "sim/plot/figure.h"
#include "sim/plot/gnuplot.h"
#include "sim/plot/manifest.h"

/* Within a folder of results, where figures with a look of the user's choice go. */
#define PRINT_FOLDER "print"

/* As Look.panel: every panel, each as a figure. */
#define ALL_PANELS "all"

/* How figures are drawn. All zero is the usual way. */
typedef struct {
    const char *panel; /* draw only the panels of this name, each as a figure; borrowed */
    int width;         /* in pixels */
    bool untitled, grey;
    bool for_print; /* the folder's other figures stay, and gallery.json is not written */
} Look;

typedef struct {
    const char *folder; /* borrowed */
    unsigned formats;   /* a bit for each FigureFormat; with none, no figure's file is written */
    Look look;          /* may be set before the first figure */
    bool lacks_gnuplot; /* scripts and data are then still written, after one warning */
    Status failure;     /* of drawing; after it, figures are treated as with no formats */
    Error cause;
    size_t figure_count; /* above 0 once any has been offered, drawn or not */
    Text drawn;          /* the names of those that were, with commas between */
    Text panel_names;    /* likewise, those that look.panel could be */
    uint64_t data_checksum;
    Manifest earlier;
    cJSON *json; /* gallery.json so far */
} Gallery;

/* Adds to names with commas between, which end with "..." once they are too many. */
void names_add(Text *names, const char *name);

/* `command` remakes the folder. `description` may be NULL. */
Gallery gallery_start(const char *folder, unsigned formats, const char *title,
                      const char *description, const char *command);

/* Has the index link to a file in the folder. The first one is what the figures are drawn from: a
 * later gallery of the same file makes them stale. */
void gallery_link(Gallery *gallery, const char *file, const char *label);

/* Says that this is a user's name for something, which the index must not take for a formula. */
void gallery_add_name(Gallery *gallery, const char *name);

/* Adds a sentence to what the index says was found. */
void gallery_add_finding(Gallery *gallery, const char *sentence);

void gallery_set_checks(Gallery *gallery, ManifestChecks checks);

/* Warns of something left out of the figures, if they are being drawn. */
void gallery_warn(const Gallery *gallery, Text warning);

/* Completes the figure with an embedded script, such as "plots/ratios.gp", draws it and frees it.
 * If gnuplot fails or is interrupted, it is gallery_finish that says so. */
Status gallery_draw(Gallery *gallery, Figure *figure, const char *script, const char *caption,
                    Error *error);

/* If `status` is STATUS_OK, removes the stale figures and writes gallery.json. Frees the gallery,
 * and returns the first failure. */
Status gallery_finish(Gallery *gallery, Status status, Error *error);

/* Gives it up, and leaves the folder alone. */
void gallery_free(Gallery *gallery);

#endif
