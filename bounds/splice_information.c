#include "bounds/splice_information.h"

#include "bounds/law_part.h"
#include "bounds/splice_doubt.h"
#include "bounds/splice_insertions.h"
#include "bounds/splice_runs.h"
#include "model/base/elementary.h"

#include <math.h>

/* The cells of the grid are doubled between these two. */
enum { FEWEST_CELLS = 512, MOST_CELLS = 32768 };

/* A term is narrow enough at this share of a block's entropy, or of what the doubt leaves open. */
#define NARROW_SHARE 7e-4
#define SHARE_OF_DOUBT 0.15

/* The finest grid takes seconds, and is for terms that are this many times too wide. */
#define FAR_TOO_WIDE 2.0

/* A run that is longer than the grid leaves up to half this many bits open. */
#define BITS_A_LONG_RUN 100.0

/* The insertions are followed while that leaves no more than a share of the last width. The
 * multiplications that it may take grow with how much too wide they are, up to ten seconds or so.
 */
#define USUAL_WORK 1e9
#define MOST_WORK 4e10
#define WORTHWHILE_GAIN 0.9

/* Symbols are taken in groups by length. The first ends at this many times the mean, and each next
 * one at so many times the last. */
enum { FIRST_GROUP = 2, GROUP_GROWTH = 3 };

/* So many of the later groups together may leave as much open as the first. */
enum { TAIL_GROUPS = 4 };

/* What the grids so far say, for one block. Null runs count too. */
typedef struct {
    const Source *source;
    Sliding sliding;
    double free_places;
    double free_at_end; /* as in ActiveRuns */
    RunLengths lengths;
    InsertionEntropy inserted;
    Bracket omega;
    double followed_width; /* of the last grid's own bracket on omega */
    bool following;
} Runs;

static double width(Bracket bracket) {
    return bracket.upper - bracket.lower;
}

static double run_count(const Runs *runs) {
    return runs->source->edits->splice_chance * runs->free_places;
}

static double most_kappa(const Runs *runs) {
    const Sliding *sliding = &runs->sliding;
    return fmin(sliding->active * runs->free_places * sliding->entropy, runs->inserted.alone);
}

/* Sets what is known of the information, and returns the width that the doubt leaves. */
static double assess(SpliceInformation *information, const Runs *runs) {
    const Sliding *sliding = &runs->sliding;
    double kappa = most_kappa(runs), nulls = run_count(runs) * sliding->null;
    double which_null = run_count(runs) * binary_entropy(sliding->null);
    double inserted =
        fmin(runs->inserted.given_deleted, runs->omega.upper + kappa / (1 - sliding->beyond_reach));
    Bracket complete = runs->lengths.complete, deleted = runs->lengths.entropy;
    ActiveRuns active = {
        .source = runs->source,
        .sliding = sliding,
        .free_places = runs->free_places,
        .free_at_end = runs->free_at_end,
        .count = sliding->active * runs->free_places,
        .complete = {fmax(complete.lower - nulls, 0), fmax(complete.upper - nulls, 0)},
        .sizes = fmax(deleted.upper + inserted - which_null, 0),
        .most_kappa = kappa};
    Bracket doubt = splice_doubt(&active);
    double starts = runs->free_places * binary_entropy(sliding->active);
    information->runs = fmin(starts + active.sizes, information->drawn);
    information->shown = bracket_common(
        (Bracket){0, information->runs},
        (Bracket){starts - which_null + deleted.lower + runs->omega.lower - doubt.upper,
                  starts - which_null + deleted.upper + runs->omega.upper - doubt.lower});
    return width(doubt);
}

static void add_lengths(Runs *runs, const SpliceGrid *grid) {
    RunLengths lengths = splice_run_lengths(grid);
    uint32_t align = runs->source->edits->align;
    uint64_t shortest = runs->source->law.shortest / align;
    uint64_t before_end = shortest - min_u64(SPLICE_END_BITS / align + 1, shortest);
    runs->free_places = grid->free_places;
    runs->free_at_end = grid->free[min_u64(before_end / grid->width, grid->cells)];
    runs->lengths = (RunLengths){bracket_common(runs->lengths.complete, lengths.complete),
                                 bracket_common(runs->lengths.entropy, lengths.entropy)};
    runs->inserted = splice_insertions_entropy(grid);
    double firsts = run_count(runs) * runs->source->edits->insert.entropy;
    double kappa = most_kappa(runs) / (1 - runs->sliding.beyond_reach);
    runs->omega =
        bracket_common(runs->omega, (Bracket){firsts - kappa, runs->inserted.given_deleted});
}

static Status add_insertions(Runs *runs, const SpliceGrid *grid, double narrow) {
    Bracket omega;
    double excess = width(runs->omega) / narrow;
    InsertionEffort effort = {.guess = (runs->omega.lower + runs->omega.upper) / 2,
                              .slack = narrow / 2,
                              .most_work = fmin(USUAL_WORK * excess * excess, MOST_WORK)};
    TRY(splice_insertions_shown(&omega, grid, &runs->sliding, effort));
    runs->omega = bracket_common(runs->omega, omega);
    runs->following = width(omega) < WORTHWHILE_GAIN * runs->followed_width;
    runs->followed_width = width(omega);
    return STATUS_OK;
}

/* Narrows the information by one grid. Sets `*span` for the next, or to 0 if none is needed. */
static Status add_grid(SpliceInformation *information, Runs *runs, uint64_t *span, size_t cells,
                       double rest) {
    SpliceGrid grid;
    Status status = STATUS_OK;
    TRY_OUT(splice_grid_init(&grid, runs->source, *span, cells));
    add_lengths(runs, &grid);
    double open = assess(information, runs);
    double narrow = fmax(NARROW_SHARE * (rest + information->shown.upper), SHARE_OF_DOUBT * open);
    if (runs->following && width(runs->omega) > narrow) {
        TRY_OUT(add_insertions(runs, &grid, narrow));
        assess(information, runs);
    }
    double widest = fmax(width(runs->lengths.entropy), runs->following ? width(runs->omega) : 0);
    bool wide = widest > (2 * cells < MOST_CELLS ? 1 : FAR_TOO_WIDE) * narrow;
    *span = wide && grid.spread > 0 ? splice_grid_next_span(&grid, narrow / BITS_A_LONG_RUN) : 0;
out:
    splice_grid_free(&grid);
    return status;
}

static Status refine_grids(SpliceInformation *information, const Source *source, double rest) {
    const Edits *edits = source->edits;
    double q = edits->splice_chance, sizes = edits->insert.entropy + edits->cut.entropy;
    double drawn = source->law.mean / edits->align * (binary_entropy(q) + q * sizes);
    Runs runs = {.source = source,
                 .sliding = sliding_make(edits),
                 .lengths = {{0, INFINITY}, {0, INFINITY}},
                 .omega = {-INFINITY, INFINITY},
                 .followed_width = INFINITY,
                 .following = true};
    double most = runs.sliding.active > 0 ? drawn : 0;
    *information = (SpliceInformation){drawn, most, {0, most}};
    uint64_t span = most > 0 ? splice_grid_first_span(source) : 0;
    for (size_t cells = FEWEST_CELLS; cells <= MOST_CELLS && span > 0; cells *= 2) {
        if (splice_grid_fits(source, span, cells)) {
            TRY(add_grid(information, &runs, &span, cells, rest));
        }
    }
    return STATUS_OK;
}

/* Adds the symbols with a length above `from` and up to `to`. The rarer they are, the wider their
 * own bracket may be. */
static Status add_group(SpliceInformation *sum, const Source *source, uint64_t from, uint64_t to,
                        double rest) {
    Source group = {.A = source->A, .B = source->B, .align = source->align, .edits = source->edits};
    double chance = 0;
    TRY(law_part_init(&group.law, &chance, &source->law, from, to, source->edits->align));
    if (chance <= 0) {
        return STATUS_OK;
    }
    SpliceInformation part;
    Status status = refine_grids(
        &part, &group, from > 0 ? (rest + sum->shown.lower) / chance / TAIL_GROUPS : rest);
    law_free(&group.law);
    sum->drawn += chance * part.drawn;
    sum->runs += chance * part.runs;
    sum->shown.lower += chance * part.shown.lower;
    sum->shown.upper += chance * part.shown.upper;
    return status;
}

/* One grid for all lengths would be coarse wherever a few long symbols have long runs. */
Status splice_information_init(SpliceInformation *information, const Source *source, double rest) {
    uint64_t align = source->edits->align;
    uint64_t from = 0, to = (uint64_t)(FIRST_GROUP * source->law.mean / (double)align) * align;
    if (splice_grid_first_span(source) * align <= to) {
        return refine_grids(information, source, rest);
    }
    *information = (SpliceInformation){0};
    for (; from < source->law.longest; from = to, to *= GROUP_GROWTH) {
        TRY(add_group(information, source, from, to, rest));
    }
    return STATUS_OK;
}
