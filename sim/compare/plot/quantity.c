#include "sim/compare/plot/quantity.h"

#include <math.h>

Quantity quantity_make(bool of_files, bool change) {
    Quantity quantity = {of_files, change, .scale = scale_empty()};
    if (change) {
        scale_include(&quantity.scale, (Interval){0, 0, 0});
    }
    return quantity;
}

static Shown shown_of(const Quantity *quantity, const Entry *entry) {
    if (quantity->change) {
        return entry->difference.basis == BASIS_PREDICTED ? SHOWN_PREDICTED : SHOWN_MEASURED;
    }
    return quantity->of_files ? SHOWN_MEASURED : shown_with(SHOWN_NOTHING, entry->place.row);
}

Interval quantity_at(const Quantity *quantity, const Entry *entry) {
    const ResultRow *row = entry->place.row;
    Interval value = NO_INTERVAL;
    if (quantity->of_files) {
        value.mean = 100 * (quantity->change ? entry->difference.share : row->share);
    } else if (quantity->change) {
        value = entry->difference.ratio;
    } else {
        value = shown_ratio(shown_of(quantity, entry), row, row_headline(row)->name);
    }
    return isfinite(value.mean) ? value : NO_INTERVAL;
}

void quantity_include(Quantity *quantity, const Entry *entry) {
    scale_include(&quantity->scale, quantity_at(quantity, entry));
}

int quantity_write_axis(Quantity *quantity, Panel *panel, bool upright) {
    const Scale *scale = &quantity->scale;
    int pixels = upright ? panel->height : panel_inner_width(panel);
    Text *label = upright ? &panel->y_label : &panel->x_label;
    if (quantity->change || quantity->of_files) {
        quantity->axis = axis_around(fmin(fmin(scale->least, scale->lowest), 0),
                                     fmax(scale->most, scale->highest), true, pixels);
        quantity->axis.from = quantity->change ? quantity->axis.from : 0;
        quantity->axis.upright = upright;
        *label = text_format("%s", !quantity->of_files ? "change in R/R*"
                                   : quantity->change  ? "change in size, points"
                                                       : "size, % of the input");
    } else {
        quantity->axis = scale_axis(scale, upright, pixels);
        *label = scale_label(&quantity->axis, SHOWN_MEASURED);
    }
    fprintf(panel->figure->script, "linear = %d\nchange = %d\n", quantity->axis.linear,
            quantity->change);
    return scale_write(panel->figure, &quantity->axis);
}

void quantity_write_cells(Quantity *quantity, Panel *panel, const Entry *entry) {
    Interval value = quantity_at(quantity, entry);
    Shown shown = shown_of(quantity, entry);
    quantity->runs_off |= data_ratio_cells(panel->figure, &quantity->axis, value);
    fprintf(panel->figure->data, "\t%d\n", (int)shown);
    quantity->drawn[shown] |= !isnan(value.mean);
    if (!quantity->change) {
        EntryCells cells = entry_cells(entry);
        figure_add_row(panel->figure,
                       text_format("%.100s\t%.150s\t%.100s\t%s\t%s\t%s\t%s",
                                   entry->place.from->name.text, entry->place.point->label.text,
                                   cells.setting.text, cells.value.text, cells.change.text,
                                   cells.interval.text, cells.basis)
                           .text);
    }
}

void quantity_write_notes(const Quantity *quantity, Panel *panel) {
    const bool *drawn = quantity->drawn;
    panel_note(panel, drawn[SHOWN_PREDICTED] ? "A hollow marker rests on a prediction." : "");
    panel_note(panel, drawn[SHOWN_BOUND] ? "A cross is an upper bound." : "");
    panel_note(panel, quantity->runs_off ? RUNS_OFF_NOTE : "");
    if (!drawn[SHOWN_MEASURED] && !drawn[SHOWN_PREDICTED] && !drawn[SHOWN_BOUND]) {
        panel_label(panel, quantity->change ? "No row can be compared." : "No row has a value.",
                    "graph 0.5, 0.75 center");
    }
}

int input_colour(const Comparison *comparison, const Compared *input) {
    return (int)(input - comparison->inputs.data);
}

Status comparison_panels(Gallery *gallery, const Comparison *comparison, bool of_files,
                         PanelFigure panels, Error *error) {
    Text title = {""};
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        if (input->results.of_files == of_files) {
            title = input == input->baseline ? text_format("Compared with %s", input->name.text)
                                             : title;
            panels.partial |= input->results.partial;
        }
    }
    panels.title = title.text;
    panels.table_heading = of_files ? "results\tfiles\tsetting\tsize\tchange\t95% interval\tbasis"
                                    : "results\tsource\tsetting\tR/R*\tchange\t95% interval\tbasis";
    panels.caption = of_files ? "The size of each setting's code, and its change from the most "
                                "similar setting of the first results. Both are exact."
                              : "R/R*, and its change from the most similar source and setting of "
                                "the first results, with 95% intervals where the trials give them.";
    return panels_draw(gallery, &panels, error);
}
