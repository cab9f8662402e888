/* A line for each setting: its ratio, and its bounds. */
#include "sim/plot/kinds.h"
#include "sim/plot/scale.h"
#include "sim/report/tables.h"

#include <math.h>

enum { FEW_SETTINGS = 12, MOST_SETTINGS = 48, WIDTH = 860, ROW_PIXELS = 24, GAP = 12 };

#define CAPTION                                                                                    \
    "Each setting against the theorem as stated and the bound from its proof. A measured R/R* "    \
    "has its 95% interval, which is often narrower than the marker."

typedef struct {
    Panel *panel;
    Shown shown;
    AxisRange axis;
    bool stacked; /* labels stand above their lines, as there is no room beside them */
    bool has_ratio, has_bound, has_theorem, runs_off;
} Lines;

static Text label_of(const ResultRow *row) {
    return text_format("%s, %s", row->scheme->name, table_setting(row).text);
}

static Text ratio_text(Shown shown, const ResultRow *row) {
    return shown == SHOWN_MEASURED
               ? table_ratio(row)
               : text_ratio(shown_ratio(shown, row, row_headline(row)->name).mean);
}

/* Moves down past text that starts at the panel's left edge. */
static void add_text(Panel *panel, const char *text, int width, const char *style) {
    Text lines = lettering_wrap(text, TYPE_USUAL, width);
    panel_label(
        panel, lines.text,
        text_format("screen across(8), first %d left %s", panel->height + LINE_PIXELS / 2, style)
            .text);
    panel->height += LINE_PIXELS * lettering_lines(lines.text);
}

static void add_line(Lines *lines, int scheme, const ResultRow *row) {
    Panel *panel = lines->panel;
    Figure *figure = panel->figure;
    Interval ratio = lines->shown == SHOWN_BOUND ? NO_INTERVAL : shown_ratio(lines->shown, row, "");
    double bound = row_headline(row)->bound, theorem = row_bound(row, "theorem");
    if (lines->stacked) {
        add_text(panel, label_of(row).text, panel->width - 2 * GAP, "");
        panel->height -= LINE_PIXELS / 3;
    }
    int y = panel->height + ROW_PIXELS / 2;
    panel->height += ROW_PIXELS;
    panel_label(panel, lines->stacked ? "" : label_of(row).text,
                text_format("graph 0, first %d right offset -1, 0", y).text);
    panel_label(panel, ratio_text(lines->shown, row).text,
                text_format("graph 1, first %d left offset 1, 0", y).text);
    fprintf(figure->data, "%d\t%d", y, scheme);
    lines->runs_off |= data_ratio_cells(figure, &lines->axis, ratio);
    data_cell(figure, bound);
    data_cell(figure, theorem);
    fputc('\n', figure->data);
    lines->has_ratio |= !isnan(ratio.mean);
    lines->has_bound |= scale_shows(&lines->axis, bound);
    lines->has_theorem |= scale_shows(&lines->axis, theorem);
}

/* Sets the margins, and the axis between them. */
static Lines plan(Panel *panel, const Results *results) {
    Lines lines = {panel, .shown = results_shown(results)};
    Scale scale = scale_empty();
    size_t count = 0;
    ARRAY_FOR_EACH(point, &results->points) {
        for (size_t i = 0; i < point->rows.count && count++ < MOST_SETTINGS; i++) {
            const ResultRow *row = &point->rows.data[i];
            scale_include(&scale, shown_ratio(lines.shown, row, row_headline(row)->name));
            scale_include_bound(&scale, row_headline(row)->bound);
            scale_include_bound(&scale, row_bound(row, "theorem"));
            panel->left =
                (int)fmax(panel->left, GAP + lettering_width(label_of(row).text, TYPE_USUAL));
            panel->right = (int)fmax(
                panel->right, GAP + lettering_width(ratio_text(lines.shown, row).text, TYPE_USUAL));
        }
    }
    lines.stacked = panel_inner_width(panel) < panel->width / 2;
    panel->left = lines.stacked ? GAP : panel->left;
    lines.axis = scale_axis(&scale, false, panel_inner_width(panel));
    return lines;
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    const Results *results = subject;
    Lines lines = plan(panel, results);
    size_t count = 0;
    (void)index;
    panel->script = "plots/ratios.gp";
    panel->x_label = scale_label(&lines.axis, lines.shown);
    panel->height = 0;
    scale_write(panel->figure, &lines.axis);
    fputs("# pixels from the top\tscheme\tratio\tlow\thigh\tbound\ttheorem\n", panel->figure->data);
    ARRAY_FOR_EACH(point, &results->points) {
        if (count < MOST_SETTINGS) {
            add_text(panel, point->label.text, panel->width * 7 / 8, "font bold(13)");
        }
        for (size_t i = 0; i < point->rows.count && count++ < MOST_SETTINGS; i++) {
            const ResultRow *row = &point->rows.data[i];
            add_line(&lines, plot_scheme(results, row->scheme), row);
            figure_add_row(panel->figure, text_format("%s\t%s\t%s\t%s", point->label.text,
                                                      plot_row_cells(row).text,
                                                      text_ratio(row_bound(row, "theorem")).text,
                                                      verdict_names[row_verdict(row)])
                                              .text);
        }
    }
    figure_end_block(panel->figure);
    fprintf(panel->figure->script, "depth = %d\nlast_scheme = %zu\n", panel->height,
            results->scheme_count - 1);
    panel_key(panel, lines.has_ratio, lines.shown == SHOWN_MEASURED ? "measured" : "predicted");
    panel_key(panel, lines.has_bound, "bound");
    panel_key(panel, lines.has_theorem, "theorem");
    panel_note(panel, lines.runs_off ? RUNS_OFF_NOTE : "");
    panel_note(panel, count > MOST_SETTINGS ? "These are the first settings only." : "");
    return STATUS_OK;
}

Status plot_ratios(Gallery *gallery, const Results *results, Error *error) {
    size_t settings = 0;
    ARRAY_FOR_EACH(point, &results->points) {
        settings += point->rows.count;
    }
    return plot_panels(gallery, results,
                       (PanelFigure){.name = "ratios",
                                     .subtitle = "Each setting against its bounds",
                                     .caption = CAPTION,
                                     .table_heading = "source\t" ROW_HEADINGS "\ttheorem\tverdict",
                                     .width = WIDTH,
                                     .columns = 1,
                                     .count = settings > 0 && (settings <= FEW_SETTINGS ||
                                                               gallery->figure_count == 0),
                                     .subject = results,
                                     .write = write_panel},
                       error);
}
