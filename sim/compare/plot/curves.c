#include "sim/compare/plot/kinds.h"

#include <math.h>

enum { WIDTH = 920, MOST_CURVES = 24, DODGE_PIXELS = 4, MOST_DODGE_PIXELS = 16 };

typedef struct {
    const Comparison *comparison;
    const Charts *charts;
} Pairs;

static size_t curve_count(const Chart *chart) {
    return min_u64(chart->curves.count, MOST_CURVES);
}

static AxisRange write_axes(Panel *panel, const Chart *chart, Quantity *quantity) {
    double least = NAN, most = NAN;
    for (size_t i = 0; i < curve_count(chart); i++) {
        ARRAY_FOR_EACH(point, &chart->curves.data[i].points) {
            quantity_include(quantity, point->entry);
            least = fmin(least, point->x);
            most = fmax(most, point->x);
        }
    }
    panel->left = quantity_write_axis(quantity, panel, true);
    panel->right += chart->x_bytes ? lettering_width("KiB", TYPE_USUAL) / 2 : 0;
    AxisRange x = axis_around(least > 0 || chart->x_linear ? least : 1, most, chart->x_linear,
                              panel_inner_width(panel));
    x.whole = chart->x_whole;
    x.bytes = chart->x_bytes;
    tics_write(panel->figure, "x", &x);
    panel->x_label = chart->x_label;
    return x;
}

/* Names the source of each curve that keeps to one, once for the curves in a row that share it. */
static void note_sources(Panel *panel, const Chart *chart) {
    Text names = {""};
    for (size_t i = 0, count = curve_count(chart); i < count; i++) {
        const ChartCurve *curve = &chart->curves.data[i];
        const Entry *first = curve->points.data->entry;
        if (first->source != curve->points.data[curve->points.count - 1].entry->source) {
            return;
        }
        if (*names.text == '\0' || curve[-1].from != curve->from) {
            text_append(&names, "%s%s", *names.text != '\0' ? ", " : "", curve->from->name.text);
        }
        if (i + 1 == count || curve[1].points.data->entry->source != first->source) {
            panel_note(panel,
                       text_format("%s: %s", names.text, first->place.point->label.text).text);
            names = (Text){""};
        }
    }
}

/* Panel 2i has the values of chart i, and the next one their changes. */
static Status write_panel(Panel *panel, const void *subject, size_t index) {
    const Pairs *pairs = subject;
    const Chart *chart = &pairs->charts->list.data[index / 2];
    Figure *figure = panel->figure;
    size_t count = curve_count(chart);
    Quantity quantity = quantity_make(chart->curves.data->from->results.of_files, index % 2 == 1);
    AxisRange x = write_axes(panel, chart, &quantity);
    /* Curves with the same x stand side by side, so that their intervals can be told apart. */
    double step = chart->x_bytes ? 0 : fmin(DODGE_PIXELS, MOST_DODGE_PIXELS / (double)count);
    panel->script = "plots/compare/curves.gp";
    panel->title = text_format("%s%s", *chart->title.text != '\0' ? chart->title.text : "schemes",
                               quantity.change ? ": change" : "");
    fprintf(figure->script,
            "x_linear = %d\ncount = %zu\narray inputs[count]; array variants[count]\n", x.linear,
            count);
    for (size_t i = 0; i < count; i++) {
        const ChartCurve *curve = &chart->curves.data[i];
        size_t variant = 0;
        bool drawn = false;
        for (size_t earlier = 0; earlier < i; earlier++) {
            variant += chart->curves.data[earlier].from == curve->from;
        }
        fprintf(figure->script, "inputs[%zu] = %d; variants[%zu] = %zu\n", i + 1,
                input_colour(pairs->comparison, curve->from), i + 1, variant);
        fputs("# x\tdrawn at x\tmean\tlow\thigh\t0 measured, 1 predicted, 2 bound\n", figure->data);
        ARRAY_FOR_EACH(point, &curve->points) {
            double offset = step * ((double)i - ((double)count - 1) / 2);
            fputs(text_exact(point->x).text, figure->data);
            data_cell(figure, axis_place(&x, axis_pixel(&x, point->x) + offset));
            quantity_write_cells(&quantity, panel, point->entry);
            drawn |= !isnan(quantity_at(&quantity, point->entry).mean);
        }
        figure_end_block(figure);
        panel_key(panel, drawn, curve->key.text);
    }
    if (!quantity.change) {
        note_sources(panel, chart);
    }
    panel_note(panel, count < chart->curves.count ? "These are the first curves only." : "");
    quantity_write_notes(&quantity, panel);
    return STATUS_OK;
}

Status compare_plot_charts(Gallery *gallery, const Comparison *comparison, const Charts *charts,
                           const char *name, Error *error) {
    if (charts->list.count == 0) {
        return STATUS_OK;
    }
    if (charts->left_out) {
        gallery_warn(gallery, text_format("%s has only the first of its curves", name));
    }
    return comparison_panels(gallery, comparison,
                             charts->list.data->curves.data->from->results.of_files,
                             (PanelFigure){.name = name,
                                           .subtitle = "",
                                           .width = WIDTH,
                                           .columns = 2,
                                           .count = 2 * charts->list.count,
                                           .subject = &(Pairs){comparison, charts},
                                           .write = write_panel},
                             error);
}
