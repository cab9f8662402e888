#include "sim/plot/cells.h"

#include <math.h>
#include <string.h>

enum {
    CELL_LINE = 14,
    CELL_PADDING = 5,
    MOST_CELL_HEIGHT = 60,
    MOST_HEIGHT = 520,
    COLOUR_BAR = 22, /* with the gap before it */
};

typedef ARRAY(double) Values;

Status cells_add(Cells *cells, Cell cell, Text lines) {
    char *rest = lines.text;
    for (size_t i = 0; i < CELL_LINES && rest != NULL; i++) {
        snprintf(cell.lines[i], sizeof cell.lines[i], "%.31s", strsep(&rest, "\n"));
    }
    return ARRAY_PUSH(cells, cell);
}

Text cell_ratio(double ratio) {
    if (!(ratio < 1000)) {
        return isnan(ratio) ? (Text){""} : text_format(ratio < 1e5 ? "%.0f" : "%.0e", ratio);
    }
    double decimals = ratio >= 2 ? 2 - floor(log10(ratio)) : 1 - floor(log10(fabs(ratio - 1)));
    return text_format("%.*f", (int)fmin(decimals, 9), ratio);
}

/* Where the value is, or would go, among rising ones. */
static size_t place_of(const Values *values, double value) {
    size_t low = 0, high = values->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (values->data[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Status insert(Values *values, double value) {
    size_t place = place_of(values, value);
    if (place == values->count || values->data[place] != value) {
        TRY(ARRAY_PUSH(values, value));
        memmove(values->data + place + 1, values->data + place,
                (values->count - 1 - place) * sizeof value);
        values->data[place] = value;
    }
    return STATUS_OK;
}

static const char *line_of(const Cell *cell, size_t line, bool brief) {
    const char *value = brief ? strstr(cell->lines[line], "= ") : NULL;
    return value != NULL ? value + strlen("= ") : cell->lines[line];
}

/* How many lines, from the first, have room in every cell and text in some. */
static size_t fitting_lines(const Cells *cells, double width, double height, bool brief) {
    size_t count = 0;
    for (; count < CELL_LINES && (double)(CELL_LINE * (count + 1)) <= height; count++) {
        int widest = 0;
        ARRAY_FOR_EACH(cell, cells) {
            widest = (int)fmax(widest, lettering_width(line_of(cell, count, brief), TYPE_SMALL));
        }
        if (widest == 0 || widest + CELL_PADDING > width) {
            break;
        }
    }
    return count;
}

/* Returns how many lines are shown. */
static size_t write_cells(Panel *panel, const Cells *cells, const Values *xs, const Values *ys) {
    Figure *figure = panel->figure;
    double width = panel_inner_width(panel) / (double)xs->count;
    double height = panel->height / (double)ys->count;
    size_t lines = fitting_lines(cells, width, height, true);
    bool brief = fitting_lines(cells, width, height, false) < lines;
    fputs("# x\ty\tcolumn\trow\tratio\tframed\tthree lines of text\n", figure->data);
    ARRAY_FOR_EACH(cell, cells) {
        fprintf(figure->data, "%s\t%s\t%zu\t%zu", text_exact(cell->x).text,
                text_exact(cell->y).text, place_of(xs, cell->x), place_of(ys, cell->y));
        data_cell(figure, cell->ratio);
        fprintf(figure->data, "\t%d", cell->framed);
        for (size_t i = 0; i < CELL_LINES; i++) {
            fprintf(figure->data, "\t\"%s\"", line_of(cell, i, brief));
        }
        fputc('\n', figure->data);
    }
    figure_end_block(figure);
    fprintf(figure->script, "lines = %zu\n", lines);
    figure_set_number(figure, "line_step", CELL_LINE / height);
    figure_set_number(figure, "cell_width", width);
    figure_set_number(figure, "cell_height", height);
    return lines;
}

Status cells_write(Panel *panel, const Cells *cells, const Scale *scale, const char *ratio_name,
                   const char *frame_key, size_t *lines) {
    Status status = STATUS_OK;
    Figure *figure = panel->figure;
    Values xs = {0}, ys = {0};
    bool has_frame = false;
    ARRAY_FOR_EACH(cell, cells) {
        TRY_OUT(insert(&xs, cell->x));
        TRY_OUT(insert(&ys, cell->y));
        has_frame |= cell->framed;
    }
    double rows = (double)ys.count;
    double text_height = CELL_LINE * (double)fitting_lines(cells, INFINITY, INFINITY, true);
    double usual = fmin(panel->height, MOST_CELL_HEIGHT * rows);
    panel->height = (int)fmin(fmax(usual, rows * (text_height + 2 * CELL_PADDING)), MOST_HEIGHT);
    AxisRange colours = scale_axis(scale, true, panel->height);
    panel->script = "plots/cells.gp";
    panel->left = tics_write_values(figure, "y", ys.data, ys.count, true, panel->height);
    panel->right = COLOUR_BAR + scale_write(figure, &colours) + LINE_PIXELS;
    panel->below =
        tics_write_values(figure, "x", xs.data, xs.count, false, panel_inner_width(panel));
    figure_set_number(figure, "inner_width", panel_inner_width(panel));
    panel_label(panel, ratio_name,
                text_format("graph 1 + %d / inner_width, graph 0.5 center rotate by 90",
                            panel->right - LINE_PIXELS / 2)
                    .text);
    *lines = write_cells(panel, cells, &xs, &ys);
    panel_key(panel, has_frame, frame_key);
out:
    free(xs.data);
    free(ys.data);
    return status;
}
