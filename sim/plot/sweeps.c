/* R/R* against a scheme's main parameter, beside where the bits go. */
#include "sim/plot/bars.h"
#include "sim/plot/curves.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"

#include <math.h>

enum { MOST_SWEEPS = 12, WIDTH = 1040, UNMEASURED_WIDTH = 760 };

#define PARTS_CAPTION                                                                              \
    " A pale band is the prediction, where it is reliable. The bars show what the code is made "   \
    "of. New content is stored bits that lie in a symbol's first occurrence; re-stored bits lie "  \
    "in a repeated block, in a chunk that had not been seen."

/* Of one point. Each has a panel of its ratio and, if it is measured, then one of its parts. */
typedef struct {
    const Results *results;
    const ResultPoint *point;
    const ResultRow *starts[MOST_SWEEPS]; /* the row with the least value */
    size_t count, panels_each;
} Sweeps;

static Bar bar_of(const ResultRow *row) {
    const double *parts = row->parts;
    double scale = 100 / row->rate.mean;
    return (Bar){row_parameter(row),
                 {scale * (parts[PART_NEW_CHUNKS] - row->restored), scale * row->restored,
                  scale * parts[PART_POINTERS],
                  scale * (parts[PART_FLAGS] + parts[PART_RUN_LENGTHS] + parts[PART_HEADER])}};
}

static Status write_parts(Panel *panel, const ResultPoint *point, const ResultRow *start) {
    Status status = STATUS_OK;
    ARRAY(Bar) bars = {0};
    bool has_runs = false;
    for (const ResultRow *row = start; row != NULL; row = row_neighbour(row, point, +1)) {
        TRY_OUT(ARRAY_PUSH(&bars, bar_of(row)));
        has_runs |= row->parts[PART_RUN_LENGTHS] > 0;
    }
    panel->title = text_format("where the bits go");
    panel->y_label = text_format("share of the code, %%");
    status = bars_write(panel, bars.data, bars.count,
                        (const char *[]){"new content", "re-stored chunks", "pointers",
                                         has_runs ? "flags, run lengths" : "flags, header"});
out:
    free(bars.data);
    return status;
}

/* For M the prediction goes on beyond the values that were tried. */
static Status add_band(Curve *curve, const ResultPoint *point, const ResultRow *start) {
    const Scheme *theory = start->setting.scheme;
    Ratios line = theory != NULL ? point->predicted_by_M[theory->id] : (Ratios){0};
    for (size_t i = 0; i < line.count; i++) {
        TRY(ARRAY_PUSH(&curve->band, (BandPoint){(double)i + 1, line.data[i]}));
    }
    for (size_t i = 0; line.count == 0 && i < curve->points.count; i++) {
        CurvePoint at = curve->points.data[i];
        TRY(ARRAY_PUSH(&curve->band,
                       (BandPoint){at.x, shown_ratio(SHOWN_PREDICTED, at.row, "").mean}));
    }
    return STATUS_OK;
}

static void add_row(Figure *figure, const ResultRow *row) {
    Text cells = plot_row_cells(row);
    Bar bar = bar_of(row);
    for (BarPart part = 0; part < BAR_PARTS; part++) {
        text_append(&cells, isnan(bar.parts[part]) ? "\t-" : "\t%.2f%%", bar.parts[part]);
    }
    figure_add_row(figure, cells.text);
}

/* The choices that the theory makes go with the bounds that they come from. */
static void mark_theory(Curves *curves, const ResultPoint *point, const ResultRow *row) {
    const char *name = setting_parameter(&row->setting, 0)->name;
    const Scheme *theory = row->setting.scheme;
    if (!isnan(row_bound(row, "theorem"))) {
        curves->theorem = (CurvePoint){row_parameter(row), row};
        curves->theorem_key = text_format("theorem, for %s = %.0f", name, row_parameter(row));
    }
    if (theory != NULL && point->optimized_M[theory->id] == setting_main(&row->setting)) {
        curves->bound_remark = text_format("; optimized %s = %.0f", name, row_parameter(row));
    }
}

static void mark_lowest(Panel *panel, Curves *curves, const ResultPoint *point,
                        const ResultRow *start) {
    const ResultRow *lowest = curve_lowest(start->scheme, &start->setting, point);
    if (lowest != NULL && lowest->bits.count > 0) {
        Text caveat = table_caveat(lowest, point);
        curves->ring = (CurvePoint){row_parameter(lowest), lowest};
        curves->ring_key = text_format("%s: %s", table_rank(lowest, point),
                                       setting_words(&lowest->setting, MAIN_PARAMETER, false).text);
        panel_note(panel, *caveat.text != '\0' ? text_format("Ringed: %s.", caveat.text).text : "");
    }
}

/* Lengths that grow by factors go on a logarithmic axis. */
static bool is_linear(const Curve *curve, const Parameter *parameter) {
    const CurvePoint *points = curve->points.data;
    double first = points[0].x, last = points[curve->points.count - 1].x, least_step = INFINITY;
    for (size_t i = 1; i < curve->points.count; i++) {
        least_step = fmin(least_step, points[i].x - points[i - 1].x);
    }
    return !((parameter->unit != UNIT_NONE || last > (double)SCHEME_MAX_M) && first > 0 &&
             last >= 8 * first && last - first > 2 * least_step * (double)curve->points.count);
}

static Status write_ratio(Panel *panel, const Sweeps *sweeps, const ResultRow *start) {
    Status status = STATUS_OK;
    const ResultPoint *point = sweeps->point;
    Curves curves = {.x_whole = true};
    panel->scheme = plot_scheme(sweeps->results, start->scheme);
    panel->title = plot_curve_label(start);
    TRY_OUT(ARRAY_PUSH(&curves.list, (Curve){.scheme = panel->scheme}));
    Curve *curve = curves.list.data;
    for (const ResultRow *row = start; row != NULL; row = row_neighbour(row, point, +1)) {
        TRY_OUT(ARRAY_PUSH(&curve->points, (CurvePoint){row_parameter(row), row}));
        mark_theory(&curves, point, row);
        add_row(panel->figure, row);
    }
    Shown shown = curves_shown(&curves);
    if (shown == SHOWN_MEASURED) {
        TRY_OUT(add_band(curve, point, start));
    }
    curve->key = text_format("%s", panel->alone               ? panel->title.text
                                   : shown == SHOWN_MEASURED  ? "measured"
                                   : shown == SHOWN_PREDICTED ? "predicted, not measured"
                                                              : "bound");
    curves.x_linear = is_linear(curve, setting_parameter(&start->setting, 0));
    mark_lowest(panel, &curves, point, start);
    curves_write(panel, &curves);
out:
    curves_free(&curves);
    return status;
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    const Sweeps *sweeps = subject;
    const ResultRow *start = sweeps->starts[index / sweeps->panels_each];
    panel->x_label = plot_axis_title(&start->setting);
    return index % sweeps->panels_each == 0 ? write_ratio(panel, sweeps, start)
                                            : write_parts(panel, sweeps->point, start);
}

static Text panel_name(const void *subject, size_t index) {
    const Sweeps *sweeps = subject;
    return text_format("%s%s", sweeps->starts[index / sweeps->panels_each]->scheme->name,
                       index % sweeps->panels_each == 0 ? "" : "_parts");
}

static Status draw(Gallery *gallery, const Sweeps *sweeps, const char *name, Error *error) {
    Shown shown = results_shown(sweeps->results);
    bool measured = sweeps->panels_each > 1;
    Text caption = text_format("%s%s", plot_shown_caption(shown), measured ? PARTS_CAPTION : "");
    return plot_panels(gallery, sweeps->results,
                       (PanelFigure){.name = name,
                                     .subtitle = sweeps->point->label.text,
                                     .caption = caption.text,
                                     .table_heading = ROW_HEADINGS
                                     "\tnew content\tre-stored\tpointers\tflags and lengths",
                                     .width = measured ? WIDTH : UNMEASURED_WIDTH,
                                     .columns = (int)sweeps->panels_each,
                                     .count = sweeps->count * sweeps->panels_each,
                                     .subject = sweeps,
                                     .panel_name = panel_name,
                                     .write = write_panel},
                       error);
}

Status plot_sweeps(Gallery *gallery, const Results *results, Error *error) {
    for (size_t index = 0; index < results->points.count; index++) {
        const ResultPoint *point = &results->points.data[index];
        Sweeps sweeps = {results, point, .panels_each = 1};
        size_t all = 0;
        ARRAY_FOR_EACH(row, &point->rows) {
            if (row_starts_sweep(row, point) && all++ < MOST_SWEEPS) {
                sweeps.starts[sweeps.count++] = curve_start(row, point);
            }
            sweeps.panels_each = isnan(row->ratio.mean) ? sweeps.panels_each : 2;
        }
        if (all > MOST_SWEEPS && plot_compares_chunkers(point)) {
            continue; /* that figure has them all */
        }
        if (all > 0 && index >= KIND_MOST_FIGURES) {
            gallery_warn(gallery, text_format("only the first %d points get a plot of their sweep",
                                              KIND_MOST_FIGURES));
            break;
        }
        if (all > MOST_SWEEPS) {
            gallery_warn(gallery, text_format("only the first %d sweeps of point %zu are plotted",
                                              MOST_SWEEPS, index));
        }
        Text name = text_format(results->points.count > 1 ? "sweep_%zu" : "sweep", index);
        TRY(draw(gallery, &sweeps, name.text, error));
    }
    return STATUS_OK;
}
