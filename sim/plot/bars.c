#include "sim/plot/bars.h"

#include "sim/plot/tics.h"

#include <math.h>

enum { LEAST_PARTED_PIXELS = 6, WIDEST_PIXELS = 60 };

/* A part that is nowhere this high is not in the key. */
#define LEAST_SEEN_PIXELS 0.25

Status bars_write(Panel *panel, const Bar *bars, size_t count, const char *const names[BAR_PARTS]) {
    Figure *figure = panel->figure;
    double *values = array_zeroed(count, sizeof *values);
    double most[BAR_PARTS] = {0}, top = 0;
    if (values == NULL) {
        return STATUS_NO_MEMORY;
    }
    fprintf(figure->data, "# value\t%s\t%s\t%s\t%s\n", names[0], names[1], names[2], names[3]);
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        values[i] = bars[i].value;
        fputs(text_exact(values[i]).text, figure->data);
        for (BarPart part = 0; part < BAR_PARTS; part++) {
            data_cell(figure, bars[i].parts[part]);
            most[part] = fmax(most[part], bars[i].parts[part]);
            sum += bars[i].parts[part];
        }
        fputc('\n', figure->data);
        top = isfinite(sum) ? fmax(top, sum) : top;
    }
    figure_end_block(figure);
    /* Shares that add up to a rounding below 100 still get that tic. */
    AxisRange y = {0, top > 0 ? 1.001 * top : 1, .linear = true, .upright = true,
                   .pixels = panel->height};
    panel->script = "plots/bars.gp";
    panel->left = tics_write(figure, "y", &y);
    double pitch = panel_inner_width(panel) / (double)count;
    panel->below = tics_write_values(figure, "x", values, count, false, panel_inner_width(panel));
    figure_set_number(figure, "half_width",
                      pitch < LEAST_PARTED_PIXELS ? 0.5 : fmin(0.42, WIDEST_PIXELS / pitch / 2));
    for (BarPart part = 0; part < BAR_PARTS; part++) {
        panel_key(panel, axis_pixel(&y, most[part]) >= LEAST_SEEN_PIXELS, names[part]);
    }
    free(values);
    return STATUS_OK;
}
