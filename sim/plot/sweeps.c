#include "sim/base/embedded.h"
#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/results.h"
#include "sim/report/series.h"
#include "sim/report/tables.h"

#include <math.h>

enum { LEAST_VALUES = 3, PANEL_PIXELS = 390 };

#define CAPTION                                                                                    \
    "Left: the measured R/R* with its 95% interval, and the paper's bounds where they apply. "     \
    "Right: what the code is made of. New content is stored bits that lie in a symbol's first "    \
    "occurrence; re-stored bits lie in a repeated block, in a chunk that had not been seen."

static bool is_swept(const cJSON *point, const Scheme *scheme) {
    const cJSON *entry = NULL;
    int listed = 0;
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        listed += results_scheme(entry) == scheme && results_chosen_as(entry, "listed");
    }
    return listed >= LEAST_VALUES;
}

/* The scheme's entry with the least D or M above `parameter`, or NULL. */
static const cJSON *entry_above(const cJSON *point, const Scheme *scheme, double parameter) {
    const cJSON *entry = NULL, *next = NULL;
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        double value = results_parameter(entry);
        if (results_scheme(entry) == scheme && value > parameter &&
            !(results_parameter(next) <= value)) {
            next = entry;
        }
    }
    return next;
}

static void add_entry(Figure *figure, const cJSON *entry) {
    const cJSON *parts = json_get(entry, "breakdown"), *bounds = json_get(entry, "bounds");
    double restored = json_number(entry, "restored"), rate = results_interval(entry, "rate").mean;
    const double bits[] = {json_number(parts, "new_chunks") - restored, restored,
                           json_number(parts, "pointers"),
                           json_number(parts, "flags") + json_number(parts, "run_lengths") +
                               json_number(parts, "header")};
    Interval ratio = results_interval(entry, "ratio");
    Text row =
        text_format("%s\t%s\t%s\t%s\t%s", json_text(entry, "scheme"), table_setting(entry).text,
                    text_ratio(ratio.mean).text, table_interval(ratio).text,
                    text_ratio(json_number(results_headline_check(entry), "bound")).text);
    fprintf(figure->data, "%d", (int)results_scheme(entry)->id);
    data_cell(figure, results_parameter(entry));
    data_ratio_cells(figure, entry);
    data_cell(figure, json_number(bounds, "coarse"));
    data_cell(figure, json_number(bounds, "theorem"));
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        data_cell(figure, bits[i]);
        text_append(&row, isnan(rate) ? "\t-" : "\t%.2f%%", 100 * bits[i] / rate);
    }
    fputc('\n', figure->data);
    figure_add_row(figure, row.text);
}

/* Writes a data block and the script that draws its row of panels. */
static void add_panels(Figure *figure, const cJSON *point, const Scheme *scheme, int panel) {
    const cJSON *first = entry_above(point, scheme, 0);
    double last = NAN, least_step = INFINITY, least_factor = INFINITY;
    Scale scale = scale_empty();
    fputs("# scheme\tD or M\tratio\tlow\thigh\tbound\tcoarse\ttheorem\tnew content\tre-stored\t"
          "pointers\tflags and lengths\n",
          figure->data);
    for (const cJSON *entry = first; entry != NULL; entry = entry_above(point, scheme, last)) {
        least_step = fmin(least_step, results_parameter(entry) - last);
        least_factor = fmin(least_factor, results_parameter(entry) / last);
        last = results_parameter(entry);
        scale_include(&scale, entry);
        scale_include_bound(&scale, json_number(json_get(entry, "bounds"), "theorem"));
        add_entry(figure, entry);
    }
    fputs("\n\n", figure->data);
    const cJSON *best = series_entry(&(Series){scheme, SERIES_LOWEST, NAN}, point);
    bool logarithmic = !scheme->anchored && last >= 20 * results_parameter(first) &&
                       last - results_parameter(first) > 30 * least_step;
    figure_set_number(figure, "panel", panel);
    figure_set_number(figure, "scheme", scheme->id);
    figure_set_number(figure, "x_from", results_parameter(first));
    figure_set_number(figure, "x_to", last);
    figure_set_number(figure, "x_log", logarithmic);
    figure_set_number(figure, "x_step", logarithmic ? least_factor : least_step);
    figure_set_number(figure, "proof", json_number(json_get(point, "theorem_M"), scheme->name));
    figure_set_number(figure, "optimized",
                      json_number(json_get(point, "optimized_M"), scheme->name));
    figure_set_number(figure, "best", json_get(best, "ratio") ? results_parameter(best) : NAN);
    scale_write(&scale, figure);
    figure_set_number(figure, "measured", !isnan(scale.least));
    fprintf(figure->script, "\n%s\n%s\n", embedded_text("plots/sweep_ratio.gp"),
            isnan(scale.least) ? "" : embedded_text("plots/sweep_parts.gp"));
}

static Status plot_point(Gallery *gallery, const cJSON *results, const cJSON *point,
                         const char *name, int panels, Error *error) {
    Figure figure;
    TRY(plot_start(&figure, results, name, json_text(point, "label"), 1040, panels * PANEL_PIXELS));
    figure_set_number(&figure, "panels", panels);
    figure_add_row(&figure, "scheme\tsetting\tR/R*\t95% interval\tbound\tnew content\tre-stored\t"
                            "pointers\tflags and lengths");
    fputs("set multiplot\n", figure.script);
    for (int id = 0, panel = 0; id < SCHEME_COUNT; id++) {
        if (is_swept(point, &schemes[id])) {
            add_panels(&figure, point, &schemes[id], panel++);
        }
    }
    return gallery_draw(gallery, &figure, "plots/sweep_end.gp", CAPTION, error);
}

Status plot_sweeps(Gallery *gallery, const cJSON *results, Error *error) {
    const cJSON *points = json_get(results, "points"), *point = NULL;
    size_t index = 0;
    cJSON_ArrayForEach(point, points) {
        int panels = 0;
        for (size_t id = 0; id < SCHEME_COUNT; id++) {
            panels += is_swept(point, &schemes[id]);
        }
        if (panels > 0 && index == KIND_MOST_FIGURES) {
            notice("warning: only the first %zu points get a plot of their sweep", index);
            break;
        }
        Text name = text_format(points->child->next != NULL ? "sweep_%zu" : "sweep", index++);
        TRY(panels > 0 ? plot_point(gallery, results, point, name.text, panels, error) : STATUS_OK);
    }
    return STATUS_OK;
}
