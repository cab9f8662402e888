#include "sim/plot/curves.h"

#include "sim/results/curve.h"

#include <math.h>
#include <string.h>

enum { MARKER_PIXELS = 8, DODGE_PIXELS = 5 };

/* The curves on their axes. */
typedef struct {
    const Curves *curves;
    size_t count;
    Shown shown;
    AxisRange x, y;
    /* The bounds that are in view, by name. Each has its own dashes. */
    const char *formulas[BOUNDS_MOST];
    size_t formula_count;
    bool has_band, runs_off, dodges;
} Plot;

static size_t curve_count(const Curves *curves) {
    return min_u64(curves->list.count, MOST_CURVES);
}

static const char *curve_bound(const Curve *curve) {
    BoundChoice choice = {0};
    ARRAY_FOR_EACH(point, &curve->points) {
        bound_choice_add(&choice, point->row);
    }
    return bound_choice_name(&choice);
}

Shown curves_shown(const Curves *curves) {
    Shown shown = SHOWN_NOTHING;
    ARRAY_FOR_EACH(curve, &curves->list) {
        ARRAY_FOR_EACH(point, &curve->points) {
            shown = shown_with(shown, point->row);
        }
    }
    return shown;
}

Scale curves_scale(const Curves *curves) {
    Scale scale = scale_empty();
    Shown shown = curves_shown(curves);
    ARRAY_FOR_EACH(curve, &curves->list) {
        const char *bound = curve_bound(curve);
        ARRAY_FOR_EACH(point, &curve->points) {
            scale_include(&scale, shown_ratio(shown, point->row, bound));
            scale_include_bound(&scale, shown_ratio(SHOWN_BOUND, point->row, bound).mean);
        }
        ARRAY_FOR_EACH(point, &curve->band) {
            scale_include(&scale, (Interval){.mean = point->ratio, .low = NAN, .high = NAN});
        }
    }
    scale_include_bound(&scale, shown_ratio(SHOWN_BOUND, curves->theorem.row, "theorem").mean);
    return scale;
}

static AxisRange x_axis(const Curves *curves, int pixels) {
    double least = NAN, most = NAN;
    ARRAY_FOR_EACH(curve, &curves->list) {
        ARRAY_FOR_EACH(point, &curve->points) {
            least = fmin(least, point->x);
            most = fmax(most, point->x);
        }
        ARRAY_FOR_EACH(point, &curve->band) {
            least = isnan(point->ratio) ? least : fmin(least, point->x);
            most = isnan(point->ratio) ? most : fmax(most, point->x);
        }
    }
    AxisRange axis = axis_around(isnan(least) ? 1 : least, most, curves->x_linear, pixels);
    axis.whole = curves->x_whole;
    axis.bytes = curves->x_bytes;
    return axis;
}

/* In pixels; NAN if the curve has no interval at that x. */
static Bracket bar_of(const Plot *plot, size_t curve, size_t index, double x) {
    const Curve *of = &plot->curves->list.data[curve];
    const CurvePoint *point = index < of->points.count ? &of->points.data[index] : NULL;
    Interval ratio =
        shown_ratio(plot->shown, point != NULL && point->x == x ? point->row : NULL, "");
    const AxisRange *y = &plot->y;
    return isnan(ratio.low) ? (Bracket){NAN, NAN}
                            : (Bracket){axis_pixel(y, fmax(ratio.low - y->shift, y->from)),
                                        axis_pixel(y, fmin(ratio.high - y->shift, y->to))};
}

/* Whether the curve's interval overlaps another's, and one of the two is longer than its marker. */
static bool collides(const Plot *plot, size_t curve, size_t index, double x) {
    Bracket own = bar_of(plot, curve, index, x);
    for (size_t other = 0; other < plot->count && !isnan(own.lower); other++) {
        Bracket bar = bar_of(plot, other, index, x);
        if (other != curve && bar.lower <= own.upper && own.lower <= bar.upper &&
            fmax(own.upper - own.lower, bar.upper - bar.lower) > MARKER_PIXELS) {
            return true;
        }
    }
    return false;
}

/* Intervals that collide stand side by side. */
static double dodged(Plot *plot, size_t curve, size_t index, double x) {
    double before = 0, all = 0;
    if (!collides(plot, curve, index, x)) {
        return x;
    }
    for (size_t other = 0; other < plot->count; other++) {
        bool moves = collides(plot, other, index, x);
        all += moves;
        before += moves && other < curve;
    }
    plot->dodges = true;
    double step = fmin(DODGE_PIXELS, 4.0 * DODGE_PIXELS / all);
    return axis_place(&plot->x, axis_pixel(&plot->x, x) + step * (before - (all - 1) / 2));
}

/* Counting from 1. */
static size_t formula_number(Plot *plot, const char *name) {
    size_t i = 0;
    while (i < plot->formula_count && strcmp(plot->formulas[i], name) != 0) {
        i++;
    }
    if (i == plot->formula_count && i < BOUNDS_MOST) {
        plot->formulas[plot->formula_count++] = name;
    }
    return i + 1;
}

static void write_band(Figure *figure, Plot *plot, const Curve *curve) {
    fputs("# x\tpredicted ratio\n", figure->data);
    ARRAY_FOR_EACH(point, &curve->band) {
        fputs(text_exact(point->x).text, figure->data);
        data_cell(figure, point->ratio);
        fputc('\n', figure->data);
        plot->has_band |= !isnan(point->ratio);
    }
    fputs(curve->band.count == 0 ? "NaN\tNaN\n" : "", figure->data);
    figure_end_block(figure);
}

static void write_curve(Panel *panel, Plot *plot, size_t number) {
    Figure *figure = panel->figure;
    const Curve *curve = &plot->curves->list.data[number];
    const char *formula = curve_bound(curve);
    bool drawn = false, bound_drawn = false;
    fprintf(figure->data, "# x\tdrawn at x\t%s\tlow\thigh\tbound (%s)\tmain parameter\n",
            shown_name(plot->shown), formula);
    for (size_t i = 0; i < curve->points.count; i++) {
        CurvePoint point = curve->points.data[i];
        Interval ratio = shown_ratio(plot->shown, point.row, formula);
        double bound =
            plot->shown == SHOWN_BOUND ? NAN : shown_ratio(SHOWN_BOUND, point.row, formula).mean;
        fputs(text_exact(point.x).text, figure->data);
        data_cell(figure, dodged(plot, number, i, point.x));
        plot->runs_off |= data_ratio_cells(figure, &plot->y, ratio);
        data_cell(figure, bound);
        data_cell(figure, point.row != NULL ? row_parameter(point.row) : NAN);
        fputc('\n', figure->data);
        drawn |= !isnan(ratio.mean);
        bound_drawn |= scale_shows(&plot->y, bound);
    }
    fputs(curve->points.count == 0 ? "NaN\tNaN\tNaN\tNaN\tNaN\tNaN\tNaN\n" : "", figure->data);
    figure_end_block(figure);
    write_band(figure, plot, curve);
    fprintf(figure->script, "schemes[%zu] = %d; variants[%zu] = %zu; formula[%zu] = %zu\n",
            number + 1, curve->scheme, number + 1, curve->variant, number + 1,
            bound_drawn ? formula_number(plot, formula) : 0);
    panel_key(panel, drawn,
              plot->shown == SHOWN_BOUND ? text_format("%s (%s%s)", curve->key.text, formula,
                                                       plot->curves->bound_remark.text)
                                               .text
                                         : curve->key.text);
}

static void write_mark(Panel *panel, const Plot *plot, const char *name, double x, double ratio,
                       const char *key) {
    bool drawn = scale_shows(&plot->y, ratio);
    figure_set_number(panel->figure, text_format("%s_x", name).text, drawn ? x : NAN);
    figure_set_number(panel->figure, text_format("%s_ratio", name).text, drawn ? ratio : NAN);
    panel_key(panel, drawn, key);
}

void curves_write(Panel *panel, const Curves *curves) {
    Figure *figure = panel->figure;
    Scale scale = curves_scale(curves);
    Plot plot = {curves, curve_count(curves), curves_shown(curves),
                 .y = scale_axis(&scale, true, panel->height)};
    panel->script = "plots/curves.gp";
    panel->y_label = scale_label(&plot.y, plot.shown);
    panel->left = scale_write(figure, &plot.y);
    panel->right += curves->numbered ? lettering_width("999", TYPE_SMALL) : 0;
    plot.x = x_axis(curves, panel_inner_width(panel));
    tics_write(figure, "x", &plot.x);
    fprintf(figure->script,
            "x_linear = %d\nnumbered = %d\ncount = %zu\n"
            "array schemes[count]; array variants[count]; array formula[count]\n",
            curves->x_linear, curves->numbered, plot.count);
    for (size_t i = 0; i < plot.count; i++) {
        write_curve(panel, &plot, i);
    }
    fprintf(figure->script, "has_band = %d\nformulas = %zu\n", plot.has_band, plot.formula_count);
    panel_key(panel, plot.has_band, "predicted, not measured");
    for (size_t i = 0; i < plot.formula_count; i++) {
        panel_key(panel, true,
                  text_format("bound (%s%s)", plot.formulas[i], curves->bound_remark.text).text);
    }
    write_mark(panel, &plot, "theorem", curves->theorem.x,
               shown_ratio(SHOWN_BOUND, curves->theorem.row, "theorem").mean,
               curves->theorem_key.text);
    write_mark(panel, &plot, "ring", curves->ring.x,
               shown_ratio(SHOWN_MEASURED, curves->ring.row, "").mean, curves->ring_key.text);
    panel_note(panel, plot.runs_off ? RUNS_OFF_NOTE : "");
    panel_note(panel, plot.dodges ? "Intervals that would overlap stand side by side." : "");
    panel_label(panel, plot.shown == SHOWN_NOTHING ? "No bound applies." : "",
                "graph 0.5, 0.5 center");
}

void curves_free(Curves *curves) {
    ARRAY_FOR_EACH(curve, &curves->list) {
        free(curve->points.data);
        free(curve->band.data);
    }
    free(curves->list.data);
    *curves = (Curves){0};
}
