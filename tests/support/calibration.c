#include "tests/support/calibration.h"

#include "bounds/occupancy.h"

#include <omp.h>

#define RUN_PRECISION_GOAL 0.03

enum { MOST_PRECISION_TRIALS = 1000 };

/* With fewer intervals than this, the share that covers says too little to be judged. */
enum { FEWEST_INTERVALS = 100 };

const char *const run_kind_names[RUN_KINDS] = {"3 trials", "10 trials", "30 trials", "auto",
                                               "precision 0.03"};

static void count_stratum(Pool *pool, size_t stratum) {
    const Source *source = pool->evidence.subject->source;
    Tally *tallies = calloc(pool->evidence.count, sizeof *tallies);
    double *information = calloc(pool->evidence.count, sizeof *information);
    _Atomic(Status) status = STATUS_OK;
    Plan plan;
    require(tallies != NULL && information != NULL);
    assert_ok(plan_init(&plan, NULL, source, &pool->evidence.setting, 1, 1));
#pragma omp parallel for schedule(dynamic, 64)
    for (size_t i = 0; i < pool->evidence.count; i++) {
        Trial trial;
        double risk = 0;
        Status drawn = trial_init_within(&trial, source, pool->evidence.design.strata[stratum], 11,
                                         i, simd_best(), NULL);
        status_merge(&status, drawn);
        if (drawn == STATUS_OK) {
            status_merge(&status,
                         plan.engine->measure(&plan, &trial, &(Monitor){0}, &tallies[i], &risk));
        }
        information[i] = trial.information;
        trial_free(&trial);
    }
    assert_ok(status);
    plan_free(&plan);
    pool->evidence.tallies[stratum] = tallies;
    pool->evidence.information[stratum] = information;
}

void pool_init(Pool *pool, const Subject *subject, Setting setting, bool stratified, size_t count) {
    Design design = stratified ? design_make(subject->source, &subject->facts, &setting)
                               : (Design){.count = 1, .chances = {1}};
    *pool = (Pool){.evidence = {.subject = subject, setting, design, count}};
    assert_ok(design_seconds(&design, subject->source, &setting, &pool->seconds));
    for (size_t s = 0; s < pool->evidence.design.count; s++) {
        count_stratum(pool, s);
    }
}

void evidence_free(Evidence *evidence) {
    for (size_t s = 0; s < DESIGN_MOST_STRATA; s++) {
        free((void *)evidence->tallies[s]);
        free((void *)evidence->information[s]);
    }
}

void pool_free(Pool *pool) {
    evidence_free(&pool->evidence);
}

Evidence pool_select(const Pool *pool, const uint32_t *numbers, size_t count) {
    Evidence evidence = pool->evidence;
    evidence.count = count;
    require(count > 0);
    for (size_t s = 0; s < pool->evidence.design.count; s++) {
        Tally *tallies = malloc(count * sizeof *tallies);
        double *information = malloc(count * sizeof *information);
        require(tallies != NULL && information != NULL);
        for (size_t i = 0; i < count; i++) {
            tallies[i] = pool->evidence.tallies[s][numbers[i]];
            information[i] = pool->evidence.information[s][numbers[i]];
        }
        evidence.tallies[s] = tallies;
        evidence.information[s] = information;
    }
    return evidence;
}

/* One run, stopped as the program stops it. Returns its number of trials. */
static uint64_t run_once(const Pool *pool, RunKind kind, Random *random, Estimate *estimate,
                         Interval *entropy) {
    const uint64_t least[RUN_KINDS] = {3, 10, 30, 10, 10};
    const Design *design = &pool->evidence.design;
    uint64_t most =
        kind == RUN_AUTO ? (uint64_t)(AUTO_SECONDS / pool->seconds) : MOST_PRECISION_TRIALS;
    ARRAY(uint32_t) numbers = {0};
    for (uint64_t trials = least[kind];; trials = stopping_next_count(trials, most)) {
        while (numbers.count < design_observations(design, trials)) {
            assert_ok(ARRAY_PUSH(&numbers, (uint32_t)between(random, 0, pool->evidence.count - 1)));
        }
        Evidence evidence = pool_select(pool, numbers.data, numbers.count);
        assert_ok(estimate_make(estimate, &evidence));
        *entropy = estimate_entropy(evidence.subject, evidence.information[0], evidence.count);
        evidence_free(&evidence);
        double goal = kind == RUN_AUTO ? AUTO_PRECISION : RUN_PRECISION_GOAL;
        if (kind < RUN_AUTO || trials >= most ||
            stopping_judge(estimate, goal) != PRECISION_LACKING) {
            free(numbers.data);
            return trials;
        }
    }
}

Coverage pool_coverage(const Pool *pool, RunKind kind, size_t runs) {
    Coverage coverage = {.runs = (double)runs};
    double rate = evidence_means(&pool->evidence).bits;
    double excess = evidence_means(&pool->evidence).excess;
    /* R* is known only to a bracket, so an interval must cover all that this allows. */
    Bracket truth = optimum_ratio(&pool->evidence.subject->optimum, (Bracket){excess, excess});
    double entropy = rate - excess;
    if (pool->evidence.subject->optimum.constant) {
        Occupancy exact;
        assert_ok(occupancy_compute(&exact, &pool->evidence.subject->facts));
        entropy = exact.entropy;
    }
    Random random;
    seed_random(&random, kind);
    for (size_t run = 0; run < runs; run++) {
        Estimate estimate;
        Interval h;
        coverage.trials += (double)run_once(pool, kind, &random, &estimate, &h);
        coverage.entropy +=
            design_is_stratified(&pool->evidence.design) || (h.low <= entropy && entropy <= h.high);
        Interval r = estimate_rate(&estimate, INTERVAL_MISS);
        Interval q = estimate_reported_ratio(&estimate);
        double half = (q.high - q.low) / 2 / q.mean;
        coverage.intervals += !isnan(q.low);
        coverage.rate += r.low <= rate && rate <= r.high;
        coverage.ratio += q.low <= fmax(truth.lower, 1) && truth.upper <= q.high;
        coverage.wide += half > 0.5;
        coverage.on_target += half <= AUTO_PRECISION;
    }
    return coverage;
}

/* Over the pairs: the least and the summed shares of intervals that cover, and shares of runs. */
typedef struct {
    double least_ratio, least_rate, least_entropy, ratio, rate, pairs;
    double intervals, wide, on_target, trials;
} Summary;

static void summary_add(Summary *summary, const Coverage *covered) {
    summary->intervals += covered->intervals / covered->runs;
    summary->wide += covered->wide / covered->runs;
    summary->on_target += covered->on_target / covered->runs;
    summary->trials += covered->trials / covered->runs;
    summary->least_entropy = fmin(summary->least_entropy, covered->entropy / covered->runs);
    if (covered->intervals >= FEWEST_INTERVALS) {
        summary->least_ratio = fmin(summary->least_ratio, covered->ratio / covered->intervals);
        summary->least_rate = fmin(summary->least_rate, covered->rate / covered->intervals);
        summary->ratio += covered->ratio / covered->intervals;
        summary->rate += covered->rate / covered->intervals;
        summary->pairs++;
    }
}

/* Runs are drawn from a pool, so they cannot show a bias of the pool itself. Ordinary trials can.
 */
static void assert_agrees_with_ordinary_trials(const Pool *pool) {
    const Evidence *evidence = &pool->evidence;
    Pool plain;
    Estimate ordinary, stratified;
    pool_init(&plain, evidence->subject, evidence->setting, false, evidence->count);
    assert_ok(estimate_make(&ordinary, &plain.evidence));
    assert_ok(estimate_make(&stratified, evidence));
    double mean = stratified.excess.mean, variance = 0;
    for (size_t s = 0; s < evidence->design.count; s++) { /* which ordinary trials may not show */
        double distance = evidence_stratum_means(evidence, s).excess - mean;
        variance += evidence->design.chances[s] * distance * distance;
    }
    double error = fmax(ordinary.excess.error, sqrt(variance / (double)evidence->count));
    assert_near(ordinary.excess.mean, mean, SIGMAS * hypot(error, stratified.excess.error));
    pool_free(&plain);
}

static void calibrate_pair(Family *family, uint64_t number, size_t observations, size_t runs,
                           Summary *summaries) {
    Source source;
    Setting setting;
    Subject subject;
    Pool pool;
    family(number, &source, &setting);
    assert_ok(subject_init(&subject, &source));
    pool_init(&pool, &subject, setting, true, observations);
    if (design_is_stratified(&pool.evidence.design)) {
        assert_agrees_with_ordinary_trials(&pool);
    }
    for (RunKind kind = 0; kind < RUN_KINDS; kind++) {
        Coverage covered = pool_coverage(&pool, kind, runs);
        summary_add(&summaries[kind], &covered);
        if (fmin(covered.ratio, covered.rate) < 0.9 * covered.intervals) {
            print_message("%s, %s: %.0f and %.0f of %.0f cover\n",
                          pair_describe(&source, &setting).text, run_kind_names[kind],
                          covered.ratio, covered.rate, covered.intervals);
        }
    }
    pool_free(&pool);
    source_free(&source);
}

void calibrate_intervals(Family *family, size_t pairs, size_t observations, size_t runs,
                         double judged_on_three) {
    Summary summaries[RUN_KINDS];
    double n = (double)pairs;
    for (RunKind kind = 0; kind < RUN_KINDS; kind++) {
        summaries[kind] = (Summary){.least_ratio = 1, .least_rate = 1, .least_entropy = 1};
    }
    for (size_t i = 0; i < pairs; i++) {
        calibrate_pair(family, FAMILY_HELD_OUT + i, observations, runs, summaries);
    }
    print_message("| run | ratio: mean, worst pair | rate: mean, worst pair | with an interval | "
                  "within 10%% | beyond 50%% | mean trials |\n");
    for (const Summary *s = summaries; s < summaries + RUN_KINDS; s++) {
        print_message(
            "| %s | %.1f%%, %.1f%% | %.1f%%, %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.0f |\n",
            run_kind_names[s - summaries], 100 * s->ratio / s->pairs, 100 * s->least_ratio,
            100 * s->rate / s->pairs, 100 * s->least_rate, 100 * s->intervals / n,
            100 * s->on_target / n, 100 * s->wide / n, s->trials / n);
    }
    for (const Summary *s = summaries; s < summaries + RUN_KINDS; s++) {
        assert_true(fmin(s->least_ratio, s->least_rate) >= 0.9 && s->least_entropy >= 0.9);
        assert_true(s->pairs > n * (s == &summaries[RUN_3] ? judged_on_three : 0.5));
        assert_true(fmin(s->ratio, s->rate) >= 0.94 * s->pairs);
    }
    assert_true(summaries[RUN_AUTO].intervals >= 0.97 * n && summaries[RUN_AUTO].wide <= 0.02 * n);
}

Search search_to_the_end(const Subject *subject, SchemeId scheme, uint64_t start, uint64_t seed) {
    atomic_bool stop = false;
    Queue queue = {.seed = seed,
                   .method = {.simd = simd_best()},
                   .threads = (unsigned)omp_get_max_threads(),
                   .ranks = 1,
                   .stop = &stop,
                   .quiet = true};
    Trials pilots = trials_make(subject, seed, SEARCH_FIRST_TRIAL, SEARCH_MOST_TRIALS, false);
    Search search;
    Error error;
    assert_ok(search_start(&search, &pilots, &schemes[scheme], start));
    while (!search.done) {
        assert_ok(search_request(&search, &pilots, &queue));
        assert_ok(queue_run(&queue, "search", &error));
        assert_ok(search_advance(&search, &pilots));
    }
    trials_free(&pilots);
    return search;
}
