#include "bounds/splice_grid.h"

#include "bounds/free_places.h"
#include "model/base/elementary.h"

/* A first grid spans this many longest deletions, and more as they overlap. */
#define DELETIONS_SPANNED 12.0

/* A cell of several places may expect this many splices at most. */
#define MOST_SPLICES_IN_A_CELL 0.5

static uint64_t cell_width(uint64_t span, size_t most_cells) {
    return (span + most_cells - 1) / most_cells;
}

uint64_t splice_grid_first_span(const Source *source) {
    const Edits *edits = source->edits;
    uint64_t places = source->law.longest / edits->align;
    double reached =
        edits->cut.mean > 0 ? -edits->splice_scale * edits->cut.mean / edits->align : 0;
    double overlap = elementary_exp(fmin(reached, elementary_log(UINT32_MAX)));
    double wanted = 1 + DELETIONS_SPANNED * overlap * edits->cut.longest / edits->align;
    return (uint64_t)fmin(wanted, (double)places);
}

bool splice_grid_fits(const Source *source, uint64_t span, size_t most_cells) {
    uint64_t width = cell_width(span, most_cells);
    return width == 1 || source->edits->splice_chance * (double)width <= MOST_SPLICES_IN_A_CELL;
}

/* `summed` gets the sum of u before each point. */
static void tabulate_free(SpliceGrid *grid, double *summed) {
    const Edits *edits = grid->source->edits;
    FreeWalk walk = free_walk_start(grid->source);
    LawTail cuts = {.law = &edits->cut};
    for (size_t k = 0; k <= grid->cells; k++) {
        grid->free[k] = free_walk_to(&walk, k * grid->width);
        summed[k] = free_walk_sum(&walk, k * grid->width);
        grid->lasting[k] = grid->free[k] * law_tail_above(&cuts, k * grid->width * edits->align);
    }
    grid->free_places = free_walk_finish(&walk);
    grid->least_free = walk.free;
}

/* The renewal equation, with F between its values at the ends of each cell. In a wide first cell
 * the lower of those is the unknown itself. */
static void tabulate_longer(SpliceGrid *grid) {
    for (size_t k = 0; k <= grid->cells; k++) {
        Bracket longer = {grid->lasting[k], grid->lasting[k]};
        for (size_t m = 0; m < k && grid->lasting[m] > 0; m++) {
            double weight = grid->free[m] - grid->free[m + 1];
            longer.upper += weight * grid->longer[k - m - 1].upper;
            if (m >= grid->spread) {
                longer.lower += weight * grid->longer[k - m - 1 + grid->spread].lower;
            }
        }
        longer.lower /= k > 0 && grid->spread > 0 ? grid->free[1] : 1;
        grid->longer[k] = longer;
    }
}

static void tabulate_starts(SpliceGrid *grid) {
    const Source *source = grid->source;
    LawTail lengths = {.law = &source->law};
    size_t cells = grid->cells, spread = grid->spread, last = 2 * cells + 1;
    double above = 1;
    for (size_t j = 0; j <= last; j++) { /* the cell of the symbol's length */
        double next = j < last ? law_tail_above(&lengths, (splice_grid_point(grid, j + 1) - 1) *
                                                              source->edits->align)
                               : 0;
        double splices = (above - next) * grid->q * (double)grid->width;
        above = next;
        for (size_t k = 0; splices > 0 && k < cells && k <= j; k++) {
            size_t earliest = j - k - min_u64(spread, j - k);
            grid->starts[k].upper += splices * grid->free[min_u64(earliest, cells)];
            if (j - k >= spread) {
                size_t latest = j - k + spread;
                grid->starts[k].lower +=
                    splices * (latest <= cells ? grid->free[latest] : grid->least_free);
            }
        }
    }
}

/* The sum of q u(t) P(P > t + k w), cell by cell as far as the grid goes, or else all runs less
 * those with less room. `existing` is space for the mean of P(P > t) in twice as many cells. */
static void tabulate_roomy(SpliceGrid *grid, const double *summed, double *existing) {
    const Law *law = &grid->source->law;
    uint32_t align = grid->source->edits->align;
    uint64_t cell = grid->width * align;
    size_t cells = grid->cells;
    double w = (double)grid->width, q = grid->q, count = splice_grid_runs(grid);
    LawTail lengths = {.law = law};
    for (size_t j = 0; j < 2 * cells; j++) {
        existing[j] = law_tail_sum(&lengths, j * cell, (j + 1) * cell, align) / w;
    }
    double beyond = law_tail_sum(&lengths, 2 * cells * cell, law->longest, align);
    for (size_t k = cells + 1; k-- > 0;) {
        double within = 0,
               uneven = (double)grid->spread * q * w * w / 4 * existing[k > 0 ? k - 1 : 0];
        for (size_t m = 0; m < cells; m++) {
            within += (summed[m + 1] - summed[m]) * existing[m + k];
        }
        grid->roomy[k] = (Bracket){q * (within + beyond * grid->least_free),
                                   q * (within + beyond * grid->free[cells] + uneven)};
        beyond += w * existing[cells + k - 1];
    }
    grid->roomy[0] = (Bracket){count, count};
    for (size_t k = 0; k < cells; k++) {
        Bracket rest = {grid->roomy[k].lower - grid->starts[k].upper,
                        fmax(grid->roomy[k].upper - grid->starts[k].lower, 0)};
        grid->roomy[k + 1] = bracket_common(grid->roomy[k + 1], rest);
    }
}

Status splice_grid_init(SpliceGrid *grid, const Source *source, uint64_t span, size_t most_cells) {
    uint64_t width = cell_width(span, most_cells);
    size_t cells = (span + width - 1) / width;
    *grid = (SpliceGrid){.source = source,
                         .q = source->edits->splice_chance,
                         .width = width,
                         .cells = cells,
                         .spread = width > 1,
                         .free = array_zeroed(cells + 1, sizeof(double)),
                         .lasting = array_zeroed(cells + 1, sizeof(double)),
                         .longer = array_zeroed(cells + 1, sizeof(Bracket)),
                         .starts = array_zeroed(cells, sizeof(Bracket)),
                         .roomy = array_zeroed(cells + 1, sizeof(Bracket))};
    double *space = array_zeroed(3 * cells + 1, sizeof *space);
    bool allocated = grid->free != NULL && grid->lasting != NULL && grid->longer != NULL &&
                     grid->starts != NULL && grid->roomy != NULL && space != NULL;
    if (allocated) {
        tabulate_free(grid, space);
        tabulate_longer(grid);
        tabulate_starts(grid);
        tabulate_roomy(grid, space, space + cells + 1);
    }
    free(space);
    return allocated ? STATUS_OK : STATUS_NO_MEMORY;
}

void splice_grid_free(SpliceGrid *grid) {
    free(grid->free);
    free(grid->lasting);
    free(grid->longer);
    free(grid->starts);
    free(grid->roomy);
}

uint64_t splice_grid_next_span(const SpliceGrid *grid, double allowed) {
    size_t k = grid->cells;
    while (k > 1 && grid->roomy[k - 1].upper * grid->longer[k - 2].upper <= allowed) {
        k--;
    }
    return k * grid->width;
}
