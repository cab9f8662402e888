#include "sim/results/curve.h"

#include <math.h>
#include <string.h>

enum { LEAST_SWEPT_VALUES = 3 };

bool row_on_curve(const ResultRow *row, const ResultScheme *scheme, const Setting *setting) {
    bool agrees = row->scheme == scheme;
    for (size_t i = 1; agrees && scheme->varied >> i != 0; i++) {
        agrees = (scheme->varied >> i & 1) == 0 || row->setting.values[i] == setting->values[i];
    }
    return agrees;
}

bool row_starts_curve(const ResultRow *row, const ResultPoint *point) {
    return row == point->rows.data || !row_on_curve(row - 1, row->scheme, &row->setting);
}

bool row_starts_sweep(const ResultRow *row, const ResultPoint *point) {
    size_t listed = 0;
    if (!row_starts_curve(row, point)) {
        return false;
    }
    ARRAY_FOR_EACH(other, &point->rows) {
        listed +=
            row_on_curve(other, row->scheme, &row->setting) && row_chosen_as(other, CHOSEN_LISTED);
    }
    return listed >= LEAST_SWEPT_VALUES;
}

const ResultRow *row_neighbour(const ResultRow *row, const ResultPoint *point, int direction) {
    const ResultRow *nearest = NULL;
    double least = INFINITY;
    ARRAY_FOR_EACH(other, &point->rows) {
        double distance = direction * (row_parameter(other) - row_parameter(row));
        if (distance > 0 && distance < least && row_on_curve(other, row->scheme, &row->setting)) {
            nearest = other;
            least = distance;
        }
    }
    return nearest;
}

const ResultRow *curve_start(const ResultRow *row, const ResultPoint *point) {
    const ResultRow *start = row;
    ARRAY_FOR_EACH(other, &point->rows) {
        if (row_parameter(other) < row_parameter(start) &&
            row_on_curve(other, row->scheme, &row->setting)) {
            start = other;
        }
    }
    return start;
}

const ResultRow *curve_lowest(const ResultScheme *scheme, const Setting *setting,
                              const ResultPoint *point) {
    const ResultRow *lowest = NULL;
    double least = INFINITY;
    for (size_t kind = 0; kind < 3 && lowest == NULL; kind++) {
        ARRAY_FOR_EACH(row, &point->rows) {
            if (row_on_curve(row, scheme, setting)) {
                const double ratios[] = {row->ratio.mean,
                                         row->predicted.reliable ? row->predicted.ratio : NAN,
                                         row_headline(row)->bound};
                lowest = ratios[kind] < least ? row : lowest;
                least = fmin(least, ratios[kind]);
            }
        }
    }
    return lowest;
}

const char *lowest_look_further(const ResultRow *lowest, const ResultPoint *point) {
    const Parameter *parameter = setting_parameter(&lowest->setting, 0);
    const ResultRow *below = row_neighbour(lowest, point, -1),
                    *above = row_neighbour(lowest, point, +1);
    const ResultRow *only = below == NULL ? above : above == NULL ? below : NULL;
    if (only == NULL || only->rate.mean == lowest->rate.mean ||
        setting_main(&lowest->setting) == (only == above ? parameter->least : parameter->most)) {
        return NULL;
    }
    return only == above ? "smaller" : "larger";
}

bool rows_are_tied(const ResultRow *lowest, const ResultRow *other) {
    size_t count = min_u64(lowest->bits.count, other->bits.count);
    double mean = 0, squares = 0;
    if (lowest->strata.list.count > 0 || other->strata.list.count > 0) {
        return !(other->rate.low > lowest->rate.high);
    }
    for (size_t i = 0; i < count; i++) {
        double step = (double)other->bits.data[i] - (double)lowest->bits.data[i] - mean;
        mean += step / (double)(i + 1);
        squares += step * step * (double)i / (double)(i + 1);
    }
    double n = (double)count;
    return count < 2 || mean <= student_factor(INTERVAL_MISS, n - 1) * sqrt(squares / (n - 1) / n);
}

void bound_choice_add(BoundChoice *choice, const ResultRow *row) {
    for (size_t c = 0; row != NULL && c < row->checks.count; c++) {
        const BoundCheck *check = &row->checks.data[c];
        for (size_t i = 0; i < BOUNDS_MOST && check->bound > 1; i++) {
            if (choice->bounds[i].rows == 0 || strcmp(choice->bounds[i].name, check->name) == 0) {
                choice->bounds[i].name = check->name;
                choice->bounds[i].rows++;
                choice->bounds[i].log_sum += log(check->bound);
                break;
            }
        }
    }
}

const char *bound_choice_name(const BoundChoice *choice) {
    const char *name = "";
    size_t most = 0;
    double least = INFINITY;
    for (size_t i = 0; i < BOUNDS_MOST && choice->bounds[i].rows > 0; i++) {
        size_t rows = choice->bounds[i].rows;
        double size = strcmp(choice->bounds[i].name, "fine") == 0 ? 0 : choice->bounds[i].log_sum;
        if (rows > most || (rows == most && size < least)) {
            name = choice->bounds[i].name;
            most = rows;
            least = size;
        }
    }
    return name;
}
