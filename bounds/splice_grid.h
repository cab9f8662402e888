/* What falls with the length of a run, at evenly spaced lengths (docs/splices.md, "The lengths of
 * the runs"). Lengths are in places, and runs include those that neither insert nor delete. */
#ifndef BOUNDS_SPLICE_GRID_H
#define BOUNDS_SPLICE_GRID_H

#include "bounds/entropy.h"
#include "model/source.h"

/* Point k is t_k = 1 + k * width, for k = 0..cells, and cell k lies between it and the next. */
typedef struct {
    const Source *source;
    double q;
    uint64_t width;
    size_t cells;
    size_t spread;      /* 1 if a cell holds several places, and otherwise 0 */
    double free_places; /* expected in a block */

    double least_free; /* u at the end of the longest symbol */
    double *free;      /* u(t_k - 1) */
    double *lasting;   /* b(t_k) */
    Bracket *longer;   /* F(t_k) */
    Bracket *starts;   /* `width` times the expected runs with any one room in cell k */
    Bracket *roomy;    /* the expected runs with a room of t_k or more */
} SpliceGrid;

/* The places that a first grid should cover. The source has splices. */
uint64_t splice_grid_first_span(const Source *source);

/* False if the splices are too dense for so few cells. */
bool splice_grid_fits(const Source *source, uint64_t span, size_t most_cells);

/* The cells fit. The grid borrows the source. Free it also after a failure. */
Status splice_grid_init(SpliceGrid *grid, const Source *source, uint64_t span, size_t most_cells);
void splice_grid_free(SpliceGrid *grid);

/* The expected runs of a block. */
static inline double splice_grid_runs(const SpliceGrid *grid) {
    return grid->q * grid->free_places;
}

static inline uint64_t splice_grid_point(const SpliceGrid *grid, size_t k) {
    return 1 + k * grid->width;
}

/* The places that a finer grid should cover, if a block may expect this many runs to be longer. */
uint64_t splice_grid_next_span(const SpliceGrid *grid, double allowed);

#endif
