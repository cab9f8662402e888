#include "sim/plot/scale.h"

#include <math.h>

/* Bounds and intervals further than this factor from the ratios run off the plot. */
enum { BOUND_REACH = 20, INTERVAL_REACH = 4 };

/* No axis goes further, so that its ends stay finite. */
#define HUGE_RATIO 1e200

/* With this margin there are always two tics. */
#define MARGIN 1.4

Shown shown_with(Shown shown, const ResultRow *row) {
    for (Shown earlier = 0; earlier < shown && row != NULL; earlier++) {
        if (!isnan(shown_ratio(earlier, row, row_headline(row)->name).mean)) {
            return earlier;
        }
    }
    return shown;
}

Shown results_shown(const Results *results) {
    Shown shown = SHOWN_NOTHING;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            shown = shown_with(shown, row);
        }
    }
    return shown;
}

Interval shown_ratio(Shown shown, const ResultRow *row, const char *bound) {
    Interval ratio = NO_INTERVAL;
    if (row != NULL && shown == SHOWN_MEASURED) {
        ratio = row->ratio;
    } else if (row != NULL && shown == SHOWN_PREDICTED && row->predicted.reliable) {
        ratio.mean = row->predicted.ratio;
    } else if (row != NULL && shown == SHOWN_BOUND) {
        ratio.mean = row_bound(row, bound);
    }
    return ratio;
}

const char *shown_name(Shown shown) {
    return shown == SHOWN_MEASURED    ? "R/R*"
           : shown == SHOWN_PREDICTED ? "predicted R/R*"
                                      : "bound on R/R*";
}

Scale scale_empty(void) {
    return (Scale){NAN, NAN, NAN, NAN, NAN, NAN};
}

void scale_include_bound(Scale *scale, double bound) {
    scale->least_bound = fmin(scale->least_bound, bound);
    scale->most_bound = fmax(scale->most_bound, bound);
}

void scale_include(Scale *scale, Interval ratio) {
    scale->least = fmin(scale->least, ratio.mean);
    scale->most = fmax(scale->most, ratio.mean);
    scale->lowest = fmin(scale->lowest, ratio.low);
    scale->highest = fmax(scale->highest, ratio.high);
}

double scale_shift(const Scale *scale) {
    double least = fmin(scale->least, scale->least_bound);
    return least > 1 && least < 1.25;
}

AxisRange scale_axis(const Scale *scale, bool upright, int pixels) {
    double shift = scale_shift(scale), least_bound = scale->least_bound - shift;
    double least = scale->least - shift, most = scale->most - shift;
    if (!(least > 0)) {
        least = 1;
        most = 2;
    }
    least = fmin(least, HUGE_RATIO);
    most = fmin(most, HUGE_RATIO);
    double from = fmax(fmin(least, scale->lowest - shift), least / INTERVAL_REACH);
    double to = fmin(fmax(most, scale->highest - shift), most * INTERVAL_REACH);
    if (least_bound > 0 && least_bound <= most * BOUND_REACH) {
        from = fmin(from, least_bound);
        to = fmax(to, fmin(scale->most_bound - shift, most * BOUND_REACH));
    }
    AxisRange roomy = axis_around(from, to, false, pixels);
    return (AxisRange){fmin(from / MARGIN, roomy.from), fmax(to * MARGIN, roomy.to), shift,
                       .upright = upright, .pixels = pixels};
}

bool scale_shows(const AxisRange *axis, double ratio) {
    return ratio - axis->shift >= axis->from && ratio - axis->shift <= axis->to;
}

int scale_write(Figure *figure, const AxisRange *axis) {
    figure_set_number(figure, "shift", axis->shift);
    return tics_write(figure, "ratio", axis);
}

Text scale_label(const AxisRange *axis, Shown shown) {
    return text_format("%s (log scale%s)", shown_name(shown), axis->shift > 0 ? " above 1" : "");
}

bool data_ratio_cells(Figure *figure, const AxisRange *axis, Interval ratio) {
    double high = isnan(ratio.high) && !isnan(ratio.low) ? 1e300 : ratio.high;
    data_cell(figure, ratio.mean);
    data_cell(figure, ratio.low);
    data_cell(figure, high);
    return !isnan(ratio.low) && !(scale_shows(axis, ratio.low) && scale_shows(axis, high));
}
