#include "sim/base/embedded.h"
#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/tables.h"

#include <math.h>

enum { MOST_PANELS = 12, PANEL_PIXELS = 416 };

#define CAPTION                                                                                    \
    "Left: the measured R/R* as points with their 95% intervals, the prediction as a pale band "   \
    "where it is reliable, and the paper's bounds where they apply. "                              \
    "Right: what the code is made of. New content is stored bits that lie in a symbol's first "    \
    "occurrence; re-stored bits lie in a repeated block, in a chunk that had not been seen."

static void add_row(Figure *figure, int scheme, const ResultRow *row) {
    const double *parts = row->parts;
    const double bits[] = {parts[PART_NEW_CHUNKS] - row->restored, row->restored,
                           parts[PART_POINTERS],
                           parts[PART_FLAGS] + parts[PART_RUN_LENGTHS] + parts[PART_HEADER]};
    Text cells = text_format("%s\t%s\t%s\t%s\t%s", row->scheme->name, table_setting(row).text,
                             table_ratio(row).text, table_interval(row).text,
                             text_ratio(row_headline(row)->bound).text);
    fprintf(figure->data, "%d", scheme);
    data_cell(figure, row_parameter(row));
    data_ratio_cells(figure, row);
    data_cell(figure, row_bound(row, "coarse"));
    data_cell(figure, row_bound(row, "theorem"));
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        data_cell(figure, bits[i]);
        text_append(&cells, isnan(row->rate.mean) ? "\t-" : "\t%.2f%%",
                    100 * bits[i] / row->rate.mean);
    }
    fputc('\n', figure->data);
    figure_add_row(figure, cells.text);
}

static void set_mark(Figure *figure, const char *name, uint64_t value) {
    figure_set_number(figure, name, value > 0 ? (double)value : NAN);
}

/* Writes a data block with the reliable predictions for a curve that starts at `row`, and returns
 * the range of the main parameter that has any. */
static Bracket add_predicted(Figure *figure, Scale *scale, const ResultPoint *point,
                             const ResultRow *row) {
    const Scheme *theory = row->setting.scheme;
    Ratios line = theory != NULL ? point->predicted_by_M[theory->id] : (Ratios){0};
    Bracket range = {NAN, NAN};
    fputs("# D or M\tpredicted ratio\n", figure->data);
    for (size_t i = 0; line.count > 0 ? i < line.count : row != NULL; i++) {
        double value = (double)i + 1, ratio = line.count > 0 ? line.data[i] : NAN;
        if (line.count == 0) {
            value = row_parameter(row);
            ratio = row->predicted.reliable ? row->predicted.ratio : NAN;
            row = row_neighbour(row, point, +1);
        }
        fprintf(figure->data, "%.0f", value);
        data_cell(figure, ratio);
        fputc('\n', figure->data);
        scale_include_predicted(scale, ratio);
        range = isnan(ratio) ? range : (Bracket){fmin(range.lower, value), value};
    }
    fputs("\n\n", figure->data);
    return range;
}

/* Writes two data blocks and the script that draws its row of panels. */
static void add_panels(Figure *figure, const ResultPoint *point, const ResultRow *curve, int scheme,
                       int panel) {
    const Parameter *parameter = setting_parameter(&curve->setting, 0);
    const Scheme *theory = curve->setting.scheme;
    double first = NAN, last = NAN, least_step = INFINITY, least_factor = INFINITY;
    Scale scale = scale_empty();
    fputs("# scheme\tD or M\tratio\tlow\thigh\tbound\tcoarse\ttheorem\tnew content\tre-stored\t"
          "pointers\tflags and lengths\n",
          figure->data);
    const ResultRow *row = curve;
    ARRAY_FOR_EACH(other, &point->rows) {
        row = row_on_curve(other, curve->scheme, &curve->setting) &&
                      row_parameter(other) < row_parameter(row)
                  ? other
                  : row;
    }
    const ResultRow *start = row;
    for (; row != NULL; row = row_neighbour(row, point, +1)) {
        least_step = fmin(least_step, row_parameter(row) - last);
        least_factor = fmin(least_factor, row_parameter(row) / last);
        last = row_parameter(row);
        first = fmin(first, last);
        scale_include(&scale, row);
        scale_include_bound(&scale, row_bound(row, "theorem"));
        add_row(figure, scheme, row);
    }
    fputs("\n\n", figure->data);
    Bracket predicted = add_predicted(figure, &scale, point, start);
    const ResultRow *best = curve_lowest(curve->scheme, &curve->setting, point);
    bool large = parameter->unit != UNIT_NONE || last > (double)SCHEME_MAX_M;
    Text others = setting_words(&curve->setting, curve->scheme->varied, false);
    bool logarithmic = large && first > 0 && last >= 20 * first && last - first > 30 * least_step;
    figure_set_number(figure, "panel", panel);
    figure_set_number(figure, "scheme", scheme);
    figure_set_text(figure, "curve",
                    *others.text != '\0' ? text_format(", %s", others.text).text : "");
    figure_set_text(figure, "x_name", parameter->name);
    figure_set_text(figure, "x_label", plot_axis_title(&curve->setting).text);
    figure_set_number(figure, "x_large", large);
    figure_set_number(figure, "x_from", first);
    figure_set_number(figure, "x_to", last);
    figure_set_number(figure, "line_from", fmin(first, predicted.lower));
    figure_set_number(figure, "line_to", fmax(last, predicted.upper));
    figure_set_number(figure, "has_prediction", !isnan(predicted.lower));
    figure_set_number(figure, "x_log", logarithmic);
    figure_set_number(figure, "x_step", logarithmic ? least_factor : least_step);
    figure_set_number(figure, "has_theory", theory != NULL);
    set_mark(figure, "proof", theory != NULL ? point->theorem_M[theory->id] : 0);
    set_mark(figure, "optimized", theory != NULL ? point->optimized_M[theory->id] : 0);
    bool has_best = best != NULL && best->bits.count > 0;
    figure_set_number(figure, "best", has_best ? row_parameter(best) : NAN);
    figure_set_text(figure, "rank", has_best ? table_rank(best, point) : "");
    figure_set_text(figure, "caveat", has_best ? table_caveat(best, point).text : "");
    scale_write(&scale, figure);
    figure_set_number(figure, "measured", !isnan(scale.least));
    fprintf(figure->script, "\n%s\n%s\n", embedded_text("plots/sweep_ratio.gp"),
            isnan(scale.least) ? "" : embedded_text("plots/sweep_parts.gp"));
}

static Status plot_point(Gallery *gallery, const Results *results, const ResultPoint *point,
                         const char *name, int panels, Error *error) {
    Figure figure;
    TRY(plot_start(&figure, results, name, point->label.text, 1040, panels * PANEL_PIXELS));
    figure_set_number(&figure, "panels", panels);
    figure_add_row(&figure, "scheme\tsetting\tR/R*\t95% interval\tbound\tnew content\tre-stored\t"
                            "pointers\tflags and lengths");
    fputs("set multiplot\n", figure.script);
    int panel = 0;
    ARRAY_FOR_EACH(row, &point->rows) {
        if (panel < panels && row_starts_sweep(row, point)) {
            add_panels(&figure, point, row, plot_scheme(results, row->scheme), panel++);
        }
    }
    return gallery_draw(gallery, &figure, "plots/sweep_end.gp", CAPTION, error);
}

Status plot_sweeps(Gallery *gallery, const Results *results, Error *error) {
    for (size_t index = 0; index < results->points.count; index++) {
        const ResultPoint *point = &results->points.data[index];
        int panels = 0;
        ARRAY_FOR_EACH(row, &point->rows) {
            panels += row_starts_sweep(row, point);
        }
        if (panels > 0 && index == KIND_MOST_FIGURES) {
            notice("warning: only the first %zu points get a plot of their sweep", index);
            break;
        }
        if (panels > MOST_PANELS) {
            notice("warning: only the first %d sweeps of point %zu are plotted", MOST_PANELS,
                   index);
            panels = MOST_PANELS;
        }
        if (panels > 0) {
            Text name = text_format(results->points.count > 1 ? "sweep_%zu" : "sweep", index);
            TRY(plot_point(gallery, results, point, name.text, panels, error));
        }
    }
    return STATUS_OK;
}
