#include "sim/plot/scale.h"

#include <math.h>

/* Bounds and intervals further than this factor from the measurements run off the plot. */
enum { BOUND_REACH = 20, INTERVAL_REACH = 4, MOST_TICS = 10 };

Scale scale_empty(void) {
    return (Scale){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
}

void scale_include_bound(Scale *scale, double bound) {
    scale->least_bound = fmin(scale->least_bound, bound);
    scale->most_bound = fmax(scale->most_bound, bound);
}

void scale_include_predicted(Scale *scale, double ratio) {
    scale->least_predicted = fmin(scale->least_predicted, ratio);
    scale->most_predicted = fmax(scale->most_predicted, ratio);
}

void scale_include(Scale *scale, const ResultRow *row) {
    Interval ratio = row->ratio;
    scale->least = fmin(scale->least, ratio.mean);
    scale->most = fmax(scale->most, ratio.mean);
    scale->lowest = fmin(scale->lowest, ratio.low);
    scale->highest = fmax(scale->highest, ratio.high);
    scale_include_bound(scale, row_headline(row)->bound);
}

double scale_shift(const Scale *scale) {
    double least = fmin(fmin(scale->least, scale->least_bound), scale->least_predicted);
    return least > 1 && least < 1.25;
}

typedef struct {
    double from, to, shift;
    const double *mantissas; /* ends with 0 */
    int every;               /* how many decades apart they repeat */
} Tics;

/* Round numbers: 1.002 and 1.5 below 2, and 5 or 200 from there on. Returns how many. */
static int list_tics(const Tics *tics, FILE *script) {
    int count = 0;
    for (int power = -12; power <= 18; power += tics->every) {
        for (const double *mantissa = tics->mantissas; *mantissa > 0; mantissa++) {
            double value = *mantissa * pow(10, power);
            double shown = value <= 1 ? value + tics->shift : value, at = shown - tics->shift;
            if (at < tics->from || at > tics->to || (tics->shift > 0 && value > 1 && value <= 2)) {
                continue;
            }
            Text label =
                shown < 1e6 ? text_format("%.13g", shown) : text_format("%ge%d", *mantissa, power);
            if (script != NULL) {
                fprintf(script, "%s'%s' %.12e", count > 0 ? ", " : "", label.text, at);
            }
            count++;
        }
    }
    return count;
}

/* For a range too narrow to hold round numbers. */
static void list_even_tics(const Tics *tics, FILE *script) {
    double span = tics->to - tics->from, step = pow(10, floor(log10(span / 2)));
    step *= span / step > MOST_TICS ? 2 : 1;
    for (int i = 0; i <= MOST_TICS; i++) {
        double at = (ceil(tics->from / step) + i) * step;
        fprintf(script, "%s'%.13g' %.12e", i > 0 ? ", " : "", at + tics->shift, at);
    }
}

void scale_write_axis(Figure *figure, const char *name, double from, double to, double shift) {
    static const double mantissas[][12] = {
        {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8}, {1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}};
    Tics tics = {from, to, shift, mantissas[0], 1};
    for (size_t i = 1; list_tics(&tics, NULL) > MOST_TICS; i++) {
        tics.mantissas = mantissas[min_u64(i, COUNT_OF(mantissas) - 1)];
        tics.every += i >= COUNT_OF(mantissas);
    }
    figure_set_number(figure, text_format("%s_from", name).text, from);
    figure_set_number(figure, text_format("%s_to", name).text, to);
    fprintf(figure->script, "%s_tics = \"(", name);
    if (list_tics(&tics, NULL) < 3 && to < 2 * from) {
        list_even_tics(&tics, figure->script);
    } else {
        list_tics(&tics, figure->script);
    }
    fputs(")\"\n", figure->script);
}

void scale_write(const Scale *scale, Figure *figure) {
    double shift = scale_shift(scale), least_bound = scale->least_bound - shift;
    double least = isnan(scale->least) ? least_bound : scale->least - shift;
    double most = isnan(scale->most) ? fmax(least_bound, fmin(scale->most_bound - shift, 5))
                                     : scale->most - shift;
    least = fmin(least, scale->least_predicted - shift);
    most = fmax(most, scale->most_predicted - shift);
    if (!(least > 0 && isfinite(most))) {
        least = 1;
        most = 2;
    }
    double from = fmax(fmin(least, scale->lowest - shift), least / INTERVAL_REACH);
    double to = fmin(fmax(most, scale->highest - shift), most * INTERVAL_REACH);
    if (least_bound > 0 && least_bound <= most * BOUND_REACH) {
        from = fmin(from, least_bound);
        to = fmax(to, fmin(scale->most_bound - shift, most * BOUND_REACH));
    }
    figure_set_number(figure, "shift", shift);
    figure_set_text(figure, "ratio_label",
                    shift > 0 ? "R/R*, bits per optimal bit (log scale above 1)"
                              : "R/R*, bits per optimal bit (log scale)");
    /* With this margin there are always two tics. */
    scale_write_axis(figure, "ratio", from / 1.4, to * 1.4, shift);
}

void data_cell(Figure *figure, double value) {
    fprintf(figure->data, "\t%s", isfinite(value) ? text_exact(value).text : "NaN");
}

void data_ratio_cells(Figure *figure, const ResultRow *row) {
    Interval ratio = row->ratio;
    data_cell(figure, ratio.mean);
    data_cell(figure, ratio.low);
    data_cell(figure, isnan(ratio.high) && !isnan(ratio.low) ? 1e300 : ratio.high);
    data_cell(figure, row_headline(row)->bound);
}
