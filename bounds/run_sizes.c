#include "bounds/run_sizes.h"

#include <math.h>
#include <string.h>

/* Fewer runs than this count as none, so that no product of chances underflows. */
#define NEGLIGIBLE_RUNS 1e-60

Status run_sizes_init(RunSizes *sizes, const SpliceGrid *grid) {
    *sizes = (RunSizes){.grid = grid};
    TRY(splice_counts_init(&sizes->counts, grid));
    return inserted_sums_init(&sizes->sums, grid->source->edits, sizes->counts.rows);
}

void run_sizes_free(RunSizes *sizes) {
    splice_counts_free(&sizes->counts);
    inserted_sums_free(&sizes->sums);
}

/* The runs with n splices that insert, and any one length in cell k. */
static Bracket runs_in_cell(const RunSizes *sizes, bool complete, size_t k, size_t n,
                            Bracket drawn) {
    const SpliceGrid *grid = sizes->grid;
    if (k >= grid->cells) {
        return (Bracket){0, 0};
    }
    const CellCounts *lower = &sizes->counts.lower[k], *upper = &sizes->counts.upper[k];
    if (!complete) {
        return (Bracket){grid->starts[k].lower / (double)grid->width * lower->cut_off.of[n],
                         grid->starts[k].upper / (double)grid->width * upper->cut_off.of[n]};
    }
    return (Bracket){grid->roomy[k + grid->spread].lower *
                         (drawn.lower * lower->first.of[n] + lower->later.of[n]),
                     grid->roomy[k].upper *
                         (drawn.upper * upper->first.of[n] + upper->later.of[n])};
}

/* The same for each length first..last. A run that deletes nothing is complete, and has one splice.
 */
static Bracket runs_between(const RunSizes *sizes, bool complete, int64_t first, int64_t last,
                            size_t n, Bracket drawn) {
    const SpliceGrid *grid = sizes->grid;
    Bracket runs = {INFINITY, 0};
    if (first <= 0) {
        double none = law_probability(&grid->source->edits->insert, 0);
        double uncut = complete && n <= 1 ? splice_grid_runs(grid) * (n == 0 ? none : 1 - none) : 0;
        runs = (Bracket){first == 0 ? uncut * drawn.lower : 0, last >= 0 ? uncut * drawn.upper : 0};
    }
    if (last > 0) {
        uint64_t from = (uint64_t)(first > 0 ? first : 1) - !complete;
        for (size_t k = from / grid->width; k <= ((uint64_t)last - !complete) / grid->width; k++) {
            Bracket cell = runs_in_cell(sizes, complete, k, n, drawn);
            runs = (Bracket){fmin(runs.lower, cell.lower), fmax(runs.upper, cell.upper)};
        }
    }
    return (Bracket){fmin(fmax(runs.lower, 0), runs.upper), runs.upper};
}

void run_sizes_row(const RunSizes *sizes, SizeRow *row, bool complete, int64_t first, int64_t last,
                   Bracket drawn) {
    const InsertedSums *sums = &sizes->sums;
    double *restrict middles = row->middle, *restrict radii = row->radius;
    memset(middles, 0, sums->count * sizeof *middles);
    memset(radii, 0, sums->count * sizeof *radii);
    *row = (SizeRow){middles, radii, 0, 0, 0};
    for (size_t n = 0; n < sizes->counts.rows; n++) {
        Bracket runs = runs_between(sizes, complete, first, last, n, drawn);
        if (runs.upper > NEGLIGIBLE_RUNS) {
            double middle = (runs.upper + runs.lower) / 2, radius = (runs.upper - runs.lower) / 2;
            const double *chances = &sums->chances[n * sums->count];
            for (size_t j = 0; j < sums->count; j++) {
                middles[j] += middle * chances[j];
                radii[j] += radius * chances[j];
            }
            row->curvature += radius * radius / middle;
            row->left_out += runs.upper * sums->missing[n];
        }
    }
    for (size_t j = 0; j < sums->count; j++) {
        row->total += middles[j];
    }
}

double run_sizes_left_out(const RunSizes *sizes) {
    const SpliceGrid *grid = sizes->grid;
    return sizes->counts.dense_runs +
           grid->roomy[grid->cells].upper * grid->longer[grid->cells - 1].upper;
}
