/* The letters are those of docs/splices.md. A run's length is counted in places, and takes in the
 * kept place at its end: it is d + 1. */
#include "bounds/splice_runs.h"

#include "bounds/interleaving.h"
#include "bounds/law_tail.h"
#include "model/base/sum.h"

#include <float.h>

/* With ten splices a block, this many cells leave some hundredths of a bit open for each run. */
enum { MOST_CELLS = 2048 };

/* The grid spans this many longest deletions, and more as they overlap; few runs are longer. */
#define DELETIONS_SPANNED 6.0

/* A cell of several places may expect this many splices at most. */
#define MOST_SPLICES_IN_A_CELL 0.5

/* So many terms add up without compensation to 13 digits. */
enum { LONGEST_PLAIN_SUM = 512 };

/* u(t), for a t that never falls. */
typedef struct {
    const Edits *edits;
    LawTail cuts, lengths;
    uint64_t place;
    double free;
    Sum free_places, places; /* expected, among those passed */
} Walk;

static Walk walk_start(const Source *source) {
    return (Walk){.edits = source->edits,
                  .cuts = {.law = &source->edits->cut},
                  .lengths = {.law = &source->law},
                  .free = 1};
}

/* Passes the next places, up to `limit` at most, over which the tails of both laws are straight. */
static void walk_straight(Walk *walk, uint64_t limit) {
    uint32_t align = walk->edits->align;
    uint64_t from = walk->place * align,
             to = min_u64(limit, walk->place + LONGEST_PLAIN_SUM) * align;
    to = law_tail_level_until(&walk->cuts, from, to, align);
    to = law_tail_level_until(&walk->lengths, from, to, align);
    uint64_t count = (to - from) / align;
    double exists = law_tail_above(&walk->lengths, from),
           longer = law_tail_above(&walk->cuts, from);
    double exists_step = (exists - law_tail_above(&walk->lengths, to)) / (double)count;
    double longer_step = (longer - law_tail_above(&walk->cuts, to)) / (double)count;
    double q = walk->edits->splice_chance, free = walk->free, free_places = 0;
    for (int i = 0; i < (int)count; i++) {
        free_places += (exists - i * exists_step) * free;
        free *= 1 - q * (longer - i * longer_step);
    }
    sum_add(&walk->places, (double)count * (exists - (double)(count - 1) * exists_step / 2));
    sum_add(&walk->free_places, free_places);
    walk->free = free > DBL_MIN ? free : 0;
    walk->place += count;
}

static double walk_to(Walk *walk, uint64_t place) {
    place = min_u64(place, walk->edits->cut.longest / walk->edits->align);
    while (walk->place < place) {
        walk_straight(walk, place);
    }
    return walk->free;
}

/* Point k is t_k = 1 + k * width, for k = 0..cells, and cell k lies between it and the next. */
typedef struct {
    const Source *source;
    double q;
    uint64_t width;
    size_t cells;
    size_t spread; /* 1 if a cell holds several places, and otherwise 0 */
    bool spans_symbol;
    double free_places;
    double free[MOST_CELLS + 1];    /* u(t_k - 1) */
    double lasting[MOST_CELLS + 1]; /* b(t_k) */
    Bracket longer[MOST_CELLS + 1]; /* F(t_k) */
    Bracket starts[MOST_CELLS];     /* runs with a room of t_k to t_(k+1) - 1 */
} Grid;

static uint64_t point(const Grid *grid, size_t k) {
    return 1 + k * grid->width;
}

static void tabulate_free(Grid *grid) {
    const Edits *edits = grid->source->edits;
    Walk walk = walk_start(grid->source);
    LawTail cuts = {.law = &edits->cut};
    for (size_t k = 0; k <= grid->cells; k++) {
        grid->free[k] = walk_to(&walk, point(grid, k) - 1);
        grid->lasting[k] =
            grid->free[k] * law_tail_above(&cuts, (point(grid, k) - 1) * edits->align);
    }
    double later = fmax(grid->source->law.mean / edits->align - sum_value(&walk.places), 0);
    grid->free_places = sum_value(&walk.free_places) + later * walk.free;
}

/* The renewal equation, with F between its values at the ends of each cell. In a wide first cell
 * the lower of those is the unknown itself. */
static void tabulate_longer(Grid *grid) {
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

static void tabulate_starts(Grid *grid) {
    const Source *source = grid->source;
    LawTail lengths = {.law = &source->law};
    size_t cells = grid->cells, spread = grid->spread, last = 2 * cells + 1;
    double above = 1;
    for (size_t j = 0; j <= last; j++) { /* the cell of the symbol's length */
        double next =
            j < last ? law_tail_above(&lengths, (point(grid, j + 1) - 1) * source->edits->align)
                     : 0;
        double splices = (above - next) * grid->q * (double)grid->width;
        above = next;
        for (size_t k = 0; splices > 0 && k < cells && k <= j; k++) {
            size_t earliest = j - k - min_u64(spread, j - k);
            grid->starts[k].upper += splices * grid->free[min_u64(earliest, cells)];
            if (j - k >= spread) {
                grid->starts[k].lower += splices * grid->free[min_u64(j - k + spread, cells)];
            }
        }
    }
}

static bool grid_init(Grid *grid, const Source *source) {
    const Edits *edits = source->edits;
    uint64_t places = source->law.longest / edits->align;
    double overlap =
        elementary_exp(fmin(edits->splice * edits->cut.mean, elementary_log(UINT32_MAX)));
    double wanted = 1 + DELETIONS_SPANNED * overlap * edits->cut.longest / edits->align;
    uint64_t span = (uint64_t)fmin(wanted, (double)places);
    uint64_t width = (span + MOST_CELLS - 1) / MOST_CELLS;
    *grid = (Grid){.source = source,
                   .q = edits->splice_chance,
                   .width = width,
                   .cells = (span + width - 1) / width,
                   .spread = width > 1,
                   .spans_symbol = span == places};
    if (width > 1 && grid->q * (double)width > MOST_SPLICES_IN_A_CELL) {
        return false;
    }
    tabulate_free(grid);
    tabulate_longer(grid);
    tabulate_starts(grid);
    return true;
}

/* The last two terms in the formula for P(d + 1 = t), for t_k < t <= t_(k+1). */
static Bracket extended_in_cell(const Grid *grid, size_t k) {
    const Bracket *longer = grid->longer;
    double first = grid->lasting[0];
    Bracket sum = {-first * longer[k].upper, -first * longer[k + grid->spread].lower};
    for (size_t m = 0; m < k && grid->lasting[m] > 0; m++) {
        double weight = grid->lasting[m] - grid->lasting[m + 1];
        sum.lower += weight * longer[k - m - 1 + 2 * grid->spread].lower;
        sum.upper += weight * longer[k - m - 1].upper;
    }
    sum.upper += (double)grid->spread * (grid->lasting[k] - grid->lasting[k + 1]) * first;
    return sum;
}

static double scaled_entropy_term(double chance, double q) {
    return chance > 0 ? chance * (elementary_log2(q) - elementary_log2(chance)) : 0;
}

/* Adds -x log(x / q) for `count` outcomes with a chance x in this range. It is concave, with its
 * peak at q / e. */
static void add_outcomes(Bracket *sum, double count, Bracket chance, double q) {
    double peak = fmin(fmax(q / M_E, chance.lower), chance.upper);
    sum->lower +=
        count * fmin(scaled_entropy_term(chance.lower, q), scaled_entropy_term(chance.upper, q));
    sum->upper += count * scaled_entropy_term(peak, q);
}

/* What is known of a run that has room for some number of places. None falls as the room grows. */
typedef enum {
    COMPLETE,       /* the chance that it stops short of the end */
    SINGLE,         /* and has one splice */
    LENGTH_ENTROPY, /* of its length, cut off at the end */
    MARKED_ENTROPY, /* of that and of whether it is SINGLE */
    PROPERTY_COUNT
} Property;

typedef struct {
    Bracket of[PROPERTY_COUNT];
} Properties;

/* Sums over the lengths up to `length`. */
typedef struct {
    Walk walk;
    LawTail cuts;
    uint64_t length;
    Properties sums;
} LengthSums;

static LengthSums lengths_start(const Grid *grid) {
    const Edits *edits = grid->source->edits;
    LengthSums lengths = {walk_start(grid->source), {.law = &edits->cut}, 1, {{{0, 0}}}};
    Bracket *sums = lengths.sums.of;
    double uncut = law_probability(&edits->cut, 0);
    sums[SINGLE] = (Bracket){uncut, uncut};
    add_outcomes(&sums[LENGTH_ENTROPY], 1, sums[SINGLE], grid->q);
    sums[MARKED_ENTROPY] = sums[LENGTH_ENTROPY];
    return lengths;
}

/* The factors of P(d + 1 = t) that fall with t. */
typedef struct {
    double free, both_longer, alone;
} Factors;

static Factors factors_at(LengthSums *lengths, uint64_t t) {
    const Edits *edits = lengths->walk.edits;
    double free = walk_to(&lengths->walk, t - 2);
    double before = law_tail_above(&lengths->cuts, (t - 2) * edits->align);
    LawTail ahead = lengths->cuts;
    return (Factors){free, free * before * law_tail_above(&ahead, (t - 1) * edits->align),
                     elementary_exp((double)(t - 1) * edits->splice_scale)};
}

/* Adds the next lengths that a deletion is equally likely to have, up to `end` at most. */
static void add_level_lengths(LengthSums *lengths, uint64_t end, Bracket extended) {
    const Edits *edits = lengths->walk.edits;
    uint64_t align = edits->align, next = lengths->length * align;
    end = 1 + law_tail_level_until(&lengths->cuts, next - align, (end - 1) * align, edits->align) /
                  align;
    double drawn = next <= edits->cut.longest ? law_probability(&edits->cut, (uint32_t)next) : 0;
    double q = edits->splice_chance, count = (double)(end - lengths->length);
    Factors most = factors_at(lengths, lengths->length + 1), least = factors_at(lengths, end);
    Bracket single = {drawn * least.alone, drawn * most.alone};
    Bracket any = {drawn * least.free + q * (least.both_longer + extended.lower),
                   drawn * most.free + q * (most.both_longer + extended.upper)};
    Bracket several = {any.lower - single.upper, any.upper - single.lower};
    Bracket *sums = lengths->sums.of;
    sums[SINGLE].lower += count * single.lower;
    sums[SINGLE].upper += count * single.upper;
    add_outcomes(&sums[LENGTH_ENTROPY], count, any, q);
    add_outcomes(&sums[MARKED_ENTROPY], count, single, q);
    add_outcomes(&sums[MARKED_ENTROPY], count, several, q);
    lengths->length = end;
}

/* For a run with a room of t_k. `lengths` has not passed t_k. */
static Properties properties_at(const Grid *grid, LengthSums *lengths, size_t k) {
    Bracket extended = k > 0 ? extended_in_cell(grid, k - 1) : (Bracket){0, 0};
    while (lengths->length < point(grid, k)) {
        add_level_lengths(lengths, point(grid, k), extended);
    }
    Properties properties = lengths->sums;
    properties.of[COMPLETE] = (Bracket){1 - grid->longer[k].upper, 1 - grid->longer[k].lower};
    for (Property p = LENGTH_ENTROPY; p <= MARKED_ENTROPY; p++) {
        add_outcomes(&properties.of[p], 1, grid->longer[k], grid->q);
        properties.of[p].lower = fmax(properties.of[p].lower - elementary_log2(grid->q), 0);
        properties.of[p].upper -= elementary_log2(grid->q);
    }
    return properties;
}

/* The sum over a block's runs: as if all had more room than the grid spans, less what those with
 * less room fall short by.  */
static Bracket sum_over_runs(const Grid *grid, const Properties *at, Property p) {
    Bracket roomy = at[grid->cells].of[p];
    if (!grid->spans_symbol) {
        double most = p < LENGTH_ENTROPY ? 1 : elementary_log2(2.0 * grid->source->law.longest);
        roomy.upper += grid->longer[grid->cells].upper * most;
    }
    double count = grid->q * grid->free_places;
    Bracket sum = {count * roomy.lower, count * roomy.upper};
    for (size_t k = 0; k < grid->cells; k++) {
        Bracket starts = grid->starts[k];
        double most = roomy.lower - at[k].of[p].lower;
        double least = roomy.upper - at[k + grid->spread].of[p].upper;
        sum.lower -= fmax(most * starts.lower, most * starts.upper);
        sum.upper -= fmin(least * starts.lower, least * starts.upper);
    }
    return (Bracket){fmax(sum.lower, 0), fmax(sum.upper, 0)};
}

/* A bound on the entropy of a whole number with this variance. */
static double most_entropy(double variance) {
    return elementary_log2(2 * M_PI * M_E * (variance + 1.0 / 12)) / 2;
}

/* What the hidden splices add to the entropy of the inserted lengths, at most. Either tell how many
 * a run has and then their sum, or tell how far the sum is from what the run's length suggests.
 * `merged` complete runs at least have a hidden splice. */
static double hidden_insertions(const SpliceRuns *runs, const Edits *edits, double merged) {
    if (runs->not_single <= 0) {
        return 0;
    }
    const Law *insert = &edits->insert;
    double unit = insert->kind == LAW_CONSTANT ? insert->longest : edits->align;
    double mean = insert->mean / unit, deviation = law_deviation(insert) / unit;
    double each = runs->hidden / runs->not_single, variance = (1 + each) * deviation * deviation;
    double by_count = interleaving_bits(runs->not_single, runs->hidden - merged) +
                      fmin(runs->hidden * insert->entropy,
                           runs->not_single * (most_entropy(variance) - insert->entropy));
    return fmin(by_count,
                runs->not_single * (most_entropy(variance + each * mean * mean) - insert->entropy));
}

bool splice_runs_init(SpliceRuns *runs, const Source *source) {
    const Edits *edits = source->edits;
    Grid grid;
    if (!grid_init(&grid, source)) {
        return false;
    }
    Properties at[MOST_CELLS + 1];
    LengthSums lengths = lengths_start(&grid);
    for (size_t k = 0; k <= grid.cells; k++) {
        at[k] = properties_at(&grid, &lengths, k);
    }
    Bracket single = sum_over_runs(&grid, at, SINGLE);
    double count = grid.q * grid.free_places;
    *runs = (SpliceRuns){.free_places = grid.free_places,
                         .count = count,
                         .hidden = fmax(edits->splice * source->law.mean - count, 0),
                         .complete = sum_over_runs(&grid, at, COMPLETE),
                         .not_single = fmax(count - single.lower, 0),
                         .sizes = sum_over_runs(&grid, at, LENGTH_ENTROPY)};
    if (edits->insert.longest > 0) {
        Bracket marked = sum_over_runs(&grid, at, MARKED_ENTROPY);
        bool length_tells_single = 2 * (uint64_t)edits->insert.shortest > edits->insert.longest;
        double firsts = count * edits->insert.entropy;
        double merged = fmax(runs->complete.lower - single.upper, 0);
        runs->sizes = (Bracket){(length_tells_single ? marked.lower : runs->sizes.lower) + firsts,
                                marked.upper + firsts + hidden_insertions(runs, edits, merged)};
    }
    return true;
}
