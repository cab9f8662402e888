/* The two figures about the prediction itself (docs/prediction.md). */
#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/tables.h"

#include <math.h>

#define ACCURACY_CAPTION                                                                           \
    "Each point is one source under one setting. Left: its predicted against its measured "        \
    "R/R* - 1. Right: how far the first is from the second, with the measurement's 95% interval; " \
    "anything beyond 10% is drawn at the edge. Predictions that are not reliable, and "            \
    "measurements without an interval, are left out."

#define MAP_CAPTION                                                                                \
    "Each cell gives the predicted best M and, in its colour and below it, the predicted R/R* at " \
    "that M. A cell is empty where that is not reliable. A framed cell was also measured: its "    \
    "last line has the M with the lowest measured ratio, and that ratio."

static Text percent_off(double predicted, double measured) {
    return text_format("%+.1f%%", 100 * ((predicted - 1) / (measured - 1) - 1));
}

Status plot_accuracy(Gallery *gallery, const Results *results, Error *error) {
    Figure figure;
    size_t shown = 0, rows = 0;
    double least = NAN, most = NAN;
    TRY(plot_start(&figure, results, "accuracy", "Predicted against measured excess", 1040, 470));
    figure_add_row(&figure, "source\tsetting\tmeasured R/R*\t95% interval\tpredicted\terror");
    fputs("# scheme\tmeasured\tlow\thigh\tpredicted\n", figure.data);
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            rows++;
            if (!row->predicted.reliable || !(row->ratio.low > 1) || isnan(row->ratio.high)) {
                continue;
            }
            const double ratios[] = {row->ratio.mean, row->ratio.low, row->ratio.high,
                                     row->predicted.ratio};
            shown++;
            fprintf(figure.data, "%d", plot_scheme(results, row->scheme));
            for (size_t i = 0; i < COUNT_OF(ratios); i++) {
                data_cell(&figure, ratios[i]);
                least = fmin(least, ratios[i] - 1);
                most = fmax(most, ratios[i] - 1);
            }
            fputc('\n', figure.data);
            figure_add_row(&figure, text_format("%s\t%s, %s\t%s\t%s\t%s\t%s", point->label.text,
                                                row->scheme->name, table_setting(row).text,
                                                table_ratio(row).text, table_interval(row).text,
                                                table_predicted(row).text,
                                                percent_off(ratios[3], ratios[0]).text)
                                        .text);
        }
    }
    fputs(shown == 0 ? "NaN\tNaN\tNaN\tNaN\tNaN\n" : "", figure.data);
    figure_set_text(&figure, "count", text_format("%zu of %zu settings", shown, rows).text);
    scale_write_axis(&figure, "excess", least > 0 ? least / 2 : 0.1, least > 0 ? most * 2 : 10, 0);
    return gallery_draw(gallery, &figure, "plots/accuracy.gp", ACCURACY_CAPTION, error);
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

Status plot_map(Gallery *gallery, const Results *results, Error *error) {
    Figure figure;
    Text subheading =
        text_format("The predicted best M, and R/R* there, for A = %.0f and L uniform on "
                    "E(L)/2..3E(L)/2",
                    results->map.data[0].A);
    TRY(plot_start(&figure, results, "map", subheading.text, 1040, 880));
    figure_add_row(&figure, "scheme\tE(L)\tB/A\tpredicted M\tpredicted R/R*\tmeasured M\t"
                            "measured R/R*\t95% interval");
    fputs("# scheme\tE(L)\tB/A\tM\tpredicted ratio\tmeasured M\tmeasured ratio\n", figure.data);
    ARRAY_FOR_EACH(cell, &results->map) {
        const ResultRow *row = measured_at(results, cell);
        const double values[] = {cell->mean_length,
                                 cell->B / cell->A,
                                 cell->M,
                                 cell->ratio,
                                 row != NULL ? row_parameter(row) : NAN,
                                 row != NULL ? row->ratio.mean : NAN};
        fprintf(figure.data, "%d", (int)cell->scheme->id);
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            data_cell(&figure, values[i]);
        }
        fputc('\n', figure.data);
        if (row != NULL) {
            figure_add_row(&figure,
                           text_format("%s\t%.0f\t%.0f\t%.0f\t%s\t%.0f\t%s\t%s", cell->scheme->name,
                                       values[0], values[1], cell->M, text_ratio(cell->ratio).text,
                                       values[4], table_ratio(row).text, table_interval(row).text)
                               .text);
        }
    }
    return gallery_draw(gallery, &figure, "plots/map.gp", MAP_CAPTION, error);
}
