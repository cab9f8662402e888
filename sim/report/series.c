#include "sim/report/series.h"

#include "sim/report/results.h"

#include <gsl/gsl_fit.h>
#include <math.h>

enum { LONG_SWEEP = 4 };

const char *const axis_names[AXIS_COUNT] = {"B", "A", "length"};

double axis_position(Axis axis, const cJSON *point) {
    return axis == AXIS_LENGTH ? json_number(point, "mean_length")
                               : json_number(json_get(point, "source"), axis_names[axis]);
}

/* What a point's label says of its law, without the numbers: "constant lengths". */
static const char *law_kind(const cJSON *point) {
    const char *type = json_text(json_get(json_get(point, "source"), "length"), "type");
    return *type == '\0'  ? "constant lengths"
           : *type == 'u' ? "uniformly varying lengths"
                          : "lengths from a table";
}

/* With `strict`, everything but the axis must agree within a group. Otherwise parameters may grow
 * together, and only the kind of law must. */
static Text group_label(const cJSON *point, Axis axis, bool strict) {
    Text label = {""};
    const char *law = strchr(json_text(point, "label"), 'L');
    if (strict && axis != AXIS_A) {
        text_append(&label, "A = %.0f, ", axis_position(AXIS_A, point));
    }
    if (strict && axis != AXIS_B) {
        text_append(&label, "B = %.0f, ", axis_position(AXIS_B, point));
    }
    text_append(&label, "%s", strict && axis != AXIS_LENGTH && law != NULL ? law : law_kind(point));
    return label;
}

static bool has_position(const Group *group, Axis axis, double position) {
    for (size_t i = 0; i < group->points.count; i++) {
        if (axis_position(axis, group->points.data[i]) == position) {
            return true;
        }
    }
    return false;
}

static int by_position(const void *a, const void *b, void *axis) {
    double left = axis_position(*(Axis *)axis, *(const cJSON *const *)a);
    double right = axis_position(*(Axis *)axis, *(const cJSON *const *)b);
    return (left > right) - (left < right);
}

/* Gives up once there are more than `most` groups. */
static Status try_layout(Layout *layout, const cJSON *points, bool strict, size_t most) {
    const cJSON *point = NULL;
    cJSON_ArrayForEach(point, points) {
        Text label = group_label(point, layout->axis, strict);
        size_t i = 0;
        while (i < layout->groups.count &&
               (strcmp(layout->groups.data[i].label.text, label.text) != 0 ||
                has_position(&layout->groups.data[i], layout->axis,
                             axis_position(layout->axis, point)))) {
            i++;
        }
        if (i == layout->groups.count) {
            TRY(ARRAY_PUSH(&layout->groups, (Group){.label = label}));
        }
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers
        TRY(ARRAY_PUSH(&layout->groups.data[i].points, point));
        if (layout->groups.count > most) {
            return STATUS_OK;
        }
    }
    for (size_t i = 0; i < layout->groups.count; i++) {
        Nodes *members = &layout->groups.data[i].points;
        qsort_r(members->data, members->count, sizeof(const cJSON *), by_position, &layout->axis);
    }
    return STATUS_OK;
}

/* The axis that gives the fewest curves wins; a sweep of one parameter wins a tie. */
Status layout_init(Layout *layout, const cJSON *results) {
    const cJSON *points = json_get(results, "points");
    size_t fewest = (size_t)cJSON_GetArraySize(points);
    *layout = (Layout){0};
    for (unsigned attempt = 0; attempt < 2 * AXIS_COUNT && fewest > 1; attempt++) {
        Layout tried = {.axis = (Axis)(attempt % AXIS_COUNT)};
        Status status = try_layout(&tried, points, attempt < AXIS_COUNT, fewest - 1);
        if (status == STATUS_OK && tried.groups.count < fewest) {
            fewest = tried.groups.count;
            layout_free(layout);
            *layout = tried;
        } else {
            layout_free(&tried);
        }
        TRY(status);
    }
    return STATUS_OK;
}

void layout_free(Layout *layout) {
    for (size_t i = 0; i < layout->groups.count; i++) {
        free(layout->groups.data[i].points.data);
    }
    free(layout->groups.data);
    *layout = (Layout){0};
}

static Status add_listed(const cJSON *point, const Scheme *scheme, SeriesList *list) {
    const cJSON *entry = NULL;
    size_t before = list->count;
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        if (results_scheme(entry) == scheme && results_chosen_as(entry, "listed")) {
            TRY(ARRAY_PUSH(list, (Series){scheme, NULL, results_parameter(entry)}));
        }
    }
    if (list->count - before >= LONG_SWEEP) {
        list->count = before;
        return ARRAY_PUSH(list, (Series){scheme, SERIES_LOWEST, NAN});
    }
    return STATUS_OK;
}

Status series_list(const Group *group, SeriesList *list) {
    list->count = 0;
    for (const Scheme *scheme = schemes; scheme < schemes + SCHEME_COUNT; scheme++) {
        for (Rule rule = 0; rule < RULE_COUNT; rule++) {
            Series series = {scheme, rule_names[rule], NAN};
            size_t i = 0;
            while (i < group->points.count && !series_entry(&series, group->points.data[i])) {
                i++;
            }
            TRY(i < group->points.count ? ARRAY_PUSH(list, series) : STATUS_OK);
        }
        TRY(add_listed(group->points.data[0], scheme, list));
    }
    return STATUS_OK;
}

const cJSON *series_entry(const Series *series, const cJSON *point) {
    bool lowest = series->rule != NULL && strcmp(series->rule, SERIES_LOWEST) == 0;
    const cJSON *entry = NULL, *found = NULL;
    double least = INFINITY;
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        if (results_scheme(entry) != series->scheme) {
            continue;
        }
        if (lowest) {
            double ratio = results_interval(entry, "ratio").mean;
            ratio = isnan(ratio) ? json_number(results_headline_check(entry), "bound") : ratio;
            found = ratio < least ? entry : found;
            least = fmin(least, ratio);
        } else if (series->rule != NULL ? results_chosen_as(entry, series->rule)
                                        : results_parameter(entry) == series->value) {
            return entry;
        }
    }
    return found;
}

Text series_choice(const Series *series) {
    const char *parameter = series->scheme->parameter;
    if (series->rule == NULL) {
        return text_format("%s = %.0f", parameter, series->value);
    }
    if (strcmp(series->rule, SERIES_LOWEST) == 0) {
        return text_format("best listed %s", parameter);
    }
    if (strcmp(series->rule, rule_names[RULE_MEAN]) == 0) {
        return text_format("D = E(L)");
    }
    return text_format("%s M", strcmp(series->rule, rule_names[RULE_THEOREM]) == 0 ? "proof's"
                                                                                   : series->rule);
}

/* The last digits of GSL's fit depend on the CPU. Adding 0 turns -0 into 0. */
static double rounded(double slope) {
    return round(1e9 * slope) / 1e9 + 0;
}

/* Least squares, with the interval that the scatter about the line gives. That scatter includes
 * curvature as well as sampling. */
Interval series_slope(const Series *series, const Group *group, Axis axis, double shift,
                      size_t first) {
    Interval slope = {NAN, NAN, NAN};
    double *pairs = array_zeroed(group->points.count, 2 * sizeof *pairs);
    size_t count = 0;
    for (size_t i = first; pairs != NULL && i < group->points.count; i++) {
        const cJSON *point = group->points.data[i];
        double ratio = results_interval(series_entry(series, point), "ratio").mean - shift;
        if (ratio > 0) {
            pairs[2 * count] = log(axis_position(axis, point));
            pairs[2 * count++ + 1] = log(ratio);
        }
    }
    double offset = 0, cov00 = 0, cov01 = 0, variance = 0, squares = 0;
    if (count >= 2) {
        gsl_fit_linear(pairs, 2, pairs + 1, 2, count, &offset, &slope.mean, &cov00, &cov01,
                       &variance, &squares);
    }
    if (count >= 3) {
        double half = student_factor(INTERVAL_MISS, (double)count - 2) * sqrt(variance);
        slope.low = slope.mean - half;
        slope.high = slope.mean + half;
    }
    free(pairs);
    return (Interval){rounded(slope.mean), rounded(slope.low), rounded(slope.high)};
}

static void add_fit(cJSON *fits, const Series *series, const Group *group, Axis axis) {
    Interval slope = series_slope(series, group, axis, 0, 0);
    if (isnan(slope.low)) {
        return;
    }
    cJSON *fit = json_add(fits, NULL, cJSON_CreateObject());
    json_add_text(fit, "against", axis_names[axis]);
    json_add_text(fit, "points", group->label.text);
    json_add_text(fit, "scheme", series->scheme->name);
    if (series->rule != NULL) {
        json_add_text(fit, series->scheme->parameter, series->rule);
    } else {
        json_add_number(fit, series->scheme->parameter, series->value);
    }
    results_add_interval(fit, "slope", slope);
    results_add_interval(fit, "upper_half_slope",
                         series_slope(series, group, axis, 0, group_upper_half(group)));
    results_add_interval(fit, "overhead_slope", series_slope(series, group, axis, 1, 0));
}

Status series_add_fits(cJSON *results) {
    Status status = STATUS_OK;
    Layout layout;
    SeriesList list = {0};
    cJSON *fits = cJSON_AddArrayToObject(results, "fits");
    TRY_OUT(layout_init(&layout, results));
    for (size_t g = 0; g < layout.groups.count; g++) {
        TRY_OUT(series_list(&layout.groups.data[g], &list));
        for (size_t i = 0; i < list.count; i++) {
            add_fit(fits, &list.data[i], &layout.groups.data[g], layout.axis);
        }
    }
out:
    free(list.data);
    layout_free(&layout);
    return status;
}
