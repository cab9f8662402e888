#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/results.h"
#include "sim/report/tables.h"

#include <math.h>

enum { FEW_SETTINGS = 12, MOST_ROWS = 60, ROW_PIXELS = 26 };

#define CAPTION                                                                                    \
    "The measured R/R* of each setting with its 95% interval, which is often narrower than the "   \
    "marker, against the theorem as stated and the tightest bound from its proof."

static void add_entry(Figure *figure, Scale *scale, const cJSON *point, const cJSON *entry,
                      int row) {
    Interval ratio = results_interval(entry, "ratio");
    double theorem = json_number(json_get(entry, "bounds"), "theorem");
    Text label = text_format("%s, %s", json_text(entry, "scheme"), table_setting(entry).text);
    scale_include(scale, entry);
    scale_include_bound(scale, theorem);
    fprintf(figure->data, "%d\t%d", row, (int)results_scheme(entry)->id);
    data_ratio_cells(figure, entry);
    data_cell(figure, theorem);
    fprintf(figure->data, "\t%s\t%s\n", label.text, text_ratio(ratio.mean).text);
    figure_add_row(figure,
                   text_format("%s\t%s\t%s\t%s\t%s\t%s\t%s", json_text(point, "label"), label.text,
                               text_ratio(ratio.mean).text, table_interval(ratio).text,
                               text_ratio(theorem).text,
                               text_ratio(json_number(results_headline_check(entry), "bound")).text,
                               table_verdict(entry))
                       .text);
}

static void add_rows(Figure *figure, const cJSON *results) {
    const cJSON *point = NULL, *entry = NULL;
    Scale scale = scale_empty();
    int row = 0;
    fputs("# row\tscheme\tratio\tlow\thigh\tbound\ttheorem\tsetting\tratio as text\n",
          figure->data);
    figure_add_row(figure, "source\tsetting\tR/R*\t95% interval\ttheorem\tbound\tverdict");
    cJSON_ArrayForEach(point, json_get(results, "points")) {
        if (++row < MOST_ROWS) {
            figure_set_text(figure, "source", json_text(point, "label"));
            fprintf(figure->script, "eval source_label(%d)\n", row);
        }
        cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
            if (row++ < MOST_ROWS) {
                add_entry(figure, &scale, point, entry, row);
            }
        }
    }
    figure_set_number(figure, "rows", fmin(row, MOST_ROWS));
    scale_write(&scale, figure);
}

Status plot_ratios(Gallery *gallery, const cJSON *results, Error *error) {
    const cJSON *points = json_get(results, "points"), *point = NULL;
    int settings = 0;
    cJSON_ArrayForEach(point, points) {
        settings += cJSON_GetArraySize(json_get(point, "schemes"));
    }
    int rows = settings + cJSON_GetArraySize(points);
    if (settings == 0 ||
        (settings > FEW_SETTINGS && cJSON_GetArraySize(json_get(gallery->json, "figures")) > 0)) {
        return STATUS_OK;
    }
    Figure figure;
    TRY(plot_start(&figure, results, "ratios",
                   rows > MOST_ROWS
                       ? "Measured ratios against their bounds: the first settings only"
                       : "Measured ratios against their bounds",
                   860, 110 + ROW_PIXELS * (rows < MOST_ROWS ? rows : MOST_ROWS)));
    add_rows(&figure, results);
    return gallery_draw(gallery, &figure, "plots/ratios.gp", CAPTION, error);
}
