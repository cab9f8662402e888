/* The brackets that a grid gives on the runs of a block, against their law worked out place by
 * place. The letters are those of docs/splices.md, and lengths are in places. */
#include "bounds/run_sizes.h"
#include "bounds/splice_insertions.h"
#include "bounds/splice_runs.h"
#include "tests/support/family.h"
#include "tests/support/source_text.h"

#include <inttypes.h>

/* No run here comes near MOST_SPLICES. */
enum { LONGEST = 240, MOST_SPLICES = 40, LONGEST_INSERT = 5, SUMS = MOST_SPLICES * LONGEST_INSERT };

/* The expected runs of a block, by whether they are complete, by d and by i. */
typedef struct {
    double runs[2][LONGEST + 1][SUMS + 1];
    double count, complete, length_entropy;
} Exact;

/* By the place at which a run ends so far, and by its splices less 1. */
typedef double RunChances[3 * LONGEST][MOST_SPLICES];

static double entropy_term(double chance) {
    return chance > 0 ? -chance * log2(chance) : 0;
}

/* Adds runs that have n + 1 splices with chances[n], by Horner's rule. Gives the total chance. */
static double add_insertions(double *runs, double count, const double *chances,
                             const Edits *edits) {
    double inserted[SUMS + 1] = {0}, sizes[LONGEST_INSERT + 1], total = 0;
    for (uint32_t size = 0; size <= LONGEST_INSERT; size++) {
        sizes[size] = law_probability(&edits->insert, size * edits->align);
    }
    for (size_t n = MOST_SPLICES; n-- > 0;) {
        inserted[0] += chances[n];
        total += chances[n];
        for (size_t i = (MOST_SPLICES - n) * LONGEST_INSERT + 1; i-- > 0;) {
            double sum = 0;
            for (size_t size = 0; size <= min_u64(LONGEST_INSERT, i); size++) {
                sum += inserted[i - size] * sizes[size];
            }
            inserted[i] = sum;
        }
    }
    for (size_t i = 0; i <= SUMS; i++) {
        runs[i] = count * inserted[i];
    }
    return total;
}

/* Gives the runs that reach `place` their chance of a splice there. */
static void extend_runs(RunChances chances, const double *cuts, uint32_t place, uint32_t last,
                        double q) {
    double shorter[MOST_SPLICES] = {0}, within = 0;
    for (uint32_t end = place; end <= last; end++) {
        double before[MOST_SPLICES], cut = cuts[end - place];
        memcpy(before, chances[end], sizeof before);
        within += cut;
        chances[end][0] *= 1 - q;
        for (size_t n = 1; n < MOST_SPLICES; n++) {
            chances[end][n] =
                (1 - q) * before[n] + q * (before[n - 1] * within + shorter[n - 1] * cut);
            shorter[n - 1] += before[n - 1];
        }
    }
}

static void work_out(Exact *exact, const Source *source) {
    static RunChances chances;
    const Edits *edits = source->edits;
    uint32_t align = edits->align, reach = edits->cut.longest / align;
    double cuts[2 * LONGEST], vacant[2 * LONGEST], starts[LONGEST + 1] = {0};
    double q = edits->splice_chance, longer = 1, ended_entropy = 0;
    memset(chances, 0, sizeof chances);
    memset(exact, 0, sizeof *exact);
    for (uint32_t t = 0; t < 2 * LONGEST; t++) {
        chances[t][0] = cuts[t] = law_probability(&edits->cut, t * align);
        vacant[t] = t > 0 ? vacant[t - 1] * (1 - q * longer) : 1;
        longer -= cuts[t];
    }
    for (uint32_t length = 1; length <= LONGEST; length++) {
        double splices = law_probability(&source->law, length * align) * q;
        for (uint32_t room = 1; room <= length; room++) {
            starts[room] += splices * vacant[length - room];
            exact->count += splices * vacant[length - room];
        }
    }
    double roomy = exact->count;
    for (uint32_t room = 1; room <= source->law.longest / align; room++) {
        double going[MOST_SPLICES] = {0};
        for (uint32_t end = room; end <= room + reach; end++) {
            for (size_t n = 0; n < MOST_SPLICES; n++) {
                going[n] += chances[end][n];
            }
        }
        double ended = add_insertions(exact->runs[true][room - 1], roomy, chances[room - 1], edits);
        double cut_off = add_insertions(exact->runs[false][room], starts[room], going, edits);
        ended_entropy += entropy_term(ended);
        exact->length_entropy += starts[room] * (ended_entropy + entropy_term(cut_off));
        exact->complete += roomy * ended;
        roomy -= starts[room];
        extend_runs(chances, cuts, room, room + reach, q);
    }
}

/* The entropy of n outcomes with these expected counts, times their total. */
static double entropy_of_counts(const double *counts, size_t n) {
    double total = 0, terms = 0;
    for (size_t i = 0; i < n; i++) {
        total += counts[i];
        terms += entropy_term(counts[i]);
    }
    return terms - entropy_term(total);
}

/* The doubt about G, summed over all that can be seen of the runs that are complete, or are not. */
static double exact_kappa(const Exact *exact, const Edits *edits, bool complete) {
    int c = SLIDING_MOST_REACH / (int)edits->align;
    double agree = ldexp(1, -(int)edits->align), law[SLIDING_MOST_REACH + 1], total = 0, kappa = 0;
    for (int G = 0; G <= c; G++) {
        law[G] = (complete ? G + 1 : 1) * pow(agree, G);
        total += law[G];
    }
    for (int d = -c; d <= LONGEST; d++) {
        for (int i = -c; i <= SUMS; i++) {
            double alike[SLIDING_MOST_REACH + 1] = {0};
            for (int G = 0; G <= c && d + G <= LONGEST && i + G <= SUMS; G++) {
                double runs = d + G >= 0 && i + G >= 0 ? exact->runs[complete][d + G][i + G] : 0;
                alike[G] = runs > 1e-18 ? law[G] / total * runs : 0;
            }
            double factor = !complete || i != d || i > 1 ? 1 : i == 1 ? 1 / (1 - agree) : 0;
            kappa += factor * entropy_of_counts(alike, (size_t)c + 1);
        }
    }
    return kappa;
}

static double exact_insertion_entropy(const Exact *exact) {
    double entropy = 0;
    for (size_t d = 0; d <= LONGEST; d++) {
        entropy += entropy_of_counts(exact->runs[false][d], SUMS + 1) +
                   entropy_of_counts(exact->runs[true][d], SUMS + 1);
    }
    return entropy;
}

static void assert_holds(const SpliceGrid *grid, const char *name, Bracket bracket, double value,
                         double width) {
    double count = grid->q * grid->free_places, rounding = 1e-9 * count;
    if (!(value >= bracket.lower - rounding && value <= bracket.upper + rounding &&
          bracket.upper - bracket.lower <= width * count)) {
        fail_msg("%s, %zu cells of %" PRIu64 ": %s is %.9g against %.9g..%.9g",
                 source_describe(grid->source).text, grid->cells, grid->width, name, value,
                 bracket.lower, bracket.upper);
    }
}

/* No count is below its row, and those above are no more than are said to be left out. */
static void assert_rows_hold(const SpliceGrid *grid, const Exact *exact) {
    const Edits *edits = grid->source->edits;
    RunSizes sizes;
    assert_ok(run_sizes_init(&sizes, grid));
    static double middle[SPLICE_COUNTS_MOST_ROWS * LONGEST_INSERT], radius[COUNT_OF(middle)];
    SizeRow row = {.middle = middle, .radius = radius};
    double followed = 0, left_out = run_sizes_left_out(&sizes);
    for (int complete = 0; complete <= 1; complete++) {
        for (uint32_t d = 0; d <= LONGEST; d++) {
            double drawn = law_probability(&edits->cut, d * edits->align);
            run_sizes_row(&sizes, &row, complete, d, d, (Bracket){drawn, drawn});
            left_out += row.left_out;
            for (size_t j = 0; j < sizes.sums.count && sizes.sums.sums[j] <= SUMS; j++) {
                double runs = exact->runs[complete][d][sizes.sums.sums[j]];
                assert_holds(grid, "a count", (Bracket){middle[j] - radius[j], INFINITY}, runs,
                             INFINITY);
                followed += fmin(runs, middle[j] + radius[j]);
            }
        }
    }
    assert_holds(grid, "what is left out", (Bracket){0, left_out}, exact->count - followed,
                 INFINITY);
    run_sizes_free(&sizes);
}

/* The brackets are at most `width` bits a run wide. */
static void assert_grid_holds(const Source *source, const Exact *exact, double omega, uint64_t span,
                              size_t cells, double width) {
    SpliceGrid grid;
    Bracket shown;
    Sliding sliding = sliding_make(source->edits);
    assert_ok(splice_grid_init(&grid, source, span, cells));
    assert_near(grid.q * grid.free_places, exact->count, 1e-9 * exact->count);
    RunLengths lengths = splice_run_lengths(&grid);
    assert_holds(&grid, "the complete runs", lengths.complete, exact->complete, width);
    assert_holds(&grid, "H(d)", lengths.entropy, exact->length_entropy, width);
    assert_holds(&grid, "H(i | d)", (Bracket){0, splice_insertions_entropy(&grid).given_deleted},
                 exact_insertion_entropy(exact), INFINITY);
    assert_rows_hold(&grid, exact);
    InsertionEffort effort = {0.9 * omega, cells % 2 == 0 ? exact->count : 0, INFINITY};
    assert_ok(splice_insertions_shown(&shown, &grid, &sliding, effort));
    assert_holds(&grid, "omega", shown, omega, width);
    splice_grid_free(&grid);
}

/* Constant, uniform, or a table of two or three sizes. The caller frees it. */
static Law draw_law(Random *random, uint32_t align, uint32_t least, uint32_t most) {
    uint32_t a = (uint32_t)between(random, least, most), stray = 0;
    uint32_t b = between(random, 0, 2) == 0 ? least : (uint32_t)between(random, least, a);
    uint64_t kind = between(random, 0, 3);
    Law law = law_uniform((kind == 0 ? a : b) * align, a * align);
    if (kind == 1 && a > b) {
        const LawEntry entries[] = {
            {b * align, 1}, {a * align, log_uniform(random, 0.01, 10)}, {(b + 1) * align, 1.2}};
        assert_ok(law_init_table(&law, entries, a > b + 1 ? between(random, 2, 3) : 2));
    }
    require(law_align(&law, align, &stray));
    return law;
}

/* A cell for each place leaves next to nothing open. Wider cells, and a span that is cut short,
 * must hold the truth all the same. */
static void grids_hold_the_exact_runs(void **state) {
    (void)state;
    const uint32_t aligns[] = {1, 1, 2, 8, 32};
    Random random;
    seed_random(&random, 1);
    for (size_t i = 0; i < 100; i++) {
        static Exact exact;
        uint32_t align = aligns[i % COUNT_OF(aligns)];
        bool everywhere = i % 11 == 0;
        Edits edits = {.align = align};
        Source source = {1, 1, .align = align, .edits = &edits};
        source.law = draw_law(&random, align, everywhere ? 1 : 60, everywhere ? 12 : LONGEST);
        edits.splice = (everywhere ? 1 : log_uniform(&random, 3e-4, 3e-2)) / align;
        edits.insert = draw_law(&random, align, 0, LONGEST_INSERT);
        edits.cut = draw_law(&random, align, 0, i % 3 == 0 ? 12 : 3 * LONGEST / 2);
        edits_prepare(&edits);
        work_out(&exact, &source);
        double omega = exact_insertion_entropy(&exact) - exact_kappa(&exact, &edits, false) -
                       exact_kappa(&exact, &edits, true);
        uint64_t places = source.law.longest / align;
        assert_grid_holds(&source, &exact, omega, places, places, 1e-4);
        assert_grid_holds(&source, &exact, omega, between(&random, 1, places), places, INFINITY);
        for (size_t cells = places - 1; !everywhere && cells > 0; cells /= 3) {
            uint64_t span = between(&random, 0, 1) ? places : between(&random, 1, places);
            if (splice_grid_fits(&source, span, cells)) {
                assert_grid_holds(&source, &exact, omega, span, cells, INFINITY);
            }
        }
        law_free(&source.law);
        law_free(&edits.insert);
        law_free(&edits.cut);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(grids_hold_the_exact_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
