/* Results whose points are every pair of the values of two parameters. */
#ifndef SIM_RESULTS_GRID_H
#define SIM_RESULTS_GRID_H

#include "sim/results/series.h"

typedef struct {
    Axis x, y;
    /* Each is a whole grid of at least 2 by 2 points, in no order, that agree in all else. */
    ARRAY(Group) groups;
} Grids;

/* Takes the two axes that give the fewest grids. There are none unless at most `most` of them hold
 * all the points that are on those axes. Call grids_free whatever the status. */
Status grids_init(Grids *grids, const Results *results, size_t most);
void grids_free(Grids *grids);

#endif
