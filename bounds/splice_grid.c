#include "bounds/splice_grid.h"

#include "bounds/free_places.h"
#include "model/base/elementary.h"

/* A first grid spans this many longest deletions, and more as they overlap. */
#define DELETIONS_SPANNED 6.0

/* A cell of several places may expect this many splices at most. */
#define MOST_SPLICES_IN_A_CELL 0.5

/* The tail of the symbols' lengths is summed in steps of one part in this many. */
enum { TAIL_GROWTH = 32 };

static uint64_t cell_width(uint64_t span, size_t most_cells) {
    return (span + most_cells - 1) / most_cells;
}

uint64_t splice_grid_first_span(const Source *source) {
    const Edits *edits = source->edits;
    uint64_t places = source->law.longest / edits->align;
    double overlap =
        elementary_exp(fmin(edits->splice * edits->cut.mean, elementary_log(UINT32_MAX)));
    double wanted = 1 + DELETIONS_SPANNED * overlap * edits->cut.longest / edits->align;
    return (uint64_t)fmin(wanted, (double)places);
}

bool splice_grid_fits(const Source *source, uint64_t span, size_t most_cells) {
    uint64_t width = cell_width(span, most_cells);
    return width == 1 || source->edits->splice_chance * (double)width <= MOST_SPLICES_IN_A_CELL;
}

static void tabulate_free(SpliceGrid *grid) {
    const Edits *edits = grid->source->edits;
    FreeWalk walk = free_walk_start(grid->source);
    LawTail cuts = {.law = &edits->cut};
    for (size_t k = 0; k <= grid->cells; k++) {
        grid->free[k] = free_walk_to(&walk, k * grid->width);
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

/* At least the expected free places with more room than the cells cover. */
static double places_beyond(const SpliceGrid *grid) {
    const Source *source = grid->source;
    LawTail lengths = {.law = &source->law};
    uint64_t align = source->edits->align, span = grid->cells * grid->width;
    double places = 0;
    for (uint64_t t = 0; (span + t) * align < source->law.longest;) {
        uint64_t step = 1 + t / TAIL_GROWTH;
        places += (double)step * grid->free[min_u64(t / grid->width, grid->cells)] *
                  law_tail_above(&lengths, (span + t) * align);
        t += step;
    }
    return places;
}

/* All runs less those with less room, or else the sum of those with more. */
static void tabulate_roomy(SpliceGrid *grid) {
    double count = grid->q * grid->free_places;
    Bracket *roomy = grid->roomy, more = {0, grid->q * places_beyond(grid)};
    roomy[0] = (Bracket){count, count};
    for (size_t k = 0; k < grid->cells; k++) {
        roomy[k + 1] = (Bracket){roomy[k].lower - grid->starts[k].upper,
                                 fmax(roomy[k].upper - grid->starts[k].lower, 0)};
    }
    for (size_t k = grid->cells; k > 0; k--) {
        roomy[k] = bracket_common(roomy[k], more);
        more.lower += grid->starts[k - 1].lower;
        more.upper += grid->starts[k - 1].upper;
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
    if (grid->free == NULL || grid->lasting == NULL || grid->longer == NULL ||
        grid->starts == NULL || grid->roomy == NULL) {
        return STATUS_NO_MEMORY;
    }
    tabulate_free(grid);
    tabulate_longer(grid);
    tabulate_starts(grid);
    tabulate_roomy(grid);
    return STATUS_OK;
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
