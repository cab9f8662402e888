#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/tables.h"

#include <math.h>
#include <string.h>

enum { FEW_SETTINGS = 12, MOST_ROWS = 60, ROW_PIXELS = 26, LEAST_MARGIN = 290, PLOT_WIDTH = 570 };

#define CAPTION                                                                                    \
    "The measured R/R* of each setting with its 95% interval, which is often narrower than the "   \
    "marker, against the theorem as stated and the tightest bound from its proof."

static Text label_of(const ResultRow *row) {
    return text_format("%s, %s", row->scheme->name, table_setting(row).text);
}

static void add_row(Figure *figure, Scale *scale, const Results *results, const ResultPoint *point,
                    const ResultRow *row, int line) {
    double theorem = row_bound(row, "theorem");
    Text label = label_of(row), cell = label;
    /* A quote in the data would swallow the next cell, so the script has the text to draw. */
    for (char *quote = cell.text; (quote = strchr(quote, '"')) != NULL;) {
        *quote = '\'';
    }
    figure_set_text(figure, "setting", label.text);
    fprintf(figure->script, "eval setting_label(%d)\n", line);
    scale_include(scale, row);
    scale_include_bound(scale, theorem);
    fprintf(figure->data, "%d\t%d", line, plot_scheme(results, row->scheme));
    data_ratio_cells(figure, row);
    data_cell(figure, theorem);
    fprintf(figure->data, "\t%s\t%s\n", cell.text, table_ratio(row).text);
    figure_add_row(figure,
                   text_format("%s\t%s\t%s\t%s\t%s\t%s\t%s", point->label.text, label.text,
                               table_ratio(row).text, table_interval(row).text,
                               text_ratio(theorem).text, text_ratio(row_headline(row)->bound).text,
                               verdict_names[row_verdict(row)])
                       .text);
}

static void add_rows(Figure *figure, const Results *results) {
    Scale scale = scale_empty();
    int line = 0;
    fputs("# row\tscheme\tratio\tlow\thigh\tbound\ttheorem\tsetting\tratio as text\n",
          figure->data);
    figure_add_row(figure, "source\tsetting\tR/R*\t95% interval\ttheorem\tbound\tverdict");
    ARRAY_FOR_EACH(point, &results->points) {
        if (++line < MOST_ROWS) {
            figure_set_text(figure, "source", point->label.text);
            fprintf(figure->script, "eval source_label(%d)\n", line);
        }
        ARRAY_FOR_EACH(row, &point->rows) {
            if (line++ < MOST_ROWS) {
                add_row(figure, &scale, results, point, row, line);
            }
        }
    }
    figure_set_number(figure, "rows", fmin(line, MOST_ROWS));
    scale_write(&scale, figure);
}

Status plot_ratios(Gallery *gallery, const Results *results, Error *error) {
    int settings = 0, margin = LEAST_MARGIN;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            if (settings++ < MOST_ROWS && row->scheme->paper == NULL) {
                margin = (int)max_u64((uint64_t)margin,
                                      CHARACTER_PIXELS * (strlen(label_of(row).text) + 2));
            }
        }
    }
    int rows = settings + (int)results->points.count;
    if (settings == 0 || (settings > FEW_SETTINGS && gallery->figure_count > 0)) {
        return STATUS_OK;
    }
    Figure figure;
    TRY(plot_start(&figure, results, "ratios",
                   rows > MOST_ROWS
                       ? "Measured ratios against their bounds: the first settings only"
                       : "Measured ratios against their bounds",
                   margin + PLOT_WIDTH, 110 + ROW_PIXELS * (rows < MOST_ROWS ? rows : MOST_ROWS)));
    figure_set_number(&figure, "margin", margin);
    add_rows(&figure, results);
    return gallery_draw(gallery, &figure, "plots/ratios.gp", CAPTION, error);
}
