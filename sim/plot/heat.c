/* Heat maps of R/R* over two parameters. Two of the source give each series a panel, whose cells
 * name its main value. A main parameter and any other give each sweep a panel, with the lowest cell
 * of each row framed. */
#include "sim/plot/cells.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"
#include "sim/results/grid.h"

#include <math.h>

enum { WIDTH = 760, MOST_MAPS = 12, MOST_TABLE_ROWS = 200 };

typedef struct {
    const ResultPoint *point;
    const ResultRow *row;
    double x, y;
} MapRow;

typedef struct {
    const ResultScheme *scheme;
    const char *main_name; /* "M" */
    Text title, x_label, y_label;
    bool across_main;   /* x is the main parameter */
    ARRAY(MapRow) rows; /* those of a row are consecutive, if it is */
} Map;

typedef struct {
    const Results *results;
    Shown shown;
    Map maps[MOST_MAPS];
    size_t count;
    bool left_out;
} Heat;

/* NULL if there are too many. */
static Map *add_map(Heat *heat, Map map) {
    heat->left_out |= heat->count == MOST_MAPS;
    if (heat->left_out) {
        return NULL;
    }
    heat->maps[heat->count] = map;
    return &heat->maps[heat->count++];
}

static Status add_sweep(Map *map, const ResultPoint *point, const ResultRow *curve, double y) {
    ARRAY_FOR_EACH(row, &point->rows) {
        if (map != NULL && row_on_curve(row, curve->scheme, &curve->setting)) {
            TRY(ARRAY_PUSH(&map->rows, (MapRow){point, row, row_parameter(row), y}));
        }
    }
    return STATUS_OK;
}

static Status map_two_of_source(Heat *heat, const Grids *grids, const Group *group) {
    ARRAY_FOR_EACH(series, &group->series) {
        Map *map = add_map(heat, (Map){series->scheme, setting_parameter(&series->setting, 0)->name,
                                       text_format("%s, %s", plot_scheme_label(series->scheme),
                                                   series_choice(series).text),
                                       text_format("%s", plot_source_titles[grids->x]),
                                       .y_label = text_format("%s", plot_source_titles[grids->y])});
        for (size_t i = 0; map != NULL && i < group->points.count; i++) {
            const ResultPoint *point = group->points.data[i];
            TRY(ARRAY_PUSH(&map->rows, (MapRow){point, series_row(series, point),
                                                axis_position(grids->x, point),
                                                axis_position(grids->y, point)}));
        }
    }
    return STATUS_OK;
}

static Status map_main_and_source(Heat *heat, Axis axis, const Group *group) {
    const ResultPoint *first = group->points.data[0];
    ARRAY_FOR_EACH(row, &first->rows) {
        if (group->points.count < 2 || !row_starts_sweep(row, first)) {
            continue;
        }
        Map *map =
            add_map(heat, (Map){row->scheme, setting_parameter(&row->setting, 0)->name,
                                plot_curve_label(row), plot_axis_title(&row->setting),
                                text_format("%s", plot_source_titles[axis]), .across_main = true});
        for (size_t i = 0; i < group->points.count; i++) {
            const ResultPoint *point = group->points.data[i];
            TRY(add_sweep(map, point, row, axis_position(axis, point)));
        }
    }
    return STATUS_OK;
}

/* For the schemes that vary just one parameter besides their main one. */
static Status map_two_of_scheme(Heat *heat, const ResultPoint *point) {
    const ResultScheme *scheme = NULL;
    Map *map = NULL;
    ARRAY_FOR_EACH(row, &point->rows) {
        unsigned varied = row->scheme->varied;
        if (__builtin_popcount(varied) != 1 || !row_starts_sweep(row, point)) {
            continue;
        }
        size_t other = (size_t)__builtin_ctz(varied);
        if (row->scheme != scheme) {
            const Parameter *parameter = setting_parameter(&row->setting, other);
            scheme = row->scheme;
            map = add_map(heat, (Map){scheme, setting_parameter(&row->setting, 0)->name,
                                      text_format("%s", plot_scheme_label(scheme)),
                                      plot_axis_title(&row->setting),
                                      text_format("%s%s", parameter->name,
                                                  parameter->unit != UNIT_NONE ? " in bits" : ""),
                                      .across_main = true});
        }
        TRY(add_sweep(map, point, row, (double)row->setting.values[other]));
    }
    return STATUS_OK;
}

static const char *map_bound(const Map *map) {
    BoundChoice choice = {0};
    ARRAY_FOR_EACH(at, &map->rows) {
        bound_choice_add(&choice, at->row);
    }
    return bound_choice_name(&choice);
}

/* The panels share their colours. */
static Scale scale_of(const Heat *heat) {
    Scale scale = scale_empty();
    for (const Map *map = heat->maps; map < heat->maps + heat->count; map++) {
        const char *bound = map_bound(map);
        ARRAY_FOR_EACH(at, &map->rows) {
            double ratio = shown_ratio(heat->shown, at->row, bound).mean;
            scale_include(&scale, (Interval){.mean = ratio, .low = NAN, .high = NAN});
        }
    }
    return scale;
}

static Status list_cells(Cells *cells, const Heat *heat, const Map *map) {
    const char *bound = map_bound(map);
    size_t lowest = SIZE_MAX;
    ARRAY_FOR_EACH(at, &map->rows) {
        double ratio = shown_ratio(heat->shown, at->row, bound).mean;
        Text lines = cell_ratio(ratio);
        if (!map->across_main && !isnan(ratio)) {
            lines = text_format(
                "%s\n%s", setting_words(&at->row->setting, MAIN_PARAMETER, false).text, lines.text);
        }
        TRY(cells_add(cells, (Cell){at->x, at->y, .ratio = ratio}, lines));
        Cell *framed =
            lowest != SIZE_MAX && cells->data[lowest].y == at->y ? &cells->data[lowest] : NULL;
        if (map->across_main && ratio < (framed != NULL ? framed->ratio : INFINITY)) {
            if (framed != NULL) {
                framed->framed = false;
            }
            lowest = cells->count - 1;
            cells->data[lowest].framed = true;
        }
    }
    return STATUS_OK;
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    Status status = STATUS_OK;
    const Heat *heat = subject;
    const Map *map = &heat->maps[index];
    Scale scale = scale_of(heat);
    Cells cells = {0};
    size_t lines = 0, listed = 0;
    Text ratio_name = text_format("%s", shown_name(heat->shown));
    Text frame_key = text_format("the best %s of those in its row", map->main_name);
    if (heat->shown == SHOWN_BOUND && *map_bound(map) != '\0') {
        text_append(&ratio_name, " (%s)", map_bound(map));
    }
    panel->scheme = plot_scheme(heat->results, map->scheme);
    panel->title = map->title;
    panel->x_label = map->x_label;
    panel->y_label = map->y_label;
    TRY_OUT(list_cells(&cells, heat, map));
    TRY_OUT(cells_write(panel, &cells, &scale, ratio_name.text, frame_key.text, &lines));
    if (!map->across_main && lines > 0) {
        panel_note(panel, text_format("A cell has its %s%s.", map->main_name,
                                      lines > 1 ? ", and below it the ratio" : "")
                              .text);
    }
    for (size_t i = 0; i < cells.count && listed < MOST_TABLE_ROWS; i++) {
        const MapRow *at = &map->rows.data[i];
        if (at->row != NULL && (cells.data[i].framed || !map->across_main)) {
            figure_add_row(
                panel->figure,
                text_format("%s\t%s", at->point->label.text, plot_row_cells(at->row).text).text);
            listed++;
        }
    }
out:
    free(cells.data);
    return status;
}

static Text panel_name(const void *subject, size_t index) {
    return text_format("%s", ((const Heat *)subject)->maps[index].scheme->name);
}

/* Draws the maps so far as figure `index` of `count`, and drops them. */
static Status draw(Gallery *gallery, Heat *heat, const char *subtitle, size_t index, size_t count,
                   Error *error) {
    Text name = text_format(count > 1 ? "heat_%zu" : "heat", index);
    Text caption = text_format(
        "The %s%s over two parameters; lighter is better. %s",
        heat->shown == SHOWN_MEASURED ? "measured " : "", shown_name(heat->shown),
        heat->maps[0].across_main
            ? "The lowest cell of each row is framed, though a neighbour may be within its "
              "interval."
            : "A cell names the D or M, or the main parameter of another scheme, that gives it.");
    if (heat->left_out) {
        gallery_warn(gallery, text_format("only the first %d panels of %s are plotted", MOST_MAPS,
                                          name.text));
    }
    Status status = plot_panels(gallery, heat->results,
                                (PanelFigure){.name = name.text,
                                              .subtitle = subtitle,
                                              .caption = caption.text,
                                              .table_heading = "source\t" ROW_HEADINGS,
                                              .width = WIDTH,
                                              .columns = 1,
                                              .count = heat->count,
                                              .subject = heat,
                                              .panel_name = panel_name,
                                              .write = write_panel},
                                error);
    for (heat->left_out = false; heat->count > 0; heat->count--) {
        free(heat->maps[heat->count - 1].rows.data);
    }
    return status;
}

Status plot_heat_maps(Gallery *gallery, const Results *results, Error *error) {
    Status status = STATUS_OK;
    Heat heat = {results, .shown = results_shown(results)};
    Grids grids = {0};
    Layout layout = {0};
    if (heat.shown == SHOWN_NOTHING) {
        return STATUS_OK;
    }
    TRY_OUT(grids_init(&grids, results, KIND_MOST_FIGURES));
    for (size_t i = 0; i < grids.groups.count; i++) {
        const Group *group = &grids.groups.data[i];
        TRY_OUT(map_two_of_source(&heat, &grids, group));
        TRY_OUT(draw(gallery, &heat, group->label.text, i, grids.groups.count, error));
    }
    if (grids.groups.count == 0) {
        TRY_OUT(layout_init(&layout, results));
    }
    for (size_t i = 0; i < min_u64(layout.groups.count, KIND_MOST_FIGURES); i++) {
        const Group *group = &layout.groups.data[i];
        TRY_OUT(map_main_and_source(&heat, layout.axis, group));
        TRY_OUT(draw(gallery, &heat, group->label.text, i, layout.groups.count, error));
    }
    if (results->points.count == 1) {
        TRY_OUT(map_two_of_scheme(&heat, results->points.data));
        TRY_OUT(draw(gallery, &heat, results->points.data->label.text, 0, 1, error));
    }
out:
    for (size_t i = 0; i < heat.count; i++) {
        free(heat.maps[i].rows.data);
    }
    grids_free(&grids);
    layout_free(&layout);
    return status;
}
