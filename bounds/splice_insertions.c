/* The letters are those of docs/splices.md. What is seen of a run's sizes is d' = d - G and
 * i' = i - G, and omega is summed over pieces of d' in which the runs are about equally likely. */
#include "bounds/splice_insertions.h"

#include "bounds/edit_facts.h"
#include "bounds/interleaving.h"
#include "bounds/law_tail.h"
#include "bounds/run_sizes.h"

#include <string.h>

/* If the chances of a deletion differ within a piece by some share, the bracket widens by about
 * that share of this many bits a run. */
#define BITS_A_RUN 3.0

/* That share is doubled, from this one at least, until a cell has so many pieces on average. */
#define LEAST_UNEVENNESS 1e-4
enum { PIECES_A_CELL = 3 };

/* A logarithm takes as long as about this many multiplications. */
enum { LOGARITHM_WORK = 40 };

/* A bound on the entropy of a whole number with this variance. */
static double most_entropy(double variance) {
    return elementary_log2(2 * M_PI * M_E * (variance + 1.0 / 12)) / 2;
}

InsertionEntropy splice_insertions_entropy(const SpliceGrid *grid) {
    const Edits *edits = grid->source->edits;
    double count = splice_grid_runs(grid);
    double splices = fmax(edits->splice * grid->source->law.mean, count);
    double deviation = law_deviation(&edits->insert) / edits->align;
    double mean = edits->insert.mean / edits->align,
           variance = splices / count * deviation * deviation;
    double sums = fmin(splices * edits->insert.entropy, count * most_entropy(variance));
    double alone = fmin(interleaving_bits(count, splices - count) + sums,
                        interleaving_bits(count, inserted_places(grid->source)));
    double spread = variance + (splices / count - 1) * mean * mean;
    return (InsertionEntropy){alone, fmin(alone, count * most_entropy(spread))};
}

/* A stretch of lengths that a deletion is equally likely to have. */
typedef struct {
    LawTail tail;
    int64_t last;
    double chance;
} Level;

/* Moves on to the level of `length`, and gives its chance. */
static double level_reach(Level *level, const Edits *edits, int64_t length) {
    uint64_t align = edits->align, longest = edits->cut.longest;
    while (level->last < length) {
        uint64_t next = (uint64_t)(level->last + 1) * align;
        level->chance = next <= longest ? law_probability(&edits->cut, (uint32_t)next) : 0;
        level->last = next > longest ? INT64_MAX - 1
                      : next == 0    ? 0
                                     : (int64_t)(law_tail_level_until(&level->tail, next - align,
                                                                      longest, edits->align) /
                                              align);
    }
    return level->chance;
}

typedef struct {
    RunSizes sizes;
    size_t reach;                          /* c */
    double slope;                          /* lambda */
    double chance[SLIDING_MOST_REACH + 1]; /* of G, given that it is c at most */
    double entropy;                        /* of that law */
    SizeRow rows[SLIDING_MOST_REACH + 2];  /* by d modulo c + 1, and one for a whole piece */
    double *seen;                          /* by i' + c */
    double middle, radius, left_out;       /* the sums so far */
    double unevenness; /* the share by which the chances of a deletion may differ in a piece */
} Summation;

/* Adds `count` values of d', for each of which `rows` has the runs by G. */
static void add_piece(Summation *s, double count, const SizeRow *const *rows) {
    const InsertedSums *sums = &s->sizes.sums;
    size_t size = sums->sums[sums->count - 1] + s->reach + 1;
    memset(s->seen, 0, size * sizeof *s->seen);
    for (size_t G = 0; G <= s->reach; G++) {
        for (size_t j = 0; j < sums->count && rows[G]->total > 0; j++) {
            s->seen[sums->sums[j] + s->reach - G] += s->chance[G] * rows[G]->middle[j];
        }
    }
    for (size_t i = 0; i < size; i++) {
        s->seen[i] = s->seen[i] > 0 ? elementary_log2(s->seen[i]) : 0;
    }
    for (size_t G = 0; G <= s->reach; G++) {
        const SizeRow *row = rows[G];
        double middle = 0, radius = M_LOG2E * row->curvature, weight = count * s->chance[G];
        double base = row->total > 0 ? elementary_log2(row->total) - s->entropy - s->slope : 0;
        for (size_t j = 0; j < sums->count && row->total > 0; j++) {
            double each = base - s->seen[sums->sums[j] + s->reach - G];
            middle += row->middle[j] * each;
            radius += row->radius[j] * fabs(each);
        }
        s->middle += weight * middle;
        s->radius += weight * radius;
        s->left_out += weight * row->left_out;
    }
}

/* The doubt about G among the complete runs with i' = d' = `gap`, at one end of their brackets. */
static double doubt_of_substitutions(const Summation *s, const SizeRow *const *rows, int64_t gap,
                                     double end) {
    const InsertedSums *sums = &s->sizes.sums;
    double total = 0, terms = 0;
    for (size_t j = 0; j < sums->count && sums->sums[j] <= gap + (int64_t)s->reach; j++) {
        int64_t G = sums->sums[j] - gap;
        double runs = G >= 0 ? s->chance[G] * (rows[G]->middle[j] + end * rows[G]->radius[j]) : 0;
        total += runs;
        terms += runs > 0 ? runs * elementary_log2(runs) : 0;
    }
    return total > 0 ? total * elementary_log2(total) - terms : 0;
}

/* Runs with i = d are seen more often with a gap of 1, and never with less. */
static void correct_substitutions(Summation *s, const SizeRow *const *rows, int64_t gap) {
    double agree = ldexp(1, -(int)s->sizes.grid->source->edits->align);
    double factor = gap == 1 ? -agree / (1 - agree) : 1;
    double least = doubt_of_substitutions(s, rows, gap, -1);
    double most = doubt_of_substitutions(s, rows, gap, 1);
    s->middle += factor * (most + least) / 2;
    s->radius += fabs(factor * (most - least)) / 2;
}

/* Values first..last of d'. If there are several, they lie in one cell, and a deletion has each of
 * them and the next c lengths with a chance in `drawn`. */
typedef struct {
    int64_t first, last;
    Bracket drawn;
    Level level;
} Piece;

static Piece pieces_start(const Summation *s) {
    return (Piece){.last = -(int64_t)s->reach - 1,
                   .level = {{.law = &s->sizes.grid->source->edits->cut}, -1, 0}};
}

/* False after the last piece. */
static bool piece_next(Piece *piece, const Summation *s, bool complete) {
    const SpliceGrid *grid = s->sizes.grid;
    int64_t c = (int64_t)s->reach, w = (int64_t)grid->width, span = (int64_t)grid->cells * w;
    int64_t first = piece->last + 1;
    int64_t last = first > 1 ? ((first - !complete) / w + 1) * w - complete : first;
    piece->drawn = (Bracket){INFINITY, 0};
    if (last > first && complete) {
        level_reach(&piece->level, grid->source->edits, first);
        Level level = piece->level;
        for (int64_t d = first; d <= last + c; d = level.last + 1) {
            double chance = level_reach(&level, grid->source->edits, d);
            Bracket drawn = {fmin(piece->drawn.lower, chance), fmax(piece->drawn.upper, chance)};
            if (drawn.upper - drawn.lower > s->unevenness * (drawn.lower + 1 / (double)span)) {
                last = d - 1 - c;
                break;
            }
            piece->drawn = drawn;
        }
    }
    piece->first = first;
    piece->last = last > first ? last : first;
    return first <= span;
}

static size_t count_pieces(const Summation *s) {
    size_t count = 0;
    for (Piece piece = pieces_start(s); piece_next(&piece, s, true);) {
        count++;
    }
    return count;
}

/* Allows as much unevenness as keeps the pieces few, and gives the work that they take. */
static double plan_pieces(Summation *s) {
    const SpliceGrid *grid = s->sizes.grid;
    const InsertedSums *sums = &s->sizes.sums;
    size_t pieces = count_pieces(s);
    while (pieces > PIECES_A_CELL * grid->cells + 2 * (s->reach + 2)) {
        s->unevenness = 2 * fmax(s->unevenness, LEAST_UNEVENNESS);
        pieces = count_pieces(s);
    }
    size_t each_sum = 6 * (s->reach + 1) + 2 * s->sizes.counts.rows + LOGARITHM_WORK;
    return (double)(pieces + grid->cells) *
           (double)(sums->count * each_sum + sums->sums[sums->count - 1]);
}

/* A complete run has places that agree at both ends, and any other only at its start. */
static void set_agreement(Summation *s, const Sliding *sliding, bool complete) {
    double total = 0;
    for (size_t G = 0; G <= s->reach; G++) {
        s->chance[G] = sliding->chance[G] / (complete ? 1 : (double)G + 1);
        total += s->chance[G];
    }
    s->entropy = 0;
    for (size_t G = 0; G <= s->reach; G++) {
        s->chance[G] /= total;
        s->entropy -= s->chance[G] * elementary_log2(s->chance[G]);
    }
}

/* A piece of one d' has a row for each G, and a longer one has one for all. */
static void add_runs(Summation *s, bool complete) {
    const Edits *edits = s->sizes.grid->source->edits;
    int64_t c = (int64_t)s->reach, filled = -c - 1;
    Piece piece = pieces_start(s);
    Level ahead = piece.level;
    while (piece_next(&piece, s, complete)) {
        const SizeRow *rows[SLIDING_MOST_REACH + 1];
        int64_t at = piece.first;
        bool shared = piece.last > at;
        if (shared) {
            run_sizes_row(&s->sizes, &s->rows[c + 1], complete, at, piece.last + c, piece.drawn);
        }
        for (int64_t d = filled < at ? at : filled + 1; d <= at + c && !shared; filled = d++) {
            double chance = level_reach(&ahead, edits, d);
            run_sizes_row(&s->sizes, &s->rows[(d + c) % (c + 1)], complete, d, d,
                          (Bracket){chance, chance});
        }
        for (int64_t G = 0; G <= c; G++) {
            rows[G] = &s->rows[shared ? c + 1 : (at + G + c) % (c + 1)];
        }
        add_piece(s, (double)(piece.last - at + 1), rows);
        if (complete && at <= 1) {
            correct_substitutions(s, rows, at);
        }
    }
}

/* The runs that were left out add to the entropy of i at most their own, and to the doubt about it
 * at most that of G. Each also takes telling which they are. */
static Bracket sum_up(const Summation *s, const Sliding *sliding) {
    const SpliceGrid *grid = s->sizes.grid;
    double count = splice_grid_runs(grid);
    double left_out = fmin(s->left_out + run_sizes_left_out(&s->sizes), count);
    double middle = s->middle + s->slope * (count - left_out / 2);
    double radius = s->radius + fabs(s->slope) * left_out / 2 + interleaving_bits(left_out, count);
    return (Bracket){middle - radius - left_out * sliding->entropy / (1 - sliding->beyond_reach),
                     middle + radius + interleaving_bits(left_out, inserted_places(grid->source))};
}

/* Gives the rows and `seen` their arrays, in one block that starts with `seen`. */
static Status allocate_rows(Summation *s) {
    const InsertedSums *sums = &s->sizes.sums;
    size_t rows = s->reach + 2, seen = sums->sums[sums->count - 1] + rows;
    s->seen = array_zeroed(seen + 2 * rows * sums->count, sizeof *s->seen);
    for (size_t i = 0; i < rows && s->seen != NULL; i++) {
        s->rows[i].middle = s->seen + seen + 2 * i * sums->count;
        s->rows[i].radius = s->rows[i].middle + sums->count;
    }
    return s->seen != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

Status splice_insertions_shown(Bracket *shown, const SpliceGrid *grid, const Sliding *sliding,
                               InsertionEffort effort) {
    double runs = splice_grid_runs(grid), spare = effort.most_work - splice_counts_work(grid);
    Summation s = {.reach = sliding->reach,
                   .slope = effort.guess / runs,
                   .unevenness = fmin(effort.slack / runs / BITS_A_RUN, 1)};
    Status status = STATUS_OK;
    *shown = (Bracket){-INFINITY, INFINITY};
    if (spare <= 0) {
        return STATUS_OK;
    }
    TRY_OUT(run_sizes_init(&s.sizes, grid));
    if (plan_pieces(&s) <= spare) {
        TRY_OUT(allocate_rows(&s));
        for (int complete = 0; complete <= 1; complete++) {
            set_agreement(&s, sliding, complete);
            add_runs(&s, complete);
        }
        *shown = sum_up(&s, sliding);
    }
out:
    free(s.seen);
    run_sizes_free(&s.sizes);
    return status;
}
