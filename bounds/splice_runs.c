/* The letters are those of docs/splices.md. A run's length is counted in places, and takes in the
 * kept place at its end: it is d + 1. */
#include "bounds/splice_runs.h"

#include "bounds/free_places.h"
#include "model/base/elementary.h"

/* The last two terms in the formula for P(d + 1 = t), for t_k < t <= t_(k+1). */
static Bracket extended_in_cell(const SpliceGrid *grid, size_t k) {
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

/* The terms of the entropy for the lengths up to `length`. */
typedef struct {
    FreeWalk walk;
    LawTail cuts;
    uint64_t length;
    Bracket entropy;
} LengthSums;

static LengthSums lengths_start(const SpliceGrid *grid) {
    const Edits *edits = grid->source->edits;
    LengthSums lengths = {free_walk_start(grid->source), {.law = &edits->cut}, 1, {0, 0}};
    double uncut = law_probability(&edits->cut, 0);
    add_outcomes(&lengths.entropy, 1, (Bracket){uncut, uncut}, grid->q);
    return lengths;
}

/* The factors of P(d + 1 = t) that fall with t. */
typedef struct {
    double free, both_longer;
} Factors;

static Factors factors_at(LengthSums *lengths, uint64_t t) {
    const Edits *edits = lengths->walk.edits;
    double free = free_walk_to(&lengths->walk, t - 2);
    double before = law_tail_above(&lengths->cuts, (t - 2) * edits->align);
    LawTail ahead = lengths->cuts;
    return (Factors){free, free * before * law_tail_above(&ahead, (t - 1) * edits->align)};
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
    Bracket chance = {drawn * least.free + q * (least.both_longer + extended.lower),
                      drawn * most.free + q * (most.both_longer + extended.upper)};
    add_outcomes(&lengths->entropy, count, chance, q);
    lengths->length = end;
}

/* For one run with a room of t_k. Neither falls as the room grows. `lengths` has not passed t_k. */
static RunLengths one_run(const SpliceGrid *grid, LengthSums *lengths, size_t k) {
    Bracket extended = k > 0 ? extended_in_cell(grid, k - 1) : (Bracket){0, 0};
    while (lengths->length < splice_grid_point(grid, k)) {
        add_level_lengths(lengths, splice_grid_point(grid, k), extended);
    }
    Bracket entropy = lengths->entropy;
    double log_q = elementary_log2(grid->q);
    add_outcomes(&entropy, 1, grid->longer[k], grid->q);
    return (RunLengths){{1 - grid->longer[k].upper, 1 - grid->longer[k].lower},
                        {fmax(entropy.lower - log_q, 0), entropy.upper - log_q}};
}

/* Adds what more room gives to `roomy` runs, where their value goes from `before` to `after`. */
static void add_rise(Bracket *sum, Bracket roomy, Bracket before, Bracket after) {
    double least = after.lower - before.lower, most = after.upper - before.upper;
    sum->lower += fmin(least * roomy.lower, least * roomy.upper);
    sum->upper += fmax(most * roomy.lower, most * roomy.upper);
}

/* A run in cell k counts at least as at t_k, and at most as at the next point. Runs with more room
 * than the grid covers differ from those at its end only if they are that long. */
RunLengths splice_run_lengths(const SpliceGrid *grid) {
    LengthSums lengths = lengths_start(grid);
    RunLengths sum = {{0, 0}, {0, 0}}, before = sum, at = one_run(grid, &lengths, 0);
    for (size_t k = 0; k <= grid->cells; k++) {
        RunLengths next = k < grid->cells ? one_run(grid, &lengths, k + 1) : at, cell = at;
        if (grid->spread > 0) {
            cell.complete.upper = next.complete.upper;
            cell.entropy.upper = next.entropy.upper;
        }
        add_rise(&sum.complete, grid->roomy[k], before.complete, cell.complete);
        add_rise(&sum.entropy, grid->roomy[k], before.entropy, cell.entropy);
        before = cell;
        at = next;
    }
    double longer = grid->roomy[grid->cells].upper * grid->longer[grid->cells].upper;
    sum.complete.upper += longer;
    sum.entropy.upper += longer * elementary_log2(2.0 * grid->source->law.longest);
    sum.complete.lower = fmax(sum.complete.lower, 0);
    sum.entropy.lower = fmax(sum.entropy.lower, 0);
    return sum;
}
