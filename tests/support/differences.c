#include "tests/support/differences.h"

#include "sim/compare/difference.h"

/* With fewer intervals than this, the share that covers says too little to be judged. */
enum { FEWEST_INTERVALS = 100 };

enum { MOST_TRIALS = 400 };

/* 0 stands for "auto", where each row stops by itself. */
static const size_t trial_counts[] = {3, 10, 30, 0};

/* Of one case, or summed over the cases. */
typedef struct {
    double intervals, rate, ratio; /* how many there were, and how many covered */
    double student;                /* the plain paired intervals that covered */
    double narrowing;              /* log of the width over that of the rows' own, added */
} Counts;

typedef struct {
    double cases, least_rate, least_ratio, least_student;
    Counts shares;
} Summary;

/* A setting near the drawn one, which makes the pairs alike, or one of another scheme. */
static Setting second_setting(const Setting *first, const Source *source, uint64_t number) {
    uint64_t value = setting_main(first), log_length = bits_needed((uint64_t)source->law.mean);
    if (first->scheme == NULL) {
        Setting other =
            setting_start(first->chunker, first->coder == coders[0] ? coders[1] : coders[0]);
        other.values[0] = value;
        assert_ok(setting_complete(&other, &(Error){""}));
        return number % 2 == 0 ? other : setting_make(SCHEME_VARIABLE, log_length / 2 + 1);
    }
    SchemeId id = first->scheme->id;
    if (id == SCHEME_FIXED) {
        const Setting others[] = {setting_make(id, value + 1), setting_make(id, 2 * value),
                                  setting_make(SCHEME_VARIABLE, log_length / 2 + 1)};
        return others[number % COUNT_OF(others)];
    }
    const Setting others[] = {
        setting_make(id, value + 1),
        setting_make(id == SCHEME_MULTI ? SCHEME_VARIABLE : SCHEME_MULTI, value),
        setting_make(SCHEME_FIXED, (uint64_t)source->law.mean)};
    return others[number % COUNT_OF(others)];
}

/* The row that a run would give whose observations are the first of `numbers`. A stratified row's
 * bits stand for its ordinary trials. */
static ResultRow run_row(const Pool *pool, const uint32_t *numbers, size_t asked,
                         double *information) {
    ResultRow row = result_row_make(NULL, pool->evidence.setting);
    Estimate estimate;
    Evidence evidence;
    for (size_t trials = asked > 0 ? asked : 10;;
         trials = stopping_next_count(trials, MOST_TRIALS)) {
        evidence = pool_select(pool, numbers, design_observations(&pool->evidence.design, trials));
        assert_ok(estimate_make(&estimate, &evidence));
        if (asked > 0 || trials >= MOST_TRIALS ||
            stopping_judge(&estimate, AUTO_PRECISION) != PRECISION_LACKING) {
            break;
        }
        evidence_free(&evidence);
    }
    assert_ok(row_set_tallies(&row, evidence.tallies[0], evidence.count));
    if (design_is_stratified(&evidence.design)) {
        assert_ok(row_set_strata(&row, &evidence));
    }
    row.rate = estimate_rate(&estimate, INTERVAL_MISS);
    row.ratio = row.setting.coder->read != NULL ? estimate_reported_ratio(&estimate)
                                                : estimate_ratio(&estimate, INTERVAL_MISS);
    row.ratio.high = isfinite(row.ratio.high) ? row.ratio.high : NAN;
    row.ratio_limit = estimate_ratio_limit(&estimate);
    *information = estimate.rate.mean - estimate.excess.mean;
    evidence_free(&evidence);
    return row;
}

typedef struct {
    double rate;
    Bracket of_one_source, of_any_two; /* all that the brackets allow for the ratios' difference */
} Truth;

static Truth truth_of(const Pool pools[2]) {
    const Optimum *optimum = &pools->evidence.subject->optimum;
    Bracket ratios[2];
    double rates[2], excesses[2];
    for (size_t i = 0; i < 2; i++) {
        rates[i] = evidence_means(&pools[i].evidence).bits;
        excesses[i] = evidence_means(&pools[i].evidence).excess;
        ratios[i] = optimum_ratio(optimum, (Bracket){excesses[i], excesses[i]});
        ratios[i].lower = fmax(ratios[i].lower, pools[i].evidence.setting.coder->read != NULL);
    }
    double rate = rates[0] - rates[1];
    double ends[] = {rate / optimum->rate.lower, rate / optimum->rate.upper};
    return (Truth){rate,
                   {fmin(ends[0], ends[1]), fmax(ends[0], ends[1])},
                   {ratios[0].lower - ratios[1].upper, ratios[0].upper - ratios[1].lower}};
}

static bool covers(Interval interval, Bracket truth) {
    return interval.low <= truth.lower && truth.upper <= interval.high;
}

static bool student_covers(const ResultRow rows[2], size_t count, double truth) {
    double values[MOST_TRIALS];
    for (size_t i = 0; i < count; i++) {
        values[i] = (double)rows[0].bits.data[i] - (double)rows[1].bits.data[i];
    }
    Sample sample = sample_make(values, count, 0);
    return fabs(sample.mean - truth) <=
           student_factor(INTERVAL_MISS, (double)count - 1) * sample.error;
}

static void count_run(Counts counts[BASIS_COUNT], const Pool pools[2], const Truth *truth,
                      size_t trials, bool same_trials, Random *random) {
    Common common = {same_trials, same_trials ? pools->evidence.subject : NULL, 0};
    uint32_t numbers[MOST_TRIALS];
    ResultRow rows[2];
    Difference difference;
    for (size_t r = 0; r < 2; r++) {
        for (size_t i = 0; i < (trials > 0 ? trials : MOST_TRIALS) && (r == 0 || !same_trials);
             i++) {
            numbers[i] = (uint32_t)between(random, 0, pools->evidence.count - 1);
        }
        rows[r] = run_row(&pools[r], numbers, trials, &common.information);
    }
    assert_ok(difference_of_sources(&difference, &rows[0], &rows[1], &common));
    require((isnan(difference.rate.low) || isnan(difference.ratio.low)) == (*difference.why != 0));
    if (!isnan(difference.rate.low)) {
        Counts *count = &counts[difference.basis];
        bool paired = difference.basis == BASIS_PAIRED;
        double own = rows[0].rate.high - rows[0].rate.low + rows[1].rate.high - rows[1].rate.low;
        count->intervals++;
        count->rate += covers(difference.rate, (Bracket){truth->rate, truth->rate});
        count->ratio += isnan(difference.ratio.low) ||
                        covers(difference.ratio, paired ? truth->of_one_source : truth->of_any_two);
        count->student += paired && student_covers(rows, difference.pairs, truth->rate);
        count->narrowing +=
            isnan(own) ? 0 : log((difference.rate.high - difference.rate.low) / own);
    }
    for (size_t r = 0; r < 2; r++) {
        free(rows[r].bits.data);
        free(rows[r].strata.list.data);
    }
}

static void summary_add(Summary *summary, const Counts *counts) {
    double n = counts->intervals;
    bool first = summary->cases++ == 0;
    summary->least_rate = fmin(first ? 1 : summary->least_rate, counts->rate / n);
    summary->least_ratio = fmin(first ? 1 : summary->least_ratio, counts->ratio / n);
    summary->least_student = fmin(first ? 1 : summary->least_student, counts->student / n);
    summary->shares.rate += counts->rate / n;
    summary->shares.ratio += counts->ratio / n;
    summary->shares.student += counts->student / n;
    summary->shares.narrowing += counts->narrowing / n;
}

static void calibrate_case(Family *family, uint64_t number, size_t observations, size_t runs,
                           Summary summaries[][BASIS_COUNT]) {
    Source source;
    Setting setting;
    Subject subject;
    Pool pools[2];
    Random random;
    family(number, &source, &setting);
    assert_ok(subject_init(&subject, &source));
    pool_init(&pools[0], &subject, setting, true, observations);
    pool_init(&pools[1], &subject, second_setting(&setting, &source, number), true, observations);
    Truth truth = truth_of(pools);
    seed_random(&random, number);
    for (size_t kind = 0; kind < COUNT_OF(trial_counts); kind++) {
        Counts counts[BASIS_COUNT] = {0};
        for (size_t run = 0; run < 2 * runs; run++) {
            count_run(counts, pools, &truth, trial_counts[kind], run < runs, &random);
        }
        require(counts[BASIS_EXACT].intervals == 0);
        for (const Counts *count = counts; count < counts + BASIS_COUNT; count++) {
            if (count->intervals < FEWEST_INTERVALS) {
                continue;
            }
            summary_add(&summaries[kind][count - counts], count);
            if (fmin(count->rate, count->ratio) < 0.9 * count->intervals) {
                print_message("case %d, %s, %zu trials, %s: %.0f and %.0f of %.0f cover\n",
                              (int)number, pair_describe(&source, &setting).text,
                              trial_counts[kind], basis_names[count - counts], count->rate,
                              count->ratio, count->intervals);
            }
        }
    }
    pool_free(&pools[0]);
    pool_free(&pools[1]);
    source_free(&source);
}

static bool report(const Summary *s, Basis basis, size_t trials) {
    double n = s->cases / 100;
    print_message(
        "| %s | %s | %.0f | %.1f%%, %.1f%% | %.1f%%, %.1f%% | %.2f | %s |\n", basis_names[basis],
        trials > 0 ? text_format("%zu", trials).text : "auto", s->cases, s->shares.rate / n,
        100 * s->least_rate, s->shares.ratio / n, 100 * s->least_ratio,
        exp(s->shares.narrowing / s->cases),
        basis == BASIS_PAIRED
            ? text_format("%.1f%%, %.1f%%", s->shares.student / n, 100 * s->least_student).text
            : "");
    return fmin(s->least_rate, s->least_ratio) >= 0.9 &&
           fmin(s->shares.rate, s->shares.ratio) >= 0.94 * s->cases;
}

void calibrate_differences(Family *family, size_t cases, size_t observations, size_t runs) {
    Summary summaries[COUNT_OF(trial_counts)][BASIS_COUNT] = {0};
    bool calibrated = true;
    for (size_t i = 0; i < cases; i++) {
        calibrate_case(family, FAMILY_HELD_OUT + i, observations, runs, summaries);
    }
    print_message("| basis | trials | cases | rate: mean, worst | ratio: mean, worst | width | "
                  "plain Student |\n");
    for (Basis basis = BASIS_PAIRED; basis <= BASIS_INDEPENDENT; basis++) {
        for (size_t kind = 0; kind < COUNT_OF(trial_counts); kind++) {
            const Summary *summary = &summaries[kind][basis];
            calibrated &= summary->cases == 0 || report(summary, basis, trial_counts[kind]);
        }
    }
    assert_true(calibrated);
    /* An interval that is never given, or is no narrower for the pairs, would cover too. */
    const Summary *automatic = summaries[COUNT_OF(trial_counts) - 1];
    assert_true(automatic[BASIS_PAIRED].cases >= 0.4 * (double)cases);
    assert_true(automatic[BASIS_INDEPENDENT].cases >= 0.8 * (double)cases);
    assert_true(automatic[BASIS_PAIRED].shares.narrowing <
                log(0.8) * automatic[BASIS_PAIRED].cases);
}
