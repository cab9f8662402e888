#include "sim/results/series.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <string.h>

enum { LONG_SWEEP = 4 };

/* How far from a line a point may be, in its logarithm: this share of the line's whole rise, and
 * this much more, so that a level line has some room too. Chosen by eye on the shipped configs. */
#define BEND_OF_RISE 0.06
#define BEND_OF_LEVEL 0.1

/* The same for half the width of the slope's interval, as a share of the slope and outright. */
#define DOUBT_OF_SLOPE 0.25
#define DOUBT_OF_LEVEL 0.1

double axis_position(Axis axis, const ResultPoint *point) {
    const double positions[AXIS_COUNT] = {point->B,    point->A,      point->mean_length,
                                          point->flip, point->splice, point->exponent};
    return positions[axis];
}

bool point_is_on_axis(const ResultPoint *point, Axis axis) {
    double position = axis_position(axis, point);
    return axis_is_of_size(axis) || (axis == AXIS_EXPONENT ? position >= 0 : position > 0);
}

/* The end of a point's label, which tells its align, popularity and edits. */
static const char *variation_text(const ResultPoint *point) {
    const char *const starts[] = {", align = ", ", popularity ", ", Zipf ",
                                  ", flip = ", ", splice = "};
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(starts) && found == NULL; i++) {
        found = strstr(point->label.text, starts[i]);
    }
    return found != NULL ? found : "";
}

/* A label without the value on an axis that is not of size. */
static Text cut_value(const char *label, Axis axis) {
    const char *start = strstr(
        label, axis == AXIS_EXPONENT ? ", Zipf " : text_format(", %s = ", axis_names[axis]).text);
    if (start == NULL) {
        return text_format("%s", label);
    }
    return text_format("%.*s%s", (int)(start - label), label, start + 1 + strcspn(start + 1, ","));
}

/* What a point's label says of its law, without the numbers. */
static Text law_kind(const char *type) {
    if (strcmp(type, "table") == 0) {
        return text_format("lengths from a table");
    }
    return text_format("%s lengths", *type == '\0'                  ? "constant"
                                     : strcmp(type, "uniform") == 0 ? "uniformly varying"
                                                                    : type);
}

Text point_label_without(const ResultPoint *point, unsigned axes) {
    Text label = {""};
    const char *law = strchr(point->label.text, 'L');
    if ((axes >> AXIS_A & 1) == 0) {
        text_append(&label, "A = %.0f, ", point->A);
    }
    if ((axes >> AXIS_B & 1) == 0) {
        text_append(&label, "B = %.0f, ", point->B);
    }
    if ((axes >> AXIS_LENGTH & 1) == 0 && law != NULL) {
        text_append(&label, "%s", law);
    } else {
        text_append(&label, "%s%s", law_kind(point->law).text, variation_text(point));
    }
    for (Axis axis = 0; axis < AXIS_COUNT; axis++) {
        label = axes >> axis & 1 && !axis_is_of_size(axis) ? cut_value(label.text, axis) : label;
    }
    return label;
}

/* With `strict`, everything but the axis must agree within a group. Otherwise parameters may grow
 * together, and only the kind of law, align, popularity and edits must. */
static Text group_label(const ResultPoint *point, Axis axis, bool strict) {
    const unsigned sizes = 1U << AXIS_A | 1U << AXIS_B | 1U << AXIS_LENGTH;
    return point_label_without(point, strict || !axis_is_of_size(axis) ? 1U << axis : sizes);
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
    double left = axis_position(*(Axis *)axis, *(const ResultPoint *const *)a);
    double right = axis_position(*(Axis *)axis, *(const ResultPoint *const *)b);
    return (left > right) - (left < right);
}

/* A point that is not on the axis counts as a curve of its own. */
static size_t curve_count(const Layout *layout, const Results *results) {
    size_t count = layout->groups.count;
    ARRAY_FOR_EACH(point, &results->points) {
        count += !point_is_on_axis(point, layout->axis);
    }
    return count;
}

/* Gives up once there are more than `most` groups. */
static Status try_layout(Layout *layout, const Results *results, bool strict, size_t most) {
    ARRAY_FOR_EACH(point, &results->points) {
        if (!point_is_on_axis(point, layout->axis)) {
            continue;
        }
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
    return STATUS_OK;
}

static Series series_through(const ResultRow *row, SeriesKind kind) {
    return (Series){.scheme = row->scheme, .kind = kind, .setting = row->setting};
}

static Status add_listed(Group *group, const ResultRow *first) {
    size_t before = group->series.count;
    ARRAY_FOR_EACH(row, &group->points.data[0]->rows) {
        if (row_on_curve(row, first->scheme, &first->setting) &&
            row_chosen_as(row, CHOSEN_LISTED)) {
            TRY(ARRAY_PUSH(&group->series, series_through(row, SERIES_OF_SETTING)));
        }
    }
    if (group->series.count - before >= LONG_SWEEP) {
        group->series.count = before;
        return ARRAY_PUSH(&group->series, series_through(first, SERIES_OF_LOWEST_RATIO));
    }
    return STATUS_OK;
}

/* The series of a rule, if it chose a row of the scheme at any point. */
static Status add_rule(Group *group, const ResultScheme *scheme, Rule rule) {
    for (size_t i = 0; i < group->points.count; i++) {
        ARRAY_FOR_EACH(row, &group->points.data[i]->rows) {
            if (row->scheme == scheme && row_chosen_as(row, rule)) {
                return ARRAY_PUSH(&group->series,
                                  (Series){scheme, SERIES_OF_RULE, rule, row->setting});
            }
        }
    }
    return STATUS_OK;
}

static Status list_series(Group *group, const ResultScheme *scheme) {
    const ResultPoint *point = group->points.data[0];
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        TRY(add_rule(group, scheme, rule));
    }
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row->scheme == scheme && row_starts_curve(row, point)) {
            TRY(add_listed(group, row));
        }
    }
    return STATUS_OK;
}

Status group_list_series(Group *group, const Results *results) {
    for (size_t s = 0; s < results->scheme_count; s++) {
        TRY(list_series(group, &results->schemes[s]));
    }
    return STATUS_OK;
}

/* Groups whose parameters grow together may agree in all that their labels say. */
static void tell_groups_apart(Layout *layout) {
    for (size_t i = layout->groups.count; i-- > 0;) {
        Group *group = &layout->groups.data[i];
        ARRAY_FOR_EACH(other, &layout->groups) {
            if (other < group && strcmp(other->label.text, group->label.text) == 0) {
                text_append(&group->label, "; the series from %s",
                            group->points.data[0]->label.text);
            }
        }
    }
}

/* The axis that gives the fewest curves wins; a sweep of one parameter wins a tie. */
Status layout_init(Layout *layout, const Results *results) {
    size_t fewest = results->points.count;
    *layout = (Layout){0};
    for (unsigned attempt = 0; attempt < 2 * AXIS_COUNT && fewest > 1; attempt++) {
        Layout tried = {.axis = (Axis)(attempt % AXIS_COUNT)};
        Status status = try_layout(&tried, results, attempt < AXIS_COUNT, fewest - 1);
        if (status == STATUS_OK && curve_count(&tried, results) < fewest) {
            fewest = curve_count(&tried, results);
            layout_free(layout);
            *layout = tried;
        } else {
            layout_free(&tried);
        }
        TRY(status);
    }
    for (size_t i = 0; i < layout->groups.count; i++) {
        Group *group = &layout->groups.data[i];
        qsort_r(group->points.data, group->points.count, sizeof(const ResultPoint *), by_position,
                &layout->axis);
        TRY(group_list_series(group, results));
    }
    tell_groups_apart(layout);
    return STATUS_OK;
}

void layout_free(Layout *layout) {
    ARRAY_FOR_EACH(group, &layout->groups) {
        free(group->points.data);
        free(group->series.data);
    }
    free(layout->groups.data);
    *layout = (Layout){0};
}

const ResultRow *series_row(const Series *series, const ResultPoint *point) {
    if (series->kind == SERIES_OF_LOWEST_RATIO) {
        return curve_lowest(series->scheme, &series->setting, point);
    }
    ARRAY_FOR_EACH(row, &point->rows) {
        bool chosen = series->kind == SERIES_OF_RULE
                          ? row_chosen_as(row, series->rule)
                          : setting_main(&row->setting) == setting_main(&series->setting);
        if (chosen && row_on_curve(row, series->scheme, &series->setting)) {
            return row;
        }
    }
    return NULL;
}

Text series_choice(const Series *series) {
    const char *parameter = setting_parameter(&series->setting, 0)->name;
    Text text = setting_words(&series->setting, MAIN_PARAMETER, false);
    if (series->kind == SERIES_OF_LOWEST_RATIO) {
        text = text_format("lowest of the %s tried", parameter);
    } else if (series->kind == SERIES_OF_RULE && series->rule == RULE_MEAN) {
        text = text_format("%s = E(L)", parameter);
    } else if (series->kind == SERIES_OF_RULE) {
        text = text_format("%s %s",
                           series->rule == RULE_THEOREM ? "proof's" : rule_names[series->rule],
                           parameter);
    }
    if (series->scheme->varied != 0) {
        text_append(&text, ", %s",
                    setting_words(&series->setting, series->scheme->varied, false).text);
    }
    return text;
}

/* The last digits of GSL's fit depend on the CPU. Adding 0 turns -0 into 0. */
static double rounded(double slope) {
    return round(1e9 * slope) / 1e9 + 0;
}

/* Least squares, with the interval that the scatter about the line gives. That scatter includes
 * curvature as well as sampling. */
Interval series_slope(const Series *series, const Group *group, Axis axis, double shift,
                      size_t first) {
    Interval slope = NO_INTERVAL;
    double *pairs = array_zeroed(group->points.count, 2 * sizeof *pairs);
    size_t count = 0;
    for (size_t i = first; axis_is_of_size(axis) && pairs != NULL && i < group->points.count; i++) {
        const ResultPoint *point = group->points.data[i];
        const ResultRow *row = series_row(series, point);
        if (row != NULL && row->ratio.mean > shift) {
            pairs[2 * count] = log(axis_position(axis, point));
            pairs[2 * count++ + 1] = log(row->ratio.mean - shift);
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
    return (Interval){
        .mean = rounded(slope.mean), .low = rounded(slope.low), .high = rounded(slope.high)};
}

bool series_is_straight(const Series *series, const Group *group, Axis axis, double shift,
                        size_t first) {
    Interval slope = series_slope(series, group, axis, shift, first);
    double least_x = NAN, most_x = NAN, sum = 0, count = 0, highest_low = NAN, lowest_high = NAN;
    for (size_t i = first; !isnan(slope.low) && i < group->points.count; i++) {
        const ResultRow *row = series_row(series, group->points.data[i]);
        if (row != NULL && row->ratio.mean > shift) {
            Interval ratio = row->ratio;
            double x = log(axis_position(axis, group->points.data[i])), rise = slope.mean * x;
            least_x = fmin(least_x, x);
            most_x = fmax(most_x, x);
            sum += log(ratio.mean - shift) - rise;
            count++;
            highest_low =
                fmax(highest_low, log(fmax(fmin(ratio.low, ratio.mean) - shift, 0)) - rise);
            lowest_high = fmin(lowest_high, log(fmax(ratio.high, ratio.mean) - shift) - rise);
        }
    }
    double allowed = BEND_OF_RISE * fabs(slope.mean) * (most_x - least_x) + BEND_OF_LEVEL;
    return slope.high - slope.mean <= fmax(DOUBT_OF_SLOPE * fabs(slope.mean), DOUBT_OF_LEVEL) &&
           fmax(highest_low - sum / count, sum / count - lowest_high) <= allowed;
}

Status series_add_fits(Results *results) {
    Status status = STATUS_OK;
    Layout layout;
    TRY_OUT(layout_init(&layout, results));
    ARRAY_FOR_EACH(group, &layout.groups) {
        ARRAY_FOR_EACH(series, &group->series) {
            ResultFit fit = {
                .against = layout.axis,
                .points = group->label,
                .series = *series,
                .slope = series_slope(series, group, layout.axis, 0, 0),
                .upper_half_slope =
                    series_slope(series, group, layout.axis, 0, group_upper_half(group)),
                .overhead_slope = series_slope(series, group, layout.axis, 1, 0),
            };
            if (!isnan(fit.slope.low)) {
                TRY_OUT(ARRAY_PUSH(&results->fits, fit));
            }
        }
    }
out:
    layout_free(&layout);
    return status;
}
