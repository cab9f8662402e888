/* A diagram: strips of one scheme above each other, each with a title and measuring arrows. Titles
 * and names are gnuplot's enhanced text, in which Y_{b+1} has a subscript. */
#ifndef SIM_DIAGRAM_DIAGRAM_H
#define SIM_DIAGRAM_DIAGRAM_H

#include "sim/diagram/strip.h"
#include "sim/plot/gallery.h"

enum { DIAGRAM_MOST_PANELS = 5, PANEL_MOST_SPANS = 2 };

/* An arrow under the bits start..end-1. */
typedef struct {
    uint64_t start, end;
    Text label;
} Span;

typedef struct {
    Strip strip;
    Text title;
    const char *const *block_names; /* NULL for Y_1, Y_2 and so on */
    uint64_t indent;                /* in bits, to line it up with another panel */
    bool shows_offsets;
    Span spans[PANEL_MOST_SPANS];
    size_t span_count;
} Panel;

typedef struct {
    const char *name, *caption;
    Panel panels[DIAGRAM_MOST_PANELS];
    size_t panel_count;
} Diagram;

/* Adds a panel and cuts its blocks. Call diagram_free whatever the status. */
Status diagram_add_panel(Diagram *diagram, Setting setting, const char *const *blocks, size_t count,
                         Error *error);

/* "variable-length, M = 2" */
Text diagram_setting_text(const Setting *setting);

/* Each panel's title, cuts and chunks. */
void diagram_print(const Diagram *diagram, FILE *stream);

/* The index's table: the chunks of a single panel, or else a row for each panel. */
void diagram_add_rows(const Diagram *diagram, Figure *figure);

void diagram_free(Diagram *diagram);

#endif
