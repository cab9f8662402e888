/* What a panel of a comparison shows of each entry, and the axis for it. */
#ifndef SIM_COMPARE_PLOT_QUANTITY_H
#define SIM_COMPARE_PLOT_QUANTITY_H

#include "sim/compare/report.h"
#include "sim/plot/kinds.h"

typedef struct {
    bool of_files; /* the size in per cent of the input, and not R/R* */
    bool change;   /* its difference from the baseline's */
    Scale scale;   /* of the entries that were included */
    AxisRange axis;
    bool drawn[SHOWN_NOTHING + 1]; /* the kinds of value that were written */
    bool runs_off;
} Quantity;

Quantity quantity_make(bool of_files, bool change);

/* Its mean is NAN if the entry has none. */
Interval quantity_at(const Quantity *quantity, const Entry *entry);

/* Makes room for an entry. */
void quantity_include(Quantity *quantity, const Entry *entry);

/* Then sets the axis, which scripts know as `ratio`, and its label. Returns what tics_write does.
 */
int quantity_write_axis(Quantity *quantity, Panel *panel, bool upright);

/* Ends a line of the data with the mean, low and high, and with the Shown that they are.
 * The entry's value, but not its change, adds a row to the index's table. */
void quantity_write_cells(Quantity *quantity, Panel *panel, const Entry *entry);

/* Explains the hollow markers and the arrows, if any were written. */
void quantity_write_notes(const Quantity *quantity, Panel *panel);

/* The number that gives an input its colour, as it would a scheme. */
int input_colour(const Comparison *comparison, const Compared *input);

/* Draws a figure with the title, the caption and the table that all of a comparison's share. */
Status comparison_panels(Gallery *gallery, const Comparison *comparison, bool of_files,
                         PanelFigure panels, Error *error);

#endif
