#include "sim/compare/plot/charts.h"

#include "sim/plot/kinds.h"
#include "sim/results/series.h"

#include <math.h>
#include <string.h>

enum { LEAST_SWEEP = 3 };

static void chart_free(Chart *chart) {
    ARRAY_FOR_EACH(curve, &chart->curves) {
        free(curve->points.data);
    }
    free(chart->curves.data);
}

void charts_free(Charts *charts) {
    for (size_t i = 0; i < charts->list.count; i++) {
        chart_free(&charts->list.data[i]);
    }
    free(charts->list.data);
}

static bool is_shared(const Comparison *comparison, const Compared *from,
                      const ResultScheme *scheme) {
    ARRAY_FOR_EACH(other, &comparison->inputs) {
        ARRAY_FOR_EACH(row, &other->results.points.data->rows) {
            if (other != from && other->baseline == from->baseline &&
                strcasecmp(row->scheme->name, scheme->name) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Adds a point to the curve with that key, among the charts from `first` on. A scheme that several
 * inputs have gets a chart, and the rest share one. */
static Status add_point(Charts *charts, size_t first, const Comparison *comparison, Text detail,
                        ChartPoint point) {
    Place place = point.entry->place;
    bool shared = is_shared(comparison, place.from, place.row->scheme);
    const char *scheme = plot_scheme_label(place.row->scheme), *title = shared ? scheme : "";
    Text key = text_format("%s%s%s%s%s", place.from->name.text, shared ? "" : ": ",
                           shared ? "" : scheme, *detail.text != '\0' ? ", " : "", detail.text);
    size_t c = first, t = 0;
    while (c < charts->list.count && strcasecmp(charts->list.data[c].title.text, title) != 0) {
        c++;
    }
    if (c == charts->list.count) {
        TRY(ARRAY_PUSH(&charts->list, (Chart){.title = text_format("%s", title)}));
    }
    Chart *chart = &charts->list.data[c];
    while (t < chart->curves.count && (chart->curves.data[t].from != place.from ||
                                       strcmp(chart->curves.data[t].key.text, key.text) != 0)) {
        t++;
    }
    if (t == chart->curves.count) {
        TRY(ARRAY_PUSH(&chart->curves, (ChartCurve){0}));
        for (; t > 0 && chart->curves.data[t - 1].from > place.from; t--) {
            chart->curves.data[t] = chart->curves.data[t - 1];
        }
        chart->curves.data[t] = (ChartCurve){.from = place.from, .key = key};
    }
    return ARRAY_PUSH(&chart->curves.data[t].points, point);
}

static int by_x(const void *a, const void *b) {
    const ChartPoint *left = a, *right = b;
    return left->x != right->x ? (left->x > right->x) - (left->x < right->x)
                               : (left->entry > right->entry) - (left->entry < right->entry);
}

/* Keeps those of the charts from `first` on that have a curve of `least` points. */
static void keep_long_charts(Charts *charts, size_t first, size_t least) {
    size_t kept = first;
    for (size_t i = first; i < charts->list.count; i++) {
        Chart *chart = &charts->list.data[i];
        bool is_long = false;
        ARRAY_FOR_EACH(curve, &chart->curves) {
            qsort(curve->points.data, curve->points.count, sizeof(ChartPoint), by_x);
            is_long |= curve->points.count >= least;
        }
        charts->left_out |= is_long && kept == CHARTS_MOST;
        if (is_long && kept < CHARTS_MOST) {
            charts->list.data[kept++] = *chart;
        } else {
            chart_free(chart);
        }
    }
    charts->list.count = kept;
}

/* In bytes. A row that has no count of its chunks goes by what its chunker expects. */
static double mean_chunk(Place place) {
    const ResultPoint *point = place.point;
    double bits = place.from->results.of_files ? point->input_bits : point->B * point->mean_length;
    double mean = place.row->mean_chunk > 0 ? place.row->mean_chunk : bits / place.row->chunks;
    return (mean > 0 && isfinite(mean) ? mean : place.row->setting.mean_length) / 8;
}

static void choose_x(Chart *chart, bool of_files) {
    const Setting *first = &chart->curves.data->points.data->entry->place.row->setting;
    bool by_parameter = !of_files;
    ARRAY_FOR_EACH(curve, &chart->curves) {
        const Setting *setting = &curve->points.data->entry->place.row->setting;
        by_parameter &=
            strcmp(setting_parameter(setting, 0)->name, setting_parameter(first, 0)->name) == 0;
    }
    chart->x_label = by_parameter ? plot_axis_title(first) : text_format("mean chunk length");
    chart->x_linear = by_parameter && setting_parameter(first, 0)->unit == UNIT_NONE;
    chart->x_whole = by_parameter;
    chart->x_bytes = !by_parameter;
    ARRAY_FOR_EACH(curve, &chart->curves) {
        for (size_t i = 0; i < curve->points.count && !by_parameter; i++) {
            curve->points.data[i].x = mean_chunk(curve->points.data[i].entry->place);
        }
    }
}

/* What sets a row's curve apart from the others of its input among `count` entries. */
static Text curve_detail(const Entry *entry, const Entry *group, size_t count) {
    const ResultRow *row = entry->place.row;
    Text detail = setting_words(&row->setting, row->scheme->varied, false);
    for (const Entry *other = group; other < group + count; other++) {
        if (other->place.from == entry->place.from && other->place.point != entry->place.point) {
            text_append(&detail, "%s%s", *detail.text != '\0' ? ", " : "",
                        entry->place.point->label.text);
            break;
        }
    }
    return detail;
}

Status charts_of_settings(Charts *charts, const Comparison *comparison, bool of_files) {
    for (size_t start = 0, count = 0; start < comparison->entries.count && !charts->left_out;
         start += count) {
        const Entry *group = &comparison->entries.data[start];
        size_t first = charts->list.count;
        for (count = 1; start + count < comparison->entries.count &&
                        group[count].order[0] == group->order[0];) {
            count++;
        }
        for (size_t i = 0; i < count && group->place.from->results.of_files == of_files; i++) {
            TRY(add_point(charts, first, comparison, curve_detail(&group[i], group, count),
                          (ChartPoint){row_parameter(group[i].place.row), &group[i]}));
        }
        for (size_t i = first; i < charts->list.count; i++) {
            choose_x(&charts->list.data[i], of_files);
        }
        keep_long_charts(charts, first, LEAST_SWEEP);
    }
    return STATUS_OK;
}

static const Entry *entry_of(const Comparison *comparison, const ResultRow *row) {
    const Entry *entry = comparison->entries.data;
    while (entry->place.row != row) {
        entry++;
    }
    return entry;
}

static Status add_group(Charts *charts, const Comparison *comparison, const Layout *layout,
                        const Group *group) {
    ARRAY_FOR_EACH(series, &group->series) {
        Text detail = series_choice(series);
        if (layout->groups.count > 1) {
            text_append(&detail, ", %s", group->label.text);
        }
        for (size_t i = 0; i < group->points.count; i++) {
            const ResultRow *row = series_row(series, group->points.data[i]);
            if (row != NULL) {
                TRY(add_point(charts, 0, comparison, detail,
                              (ChartPoint){axis_position(layout->axis, group->points.data[i]),
                                           entry_of(comparison, row)}));
            }
        }
    }
    return STATUS_OK;
}

Status charts_of_sources(Charts *charts, const Comparison *comparison) {
    Axis axis = AXIS_COUNT;
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        Layout layout;
        Status status = layout_init(&layout, &input->results);
        axis = axis == AXIS_COUNT && layout.groups.count > 0 ? layout.axis : axis;
        for (size_t i = 0; i < layout.groups.count && layout.axis == axis && status == STATUS_OK;
             i++) {
            charts->left_out |= i == CHARTS_MOST;
            if (i < CHARTS_MOST) {
                status = add_group(charts, comparison, &layout, &layout.groups.data[i]);
            }
        }
        layout_free(&layout);
        TRY(status);
    }
    for (size_t i = 0; i < charts->list.count && axis < AXIS_COUNT; i++) {
        Chart *chart = &charts->list.data[i];
        chart->x_label = text_format("%s", plot_source_titles[axis]);
        chart->x_linear = axis == AXIS_EXPONENT;
        chart->x_whole = axis_is_of_size(axis);
    }
    keep_long_charts(charts, 0, 2);
    return STATUS_OK;
}
