/* How much the M that the search chooses loses against the best, over the calibration family. */
#include "sim/analysis/predicted.h"
#include "tests/support/calibration.h"

enum { PAIRS = 240, SEEDS = 3, SCREENING = 8, FEWEST_TRIALS = 30, MOST_TRIALS = 10000 };

/* Of one core, for the reference value at one M. */
#define REFERENCE_SECONDS 1.0

/* Any M that may be within this share of the lowest gets a reference value. */
#define CONTENDING 0.05

static Interval excess_of(const Subject *subject, Setting setting, size_t trials) {
    Pool pool;
    Estimate estimate;
    pool_init(&pool, subject, setting, true, trials);
    assert_ok(estimate_make(&estimate, &pool.evidence));
    pool_free(&pool);
    Interval excess = sample_interval(&estimate.excess, INTERVAL_MISS);
    return isnan(excess.low) ? (Interval){excess.mean, 0, INFINITY} : excess;
}

/* R for every M up to where no anchor is found. Rates that are far too high are only rough. */
static uint64_t reference_rates(const Subject *subject, SchemeId scheme, double *rates) {
    uint64_t most = bits_needed((uint64_t)(subject->facts.B * subject->facts.L)) + 3;
    double blocks = subject->optimum.blocks.upper, lowest = INFINITY, lows[SEARCH_MOST_M + 1];
    for (uint64_t M = most; M >= 1; M--) {
        /* Below the valley a smaller M is ever slower to count, so two trials must do. */
        bool far_past = M < most && rates[M + 1] > 2 * lowest && subject->facts.distinct > 30;
        Interval excess = excess_of(subject, setting_make(scheme, M), far_past ? 2 : SCREENING);
        rates[M] = blocks + excess.mean;
        lows[M] = far_past ? rates[M] / 1.5 : blocks + excess.low;
        lowest = fmin(lowest, blocks + excess.high);
    }
    for (uint64_t M = 1; M <= most; M++) {
        Setting setting = setting_make(scheme, M);
        Design design = design_make(subject->source, &subject->facts, &setting);
        double seconds = 0;
        assert_ok(design_seconds(&design, subject->source, &setting, &seconds));
        if (lows[M] < (1 + CONTENDING) * lowest) {
            double trials = fmax(FEWEST_TRIALS, fmin(MOST_TRIALS, REFERENCE_SECONDS / seconds));
            rates[M] = blocks + excess_of(subject, setting, (size_t)trials).mean;
        }
    }
    return most;
}

static void the_chosen_anchor_is_nearly_the_best(void **state) {
    (void)state;
    double runs = 0, near = 0, worst = 0;
    for (uint64_t i = 0; i < PAIRS; i++) {
        Source source;
        Setting setting;
        Subject subject;
        double rates[SEARCH_MOST_M + 1], best = INFINITY;
        family_draw(FAMILY_HELD_OUT + i, &source, &setting);
        assert_ok(subject_init(&subject, &source));
        const Scheme *scheme = setting.scheme;
        uint64_t most = setting.anchor != 0 ? reference_rates(&subject, scheme->id, rates) : 0;
        for (uint64_t M = 1; M <= most; M++) {
            best = fmin(best, rates[M]);
        }
        for (uint64_t seed = 1; seed <= SEEDS && most > 0; seed++) {
            uint64_t start = predicted_best_anchor(&source, &subject.facts, scheme);
            uint64_t chosen = search_to_the_end(&subject, scheme->id, start, seed).best;
            double loss = rates[min_u64(chosen, most)] / best - 1;
            runs++;
            near += loss <= 0.02;
            worst = fmax(worst, loss);
            if (loss > 0.02) {
                setting = setting_make(scheme->id, chosen);
                print_message("%s loses %.1f%%\n", pair_describe(&source, &setting).text,
                              100 * loss);
            }
        }
        law_free(&source.law);
    }
    print_message("%.0f of %.0f searches are within 2%% of the best; the worst loses %.1f%%\n",
                  near, runs, 100 * worst);
    assert_true(runs > PAIRS && near >= 0.95 * runs);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_chosen_anchor_is_nearly_the_best)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
