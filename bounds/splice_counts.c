/* Chances by the number of splices that insert are polynomials. A deletion is of class i if it has
 * i * width places or up to width - 1 more, and a splice in cell k then has the reach k + i. */
#include "bounds/splice_counts.h"

#include "bounds/law_tail.h"
#include "model/base/elementary.h"

#include <math.h>
#include <string.h>

/* Rows are kept for all but this share of the runs, and for this many standard deviations. */
#define RARE_RUNS 1e-8
#define DEVIATIONS 5.0

/* The tables go on for this many cells after the grid's last. */
enum { FEWEST_ROWS = 8, SPARE_CELLS = 8, NARROWEST_BAND = 3 };

/* A polynomial of degree 2 at most. */
typedef struct {
    double none, one, two;
} Factor;

/* How the cells are rounded, so that the events can only shrink or only grow. */
typedef struct {
    int margin;      /* a run counts as going on in cell k if its reach is k + margin or more */
    int lag;         /* before the splice that ends a run in cell k, the reach is k - lag at most */
    int shift;       /* the i-th cell from a run's end has deletions of class i + shift at most */
    int top, bottom; /* the classes of the cells that are left at the end */
} Rounding;

static const Rounding down = {1, 2, -1, 0, -1}, exact = {0, 2, 0, 0, 0}, up = {-1, 0, 3, 2, 0};

static const CountChances nothing;

typedef struct {
    const SpliceGrid *grid;
    size_t rows;
    int64_t band, classes;
    double *within;     /* by class + 1: the chance of that class or less; 1 at the end */
    double uncut;       /* P(D = 0) */
    Factor *cells;      /* by class + 1: a cell with no deletion above that class */
    CountChances *edge; /* by cell: the runs that go on in it with the least reach that does */
    CountChances *ended, *going; /* and those that end in it, and all that go on in it */
} Counter;

static size_t rows_for(const SpliceGrid *grid) {
    const Edits *edits = grid->source->edits;
    uint32_t longest = edits->cut.longest / edits->align;
    double mean =
        grid->q * (1 - law_probability(&edits->insert, 0)) * (double)(grid->cells * grid->width);
    double joined = longest > 0 ? chance_of_any(grid->q, longest) : 0;
    double rows = mean + DEVIATIONS * sqrt(mean);
    if (joined > 0 && joined < 1) {
        rows = fmin(rows, elementary_log(RARE_RUNS) / elementary_log(joined));
    }
    return (size_t)fmin(joined > 0 ? rows + FEWEST_ROWS : FEWEST_ROWS, SPLICE_COUNTS_MOST_ROWS);
}

/* No deletion is of a higher class. */
static int64_t band_for(const SpliceGrid *grid) {
    const Edits *edits = grid->source->edits;
    return (int64_t)max_u64(edits->cut.longest / edits->align / grid->width, NARROWEST_BAND);
}

double splice_counts_work(const SpliceGrid *grid) {
    double cells = (double)grid->cells, band = fmin((double)band_for(grid), cells);
    return band * (cells - band / 2) * (double)(rows_for(grid) * (1 + grid->spread)) * 8;
}

/* `from` times `factor`, plus `scale` times the difference of the last two. `to` is none of them.
 */
static void combine(CountChances *restrict to, size_t rows, const CountChances *from, Factor factor,
                    double scale, const CountChances *plus, const CountChances *minus) {
    const double *in = from->of;
    to->of[0] = factor.none * in[0] + scale * (plus->of[0] - minus->of[0]);
    to->of[1] = factor.none * in[1] + factor.one * in[0] + scale * (plus->of[1] - minus->of[1]);
    for (size_t n = 2; n < rows; n++) {
        to->of[n] = factor.none * in[n] + factor.one * in[n - 1] + factor.two * in[n - 2] +
                    scale * (plus->of[n] - minus->of[n]);
    }
    to->of[rows - 1] += (factor.one + factor.two) * in[rows - 1] + factor.two * in[rows - 2];
}

static CountChances times(const Counter *counter, CountChances chances, Factor factor) {
    CountChances product = nothing;
    combine(&product, counter->rows, &chances, factor, 0, &nothing, &nothing);
    return product;
}

/* (1 - q)^places. Only wide cells, where q is below 1, need a negative power. */
static double no_splice(const SpliceGrid *grid, double places) {
    return grid->spread > 0 ? elementary_exp(places * grid->source->edits->splice_scale)
                            : 1 - grid->q * places;
}

/* From a polynomial for all splices to one for those that insert. */
static Factor inserting(const Counter *counter, Factor all) {
    double no = law_probability(&counter->grid->source->edits->insert, 0), yes = 1 - no;
    return (Factor){all.none + (all.one + all.two * no) * no, (all.one + 2 * all.two * no) * yes,
                    all.two * yes * yes};
}

static size_t class_index(const Counter *counter, int64_t class) {
    return (size_t)(class < counter->classes ? class + 1 : counter->classes);
}

static double within(const Counter *counter, int64_t class) {
    return counter->within[class_index(counter, class)];
}

static Factor cell_within(const Counter *counter, int64_t class) {
    return counter->cells[class_index(counter, class)];
}

/* The chance of a deletion of this class that is not 0. */
static double extending(const Counter *counter, int64_t class) {
    return within(counter, class) - (class > 0 ? within(counter, class - 1) : counter->uncut);
}

static void tabulate_classes(Counter *counter) {
    const SpliceGrid *grid = counter->grid;
    const Edits *edits = grid->source->edits;
    LawTail cuts = {.law = &edits->cut};
    double w = (double)grid->width;
    for (uint64_t i = 0; i <= (uint64_t)counter->classes; i++) {
        double chance = i == (uint64_t)counter->classes;
        if (i > 0 && i < (uint64_t)counter->classes) {
            chance = 1 - law_tail_above(&cuts, (i * grid->width - 1) * edits->align);
        }
        double splice = grid->q * chance;
        counter->within[i] = chance;
        Factor all = {no_splice(grid, w), w * splice * no_splice(grid, w - 1),
                      w * (w - 1) / 2 * splice * splice * no_splice(grid, w - 2)};
        counter->cells[i] = inserting(counter, all);
    }
}

/* Follows the runs whose reach is x at most, without the factor of their first splice, up to the
 * last cell in which they go on, and notes what is known there. Returns those that a further splice
 * takes to an end in cell x + lag, but for that splice's own factor. Before the band, the limit on
 * the reach rules out no run. */
static CountChances follow_reach(Counter *counter, Rounding rounding, int64_t x) {
    int64_t end = x + rounding.lag, last = x - rounding.margin;
    int64_t first = end > counter->band ? end - counter->band - 1 : 0;
    CountChances buffers[4] = {counter->going[first]};
    CountChances *runs = &buffers[0], *next_runs = &buffers[1];
    CountChances *sum = &buffers[2], *next_sum = &buffers[3];
    if (first == 0) {
        runs->of[0] = within(counter, x + 1) - within(counter, rounding.margin);
    }
    if (first == 0 && rounding.margin < 0 && end >= 0) { /* it may come before cell 0 is over */
        sum->of[0] = extending(counter, end) * runs->of[0] / cell_within(counter, -1).none;
    }
    for (int64_t k = first;; k++) {
        int64_t class = end - k - 1;
        if (k == last) {
            counter->edge[k] = *runs;
        }
        if (class >= 0) {
            combine(next_sum, counter->rows, sum, cell_within(counter, class + rounding.shift),
                    extending(counter, class), runs,
                    rounding.margin > 0 ? &counter->edge[k] : &nothing);
            CountChances *spare = sum;
            sum = next_sum;
            next_sum = spare;
        }
        if (k == last) {
            break;
        }
        combine(next_runs, counter->rows, runs, cell_within(counter, x - k), 1, &nothing,
                &counter->ended[k]);
        CountChances *spare = runs;
        runs = next_runs;
        next_runs = spare;
    }
    counter->ended[last] = times(counter, *runs, cell_within(counter, rounding.margin));
    combine(&counter->going[last + 1], counter->rows, &counter->going[last],
            cell_within(counter, INT64_MAX), 1, &nothing, &counter->ended[last]);
    for (int class = rounding.top; class >= rounding.bottom; class --) {
        *sum = times(counter, *sum, cell_within(counter, class));
    }
    return *sum;
}

/* Rounding down, the places that are left over have no splice. Rounding up, whole cells stand in
 * for them, and the places that this adds are divided out. */
static void count_cells(Counter *counter, Rounding rounding, CellCounts *cells) {
    const SpliceGrid *grid = counter->grid;
    bool more = rounding.margin < 0;
    double w = (double)grid->width;
    double spare = no_splice(grid, more ? -w : w - 1);
    double last = grid->q * no_splice(grid, more ? -2 * w - 1 : 2 * w - 2);
    Factor first_splice = inserting(counter, (Factor){0, spare, 0});
    Factor both_splices = inserting(counter, (Factor){0, 0, last});
    counter->going[0] = (CountChances){{1 - within(counter, rounding.margin)}};
    for (int64_t x = rounding.margin; x <= (int64_t)grid->cells; x++) {
        CountChances later = follow_reach(counter, rounding, x);
        int64_t k = x + rounding.lag;
        if (k >= 0 && k < (int64_t)grid->cells) {
            cells[k].later = times(counter, later, both_splices);
        }
    }
    CountChances first = {{first_splice.none, first_splice.one}};
    for (size_t k = 0; k < grid->cells; k++) {
        CountChances next =
            times(counter, first, cell_within(counter, (int64_t)k - (rounding.margin > 0)));
        CountChances cut_off = times(counter, counter->going[k], first_splice);
        cells[k].first = more ? next : first;
        cells[k].cut_off =
            more ? times(counter, cut_off, cell_within(counter, INT64_MAX)) : cut_off;
        first = next;
    }
}

Status splice_counts_init(SpliceCounts *counts, const SpliceGrid *grid) {
    const Source *source = grid->source;
    size_t size = grid->cells + SPARE_CELLS;
    double w = (double)grid->width, splices = source->edits->splice * source->law.mean;
    *counts = (SpliceCounts){rows_for(grid), array_zeroed(grid->cells, sizeof(CellCounts)),
                             array_zeroed(grid->cells, sizeof(CellCounts)),
                             splices * (w - 1) * (w - 2) / 2 * grid->q * grid->q};
    Counter counter = {.grid = grid,
                       .rows = counts->rows,
                       .band = band_for(grid),
                       .classes = (int64_t)size - 1,
                       .within = array_zeroed(size, sizeof(double)),
                       .uncut = law_probability(&source->edits->cut, 0),
                       .cells = array_zeroed(size, sizeof(Factor)),
                       .edge = array_zeroed(3 * size, sizeof(CountChances))};
    bool allocated = counts->lower != NULL && counts->upper != NULL && counter.within != NULL &&
                     counter.cells != NULL && counter.edge != NULL;
    if (allocated) {
        counter.ended = counter.edge + size;
        counter.going = counter.ended + size;
        tabulate_classes(&counter);
        count_cells(&counter, grid->spread > 0 ? down : exact, counts->lower);
        if (grid->spread > 0) {
            count_cells(&counter, up, counts->upper);
        } else {
            memcpy(counts->upper, counts->lower, grid->cells * sizeof(CellCounts));
        }
    }
    free(counter.within);
    free(counter.cells);
    free(counter.edge);
    return allocated ? STATUS_OK : STATUS_NO_MEMORY;
}

void splice_counts_free(SpliceCounts *counts) {
    free(counts->lower);
    free(counts->upper);
}
