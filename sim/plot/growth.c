#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/tables.h"
#include "sim/results/series.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_WIDTH = 760,
    KEY_INDENT = 70,
    KEY_LINE_PIXELS = 19,
    MOST_SERIES = 40,
    MOST_TABLE_ROWS = 200
};

static const char *const axis_labels[AXIS_COUNT] = {
    "B, blocks in the sequence",        "A, symbols in the alphabet",
    "E(L), mean symbol length in bits", "flip, the chance that a bit flips",
    "splice, splices per bit",          "the exponent of Zipf's law"};

#define CAPTION                                                                                    \
    "The measured R/R* with its 95%% interval, and the tightest bound that applies, dashed, "      \
    "where it is in range. A slope is that of log(%s) against log %s by least squares, with the "  \
    "95%% interval that the scatter about the line gives; it describes these sizes, not the "      \
    "limit."

typedef struct {
    const Results *results;
    const Group *group;
    Axis axis;
    Scale scale;
} Curves;

static Text slope_text(Interval slope) {
    /* Adding 0 turns a rounded -0 into 0. */
    Text text = text_format("%.2f", round(100 * slope.mean) / 100 + 0);
    if (!isnan(slope.low)) {
        text_append(&text, " ± %.2f", ceil(100 * (slope.high - slope.mean)) / 100);
    }
    return text;
}

static Text key_text(const Curves *curves, const Series *series) {
    const Group *group = curves->group;
    double shift = scale_shift(&curves->scale);
    Interval whole = series_slope(series, group, curves->axis, shift, 0);
    Interval upper = series_slope(series, group, curves->axis, shift, group_upper_half(group));
    Text text = text_format(", %s", series_choice(series).text);
    if (!isnan(whole.mean)) {
        text_append(&text, ": %sslope %s", shift > 0 ? "overhead " : "", slope_text(whole).text);
    }
    if (!isnan(upper.mean) && group_upper_half(group) > 0) {
        text_append(&text, " (upper half %s)", slope_text(upper).text);
    }
    return text;
}

static void add_series(Figure *figure, const Curves *curves, size_t index) {
    const Series *series = &curves->group->series.data[index];
    size_t variant = 0;
    for (size_t i = index + 1; i < curves->group->series.count; i++) {
        variant += curves->group->series.data[i].scheme == series->scheme;
    }
    figure_set_number(figure, text_format("schemes[%zu]", index + 1).text,
                      plot_scheme(curves->results, series->scheme));
    figure_set_number(figure, text_format("variants[%zu]", index + 1).text, (double)variant);
    figure_set_text(figure, text_format("keys[%zu]", index + 1).text,
                    key_text(curves, series).text);
    fprintf(figure->data, "# %s, %s\n# %s\tratio\tlow\thigh\tbound\t%s\n", series->scheme->name,
            series_choice(series).text, axis_names[curves->axis],
            setting_parameter(&series->setting, 0)->name);
    for (size_t i = 0; i < curves->group->points.count; i++) {
        const ResultPoint *point = curves->group->points.data[i];
        const ResultRow *row = series_row(series, point);
        fputs(text_exact(axis_position(curves->axis, point)).text, figure->data);
        if (row == NULL) {
            fputs("\tNaN\tNaN\tNaN\tNaN\tNaN\n", figure->data);
            continue;
        }
        data_ratio_cells(figure, row);
        data_cell(figure, row_parameter(row));
        fputc('\n', figure->data);
        if (i < MOST_TABLE_ROWS) {
            figure_add_row(figure, text_format("%s\t%s\t%s\t%s\t%s\t%s", series->scheme->name,
                                               table_setting(row).text, point->label.text,
                                               table_ratio(row).text, table_interval(row).text,
                                               text_ratio(row_headline(row)->bound).text)
                                       .text);
        }
    }
    fputs("\n\n", figure->data);
}

static const char *prediction_of(const Curves *curves, const ResultScheme *scheme) {
    ARRAY_FOR_EACH(series, &curves->group->series) {
        if (series->scheme == scheme) {
            return scheme->prediction;
        }
    }
    return "";
}

static void write_x_axis(Figure *figure, Axis axis, double from, double to) {
    figure_set_number(figure, "x_is_linear", axis == AXIS_EXPONENT);
    figure_set_number(figure, "shows_parameter", axis_is_of_size(axis) ? 0 : 1);
    if (axis == AXIS_EXPONENT) {
        double margin = to > from ? 0.03 * (to - from) : 1;
        figure_set_number(figure, "x_from", from - margin);
        figure_set_number(figure, "x_to", to + margin);
        figure_set_text(figure, "x_tics", "autofreq");
        return;
    }
    double margin = to > from ? pow(to / from, 0.03) : 2;
    scale_write_axis(figure, "x", from / margin, to * margin, 0);
}

static Status draw(Gallery *gallery, const Curves *curves, const char *name, Error *error) {
    const Results *results = curves->results;
    const Group *group = curves->group;
    size_t key_lines = group->series.count + 1;
    int width = LEAST_WIDTH;
    ARRAY_FOR_EACH(series, &group->series) {
        if (series->scheme->paper == NULL) {
            size_t key = strlen(series->scheme->name) + strlen(key_text(curves, series).text);
            width = (int)max_u64((uint64_t)width, KEY_INDENT + CHARACTER_PIXELS * key);
        }
    }
    for (size_t id = 0; id < results->scheme_count; id++) {
        key_lines += *prediction_of(curves, &results->schemes[id]) != '\0';
    }
    Figure figure;
    TRY(plot_start(&figure, results, name, group->label.text, width,
                   410 + KEY_LINE_PIXELS * (int)key_lines));
    fprintf(figure.script,
            "count = %zu\narray schemes[count]\narray variants[count]\n"
            "array keys[count]\narray predictions[last_scheme + 1]\n",
            group->series.count);
    figure_add_row(&figure, "scheme\tsetting\tsource\tR/R*\t95% interval\tbound");
    for (size_t i = 0; i < group->series.count; i++) {
        add_series(&figure, curves, i);
    }
    for (size_t id = 0; id < results->scheme_count; id++) {
        figure_set_text(&figure, text_format("predictions[%zu]", id + 1).text,
                        text_excerpt(prediction_of(curves, &results->schemes[id])).text);
    }
    figure_set_number(&figure, "key_height", KEY_LINE_PIXELS * (double)key_lines);
    double from = axis_position(curves->axis, group->points.data[0]);
    double to = axis_position(curves->axis, group->points.data[group->points.count - 1]);
    write_x_axis(&figure, curves->axis, from, to);
    figure_set_text(&figure, "x_label", axis_labels[curves->axis]);
    scale_write(&curves->scale, &figure);
    if (!axis_is_of_size(curves->axis)) {
        return gallery_draw(
            gallery, &figure, "plots/growth.gp",
            "The measured R/R* with its 95% interval, which also covers the entropy bracket. The "
            "number at each point is its D or M, or the main parameter of another scheme.",
            error);
    }
    return gallery_draw(
        gallery, &figure, "plots/growth.gp",
        text_format(CAPTION, scale_shift(&curves->scale) > 0 ? "R/R* − 1, the overhead" : "R/R*",
                    curves->axis == AXIS_LENGTH ? "E(L)" : axis_names[curves->axis])
            .text,
        error);
}

static Scale scale_of(const Group *group) {
    Scale scale = scale_empty();
    ARRAY_FOR_EACH(series, &group->series) {
        for (size_t p = 0; p < group->points.count; p++) {
            const ResultRow *row = series_row(series, group->points.data[p]);
            if (row != NULL) {
                scale_include(&scale, row);
            }
        }
    }
    return scale;
}

Status plot_growth(Gallery *gallery, const Results *results, Error *error) {
    Status status = STATUS_OK;
    Layout layout;
    TRY_OUT(layout_init(&layout, results));
    for (size_t i = 0; i < layout.groups.count; i++) {
        if (i == KIND_MOST_FIGURES) {
            notice("warning: only the first %zu curves against %s are plotted", i,
                   axis_names[layout.axis]);
            break;
        }
        Text name = text_format("against_%s", axis_names[layout.axis]);
        if (layout.groups.count > 1) {
            text_append(&name, "_%zu", i);
        }
        const Group *group = &layout.groups.data[i];
        if (group->series.count > MOST_SERIES) {
            notice("warning: %s would have %zu curves, so it is not plotted", name.text,
                   group->series.count);
        } else if (group->series.count > 0) {
            TRY_OUT(draw(gallery, &(Curves){results, group, layout.axis, scale_of(group)},
                         name.text, error));
        }
    }
out:
    layout_free(&layout);
    return status;
}
