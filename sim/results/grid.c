#include "sim/results/grid.h"

#include <string.h>

/* How many different positions the group has on the first axis, or pairs of them on both. */
static size_t distinct(const Group *group, Axis axis, Axis other) {
    size_t count = 0;
    for (size_t i = 0; i < group->points.count; i++) {
        const ResultPoint *point = group->points.data[i];
        size_t earlier = 0;
        while (earlier < i &&
               (axis_position(axis, group->points.data[earlier]) != axis_position(axis, point) ||
                axis_position(other, group->points.data[earlier]) != axis_position(other, point))) {
            earlier++;
        }
        count += earlier == i;
    }
    return count;
}

static bool is_whole(const Group *group, Axis x, Axis y) {
    size_t columns = distinct(group, x, x), rows = distinct(group, y, y);
    return columns > 1 && rows > 1 && columns * rows == group->points.count &&
           distinct(group, x, y) == group->points.count;
}

/* Leaves no groups unless they are whole, and at most `most`. */
static Status try_axes(Grids *grids, const Results *results, size_t most) {
    bool fits = true;
    for (size_t p = 0; fits && p < results->points.count; p++) {
        const ResultPoint *point = &results->points.data[p];
        if (!point_is_on_axis(point, grids->x) || !point_is_on_axis(point, grids->y)) {
            continue;
        }
        Text label = point_label_without(point, 1U << grids->x | 1U << grids->y);
        size_t i = 0;
        while (i < grids->groups.count &&
               strcmp(grids->groups.data[i].label.text, label.text) != 0) {
            i++;
        }
        if (i == grids->groups.count) {
            TRY(ARRAY_PUSH(&grids->groups, (Group){.label = label}));
        }
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers
        TRY(ARRAY_PUSH(&grids->groups.data[i].points, point));
        fits = grids->groups.count <= most;
    }
    ARRAY_FOR_EACH(group, &grids->groups) {
        fits = fits && is_whole(group, grids->x, grids->y);
    }
    if (!fits) {
        grids_free(grids);
    }
    return STATUS_OK;
}

Status grids_init(Grids *grids, const Results *results, size_t most) {
    *grids = (Grids){0};
    for (Axis x = 0; x < AXIS_COUNT; x++) {
        for (Axis y = x + 1; y < AXIS_COUNT; y++) {
            Grids tried = {.x = x, .y = y};
            Status status = try_axes(&tried, results, most);
            if (status == STATUS_OK && tried.groups.count > 0) {
                most = tried.groups.count - 1;
                grids_free(grids);
                *grids = tried;
            } else {
                grids_free(&tried);
            }
            TRY(status);
        }
    }
    for (size_t i = 0; i < grids->groups.count; i++) {
        TRY(group_list_series(&grids->groups.data[i], results));
    }
    return STATUS_OK;
}

void grids_free(Grids *grids) {
    ARRAY_FOR_EACH(group, &grids->groups) {
        free(group->points.data);
        free(group->series.data);
    }
    free(grids->groups.data);
    *grids = (Grids){0};
}
