/* The two figures about the prediction itself (docs/prediction.md). */
#include "sim/plot/cells.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"

#include <math.h>

enum { WIDTH = 1040, MOST_ERROR_PERCENT = 10 };

#define ACCURACY_CAPTION                                                                           \
    "Each point is one source under one setting. First, its predicted against its measured "       \
    "R/R* − 1. Second, how far the one is from the other, with the measurement's 95% interval; " \
    "anything beyond 10% is drawn at the edge. Predictions that are not reliable, and "            \
    "measurements without an interval, are left out."

#define MAP_CAPTION                                                                                \
    "Each cell gives the predicted best M and, in its colour and below it, the predicted R/R* at " \
    "that M. A cell is empty where that is not reliable. A framed cell was also measured: its "    \
    "last line has the M with the lowest measured ratio, and that ratio."

double plot_prediction_error(const ResultRow *row) {
    bool comparable = row->predicted.reliable && row->ratio.low > 1 && !isnan(row->ratio.high);
    return comparable ? 100 * ((row->predicted.ratio - 1) / (row->ratio.mean - 1) - 1) : NAN;
}

static void add_comparison(Figure *figure, const ResultPoint *point, const ResultRow *row) {
    figure_add_row(figure, text_format("%s\t%s, %s\t%s\t%s\t%s\t%+.1f%%", point->label.text,
                                       row->scheme->name, table_setting(row).text,
                                       table_ratio(row).text, table_interval(row).text,
                                       table_predicted(row).text, plot_prediction_error(row))
                               .text);
}

/* The second panel is that of the errors. */
static Status write_accuracy(Panel *panel, const void *subject, size_t of_errors) {
    const Results *results = subject;
    Figure *figure = panel->figure;
    size_t shown = 0, rows = 0;
    double least = NAN, most = NAN;
    bool drawn[SCHEME_COUNT] = {false};
    fputs("# scheme\tmeasured\tlow\thigh\tpredicted\n", figure->data);
    ARRAY_FOR_EACH(point, &results->points) {
        rows += point->rows.count;
        ARRAY_FOR_EACH(row, &point->rows) {
            const Scheme *theory = row->setting.scheme;
            if (theory == NULL || isnan(plot_prediction_error(row))) {
                continue;
            }
            const double ratios[] = {row->ratio.mean, row->ratio.low, row->ratio.high,
                                     row->predicted.ratio};
            shown++;
            drawn[theory->id] = true;
            fprintf(figure->data, "%d", (int)theory->id);
            for (size_t i = 0; i < COUNT_OF(ratios); i++) {
                data_cell(figure, ratios[i]);
                least = fmin(least, ratios[i] - 1);
                most = fmax(most, ratios[i] - 1);
            }
            fputc('\n', figure->data);
            if (!of_errors) {
                add_comparison(figure, point, row);
            }
        }
    }
    fputs(shown == 0 ? "NaN\tNaN\tNaN\tNaN\tNaN\n" : "", figure->data);
    figure_end_block(figure);
    AxisRange x = {least > 0 ? least / 2 : 0.1, .to = least > 0 ? most * 2 : 10}, y = x;
    if (of_errors) {
        y = (AxisRange){-MOST_ERROR_PERCENT, MOST_ERROR_PERCENT, .linear = true};
    }
    y.upright = true;
    y.pixels = panel->height = panel->width * 2 / 3;
    panel->script = of_errors ? "plots/accuracy_errors.gp" : "plots/accuracy.gp";
    panel->x_label = text_format("measured R/R* − 1");
    panel->y_label =
        text_format("%s", of_errors ? "error of the predicted excess, %" : "predicted R/R* − 1");
    panel->left = tics_write(figure, "y", &y);
    x.pixels = panel_inner_width(panel);
    tics_write(figure, "x", &x);
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        panel_key(panel, drawn[id] && (!of_errors || panel->alone),
                  plot_scheme_label(&results->schemes[id]));
    }
    panel_key(panel, !of_errors, "equal");
    panel_label(panel, of_errors ? "" : text_format("%zu of %zu settings", shown, rows).text,
                "graph 0.03, graph 0.95");
    return STATUS_OK;
}

static Text accuracy_name(const void *subject, size_t of_errors) {
    (void)subject;
    return text_format("%s", of_errors ? "errors" : "excess");
}

Status plot_accuracy(Gallery *gallery, const Results *results, Error *error) {
    return plot_panels(
        gallery, results,
        (PanelFigure){.name = "accuracy",
                      .subtitle = "Predicted against measured excess",
                      .caption = ACCURACY_CAPTION,
                      .table_heading =
                          "source\tsetting\tmeasured R/R*\t95% interval\tpredicted\terror",
                      .width = WIDTH,
                      .columns = 2,
                      .count = 2,
                      .subject = results,
                      .panel_name = accuracy_name,
                      .write = write_accuracy},
        error);
}

/* The measured row with the lowest ratio at a cell of the map, or NULL. */
static const ResultRow *measured_at(const Results *results, const MapCell *cell) {
    const ResultRow *lowest = NULL;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            if (point->A == cell->A && point->B == cell->B &&
                point->mean_length == cell->mean_length && row->setting.scheme == cell->scheme &&
                !isnan(row->predicted.ratio) &&
                row->ratio.mean < (lowest != NULL ? lowest->ratio.mean : INFINITY)) {
                lowest = row;
            }
        }
    }
    return lowest;
}

/* Of the schemes that the map has. */
typedef struct {
    const Results *results;
    const ResultScheme *schemes[SCHEME_COUNT];
    size_t count;
} MapPanels;

static Status add_cell(Figure *figure, Cells *cells, const MapCell *cell, const ResultRow *row) {
    Text lines = isnan(cell->ratio)
                     ? text_format("\n")
                     : text_format("M = %.0f\n%s", cell->M, cell_ratio(cell->ratio).text);
    if (row != NULL) {
        text_append(&lines, "\n%.0f: %s", row_parameter(row), cell_ratio(row->ratio.mean).text);
        figure_add_row(figure,
                       text_format("%s\t%.0f\t%.0f\t%.0f\t%s\t%.0f\t%s\t%s", cell->scheme->name,
                                   cell->mean_length, cell->B / cell->A, cell->M,
                                   text_ratio(cell->ratio).text, row_parameter(row),
                                   table_ratio(row).text, table_interval(row).text)
                           .text);
    }
    return cells_add(
        cells, (Cell){cell->mean_length, cell->B / cell->A, cell->ratio, .framed = row != NULL},
        lines);
}

static Status write_map(Panel *panel, const void *subject, size_t index) {
    Status status = STATUS_OK;
    const MapPanels *panels = subject;
    const Results *results = panels->results;
    const ResultScheme *scheme = panels->schemes[index];
    Scale scale = scale_empty();
    Cells cells = {0};
    size_t lines = 0;
    ARRAY_FOR_EACH(cell, &results->map) {
        scale_include(&scale, (Interval){.mean = cell->ratio, .low = NAN, .high = NAN});
        if (cell->scheme == scheme->paper) {
            TRY_OUT(add_cell(panel->figure, &cells, cell, measured_at(results, cell)));
        }
    }
    panel->scheme = plot_scheme(results, scheme);
    panel->title = text_format("%s", plot_scheme_label(scheme));
    panel->x_label = text_format("%s", plot_source_titles[AXIS_LENGTH]);
    panel->y_label = text_format("B/A, copies of a symbol");
    TRY_OUT(
        cells_write(panel, &cells, &scale, shown_name(SHOWN_PREDICTED), "also measured", &lines));
    panel_note(panel, lines == CELL_LINES
                          ? "In a frame, the last line has the measured best M and its R/R*."
                      : lines > 0 ? "A cell has the predicted best M."
                                  : "");
out:
    free(cells.data);
    return status;
}

static Text map_name(const void *subject, size_t index) {
    return text_format("%s", ((const MapPanels *)subject)->schemes[index]->name);
}

Status plot_map(Gallery *gallery, const Results *results, Error *error) {
    MapPanels panels = {.results = results};
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        bool has_cells = false;
        ARRAY_FOR_EACH(cell, &results->map) {
            has_cells |= cell->scheme == results->schemes[id].paper;
        }
        panels.schemes[panels.count] = &results->schemes[id];
        panels.count += has_cells;
    }
    Text subtitle = text_format("The predicted best M, and R/R* there, for A = %.0f and L uniform "
                                "on E(L)/2..3E(L)/2",
                                results->map.data[0].A);
    return plot_panels(
        gallery, results,
        (PanelFigure){.name = "map",
                      .subtitle = subtitle.text,
                      .caption = MAP_CAPTION,
                      .table_heading =
                          "scheme\tE(L)\tB/A\tpredicted M\tpredicted R/R*\tmeasured M\t"
                          "measured R/R*\t95% interval",
                      .width = WIDTH,
                      .columns = 1,
                      .count = panels.count,
                      .subject = &panels,
                      .panel_name = map_name,
                      .write = write_map},
        error);
}
