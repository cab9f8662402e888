/* R/R* against a parameter of the source. */
#include "sim/plot/curves.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"
#include "sim/results/series.h"

#include <math.h>

enum { WIDTH = 760, MOST_SERIES = 40, MOST_TABLE_ROWS = 200 };

#define SLOPES                                                                                     \
    "A slope is that of log(%s) against log %s by least squares, with the 95%% interval that the " \
    "scatter about the line gives. It is given only for points that are near a line, and "         \
    "describes these sizes, not the limit."

#define NUMBERS "The number at each point is its D or M, or the main parameter of another scheme."

typedef struct {
    const Results *results;
    const Group *group;
    Axis axis;
    Curves curves;
} Growth;

/* Of all the points or, if they bend, of the upper half; or nothing. */
static Text slope_words(const Growth *growth, const Series *series, double shift) {
    const size_t firsts[] = {0, group_upper_half(growth->group)};
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        Interval slope = series_slope(series, growth->group, growth->axis, shift, firsts[i]);
        if (series_is_straight(series, growth->group, growth->axis, shift, firsts[i])) {
            double rounded = round(100 * slope.mean) / 100;
            return text_format(": %sslope %s%.2f ± %.2f%s", shift > 0 ? "overhead " : "",
                               rounded < 0 ? "−" : "", fabs(rounded),
                               ceil(100 * (slope.high - slope.mean)) / 100,
                               i > 0 ? " in the upper half" : "");
        }
    }
    return (Text){""};
}

static Status list_curves(Growth *growth) {
    const Group *group = growth->group;
    Curves *curves = &growth->curves;
    curves->x_linear = growth->axis == AXIS_EXPONENT;
    curves->x_whole = axis_is_of_size(growth->axis);
    curves->numbered = !axis_is_of_size(growth->axis);
    ARRAY_FOR_EACH(series, &group->series) {
        TRY(ARRAY_PUSH(&curves->list,
                       (Curve){.scheme = plot_scheme(growth->results, series->scheme)}));
        Curve *curve = &curves->list.data[curves->list.count - 1];
        ARRAY_FOR_EACH(later, &group->series) {
            curve->variant += later > series && later->scheme == series->scheme;
        }
        for (size_t i = 0; i < group->points.count; i++) {
            const ResultPoint *point = group->points.data[i];
            TRY(ARRAY_PUSH(&curve->points, (CurvePoint){axis_position(growth->axis, point),
                                                        series_row(series, point)}));
        }
    }
    Scale scale = curves_scale(curves);
    for (size_t i = 0; i < curves->list.count; i++) {
        const Series *series = &group->series.data[i];
        curves->list.data[i].key =
            text_format("%s, %s%s", plot_scheme_label(series->scheme), series_choice(series).text,
                        slope_words(growth, series, scale_shift(&scale)).text);
    }
    return STATUS_OK;
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    const Growth *growth = subject;
    const Group *group = growth->group;
    const ResultScheme *noted = NULL;
    (void)index;
    panel->x_label = text_format("%s", plot_source_titles[growth->axis]);
    curves_write(panel, &growth->curves);
    ARRAY_FOR_EACH(series, &group->series) {
        const ResultScheme *scheme = series->scheme;
        if (scheme != noted && *scheme->prediction != '\0') {
            panel_note(panel, text_format("Expected of %s: %s", plot_scheme_label(scheme),
                                          text_excerpt(scheme->prediction).text)
                                  .text);
        }
        noted = scheme;
        for (size_t i = 0; i < min_u64(group->points.count, MOST_TABLE_ROWS); i++) {
            const ResultRow *row = series_row(series, group->points.data[i]);
            if (row != NULL) {
                figure_add_row(panel->figure,
                               text_format("%s\t%s", group->points.data[i]->label.text,
                                           plot_row_cells(row).text)
                                   .text);
            }
        }
    }
    return STATUS_OK;
}

static Status draw(Gallery *gallery, Growth growth, const char *name, Error *error) {
    Status status = STATUS_OK;
    TRY_OUT(list_curves(&growth));
    Scale scale = curves_scale(&growth.curves);
    Shown shown = curves_shown(&growth.curves);
    Text caption = text_format("%s ", plot_shown_caption(shown));
    if (!axis_is_of_size(growth.axis)) {
        text_append(&caption, NUMBERS);
    } else if (shown == SHOWN_MEASURED) {
        text_append(&caption, SLOPES, scale_shift(&scale) > 0 ? "R/R* − 1" : "R/R*",
                    growth.axis == AXIS_LENGTH ? "E(L)" : axis_names[growth.axis]);
    }
    status = plot_panels(gallery, growth.results,
                         (PanelFigure){.name = name,
                                       .subtitle = growth.group->label.text,
                                       .caption = caption.text,
                                       .table_heading = "source\t" ROW_HEADINGS,
                                       .width = WIDTH,
                                       .columns = 1,
                                       .count = 1,
                                       .subject = &growth,
                                       .write = write_panel},
                         error);
out:
    curves_free(&growth.curves);
    return status;
}

Status plot_growth(Gallery *gallery, const Results *results, Error *error) {
    Status status = STATUS_OK;
    Layout layout;
    TRY_OUT(layout_init(&layout, results));
    for (size_t i = 0; i < layout.groups.count; i++) {
        if (i == KIND_MOST_FIGURES) {
            gallery_warn(gallery, text_format("only the first %zu curves against %s are plotted", i,
                                              axis_names[layout.axis]));
            break;
        }
        Text name = text_format("against_%s", axis_names[layout.axis]);
        if (layout.groups.count > 1) {
            text_append(&name, "_%zu", i);
        }
        const Group *group = &layout.groups.data[i];
        if (group->series.count > MOST_SERIES) {
            gallery_warn(gallery, text_format("%s would have %zu curves, so it is not plotted",
                                              name.text, group->series.count));
        } else if (group->series.count > 0) {
            TRY_OUT(draw(gallery, (Growth){results, group, .axis = layout.axis}, name.text, error));
        }
    }
out:
    layout_free(&layout);
    return status;
}
