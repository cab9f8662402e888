#include "sim/plot/kinds.h"

#include "sim/report/tables.h"

#include <string.h>

const char *const plot_source_titles[AXIS_COUNT] = {
    "B, blocks in the sequence",        "A, symbols in the alphabet",
    "E(L), mean symbol length in bits", "flip, the chance that a bit flips",
    "splice, splices per bit",          "the exponent of Zipf's law"};

Text plot_axis_title(const Setting *setting) {
    const Parameter *parameter = setting_parameter(setting, 0);
    size_t article = strncmp(parameter->help, "the ", strlen("the ")) == 0 ? strlen("the ") : 0;
    return text_format("%s, %s%s", parameter->name, parameter->help + article,
                       parameter->unit != UNIT_NONE ? " in bits" : "");
}

const char *plot_scheme_label(const ResultScheme *scheme) {
    const char *const labels[SCHEME_COUNT] = {"fixed-length", "variable-length", "multi-chunk"};
    return scheme->paper != NULL ? labels[scheme->paper->id] : scheme->name;
}

Text plot_curve_label(const ResultRow *row) {
    Text others = setting_words(&row->setting, row->scheme->varied, false);
    return text_format("%s%s%s", plot_scheme_label(row->scheme), *others.text != '\0' ? ", " : "",
                       others.text);
}

const char *plot_shown_caption(Shown shown) {
    if (shown == SHOWN_MEASURED) {
        return "The measured R/R* with its 95% interval, which also covers the entropy bracket, "
               "and a bound where one applies and is in range.";
    }
    return shown == SHOWN_PREDICTED ? "The predicted R/R* where it is reliable, and a bound where "
                                      "one applies and is in range."
                                    : "An upper bound on R/R*, where one applies.";
}

Text plot_row_cells(const ResultRow *row) {
    const BoundCheck *check = row_headline(row);
    Text cells =
        text_format("%s\t%s\t%s\t%s\t%s", row->scheme->name, table_setting(row).text,
                    table_ratio(row).text, table_interval(row).text, text_ratio(check->bound).text);
    if (check->bound > 0) {
        text_append(&cells, " (%s)", check->name);
    }
    return cells;
}

Status plot_panels(Gallery *gallery, const Results *results, PanelFigure panels, Error *error) {
    panels.title = results->title;
    panels.partial = results->partial;
    return panels_draw(gallery, &panels, error);
}
