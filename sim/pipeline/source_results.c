/* The results of a campaign: estimates from its trials, and verdicts on the bounds. */
#include "sim/analysis/estimate.h"
#include "sim/pipeline/conclude.h"
#include "sim/results/series.h"

#include <inttypes.h>
#include <math.h>

/* A row's ratio at both levels. Without trials, all are NAN. */
typedef struct {
    Interval reported, strict;
    size_t trials;
} Judgement;

static double finite_or_nan(double value) {
    return isfinite(value) ? value : NAN;
}

static Interval finite_interval(Interval interval) {
    interval.mean = finite_or_nan(interval.mean);
    interval.low = finite_or_nan(interval.low);
    interval.high = finite_or_nan(interval.high);
    return interval;
}

static const char *why_inconclusive(const Judgement *judgement) {
    if (judgement->trials < 2) {
        return judgement->trials == 0 ? "no trial was run" : "one trial gives no interval";
    }
    return isnan(judgement->reported.low) ? "there are too few trials for an interval"
                                          : "the interval reaches across the bound";
}

static Status add_check(ResultRow *row, const Bound *bound, Verdict verdict,
                        const Judgement *judgement) {
    const char *why = verdict == VERDICT_INCONCLUSIVE ? why_inconclusive(judgement) : "";
    if (bound->state != BOUND_APPLIES) {
        verdict = bound->state == BOUND_VACUOUS ? VERDICT_VACUOUS : VERDICT_NOT_APPLICABLE;
        why = bound->why;
    }
    return ARRAY_PUSH(&row->checks,
                      (BoundCheck){bound->name, verdict, finite_or_nan(bound->value), why});
}

static Status add_checks(ResultRow *row, const Facts *facts, const Judgement *judgement) {
    const char *no_theorem = "the paper has no theorem for this chunker and coder";
    Bound bounds[BOUNDS_MOST] = {{"theorem", BOUND_NOT_APPLICABLE, NAN, no_theorem},
                                 {"coarse", BOUND_NOT_APPLICABLE, NAN, no_theorem},
                                 {"fine", BOUND_NOT_APPLICABLE, NAN, no_theorem}};
    size_t count = 3;
    if (row->setting.scheme != NULL) {
        const Theorem *theorem = theorem_find(row->setting.scheme->name);
        count = theorem_bounds(theorem, facts, setting_main(&row->setting), bounds);
        row->excess_bound =
            finite_or_nan(theorem_excess(theorem, facts, setting_main(&row->setting)));
    }
    for (const Bound *bound = bounds; bound < bounds + count; bound++) {
        TRY(add_check(row, bound,
                      verdict_at_most(judgement->reported, judgement->strict, bound->value),
                      judgement));
    }
    /* No prefix-free code beats the optimal one, whatever the source. */
    Bound optimum = {CHECK_OPTIMUM, BOUND_APPLIES, 1, NULL};
    if (row->setting.coder->read == NULL) {
        optimum = (Bound){CHECK_OPTIMUM, BOUND_NOT_APPLICABLE, NAN,
                          "the coder only counts, and what it counts need not be a code"};
    }
    return add_check(row, &optimum, verdict_at_least(judgement->reported, judgement->strict, 1),
                     judgement);
}

static Status fill_search(ResultSearch *result, const Search *search) {
    result->first_trial = SEARCH_FIRST_TRIAL;
    result->trials = search->trials;
    result->first_value = search->low;
    result->smaller_out_of_reach =
        search->lowest > 1 && search->best < search->lowest + SEARCH_MARGIN;
    for (uint64_t M = search->low; M <= search->high; M++) {
        TRY(ARRAY_PUSH(&result->rates, search->rates[M]));
        if (search->ties >> M & 1) {
            TRY(ARRAY_PUSH(&result->ties, M));
        }
    }
    return STATUS_OK;
}

static Status fill_estimate(ResultRow *row, const Evidence *evidence, double strict_miss,
                            Judgement *judgement) {
    Estimate estimate;
    TRY(estimate_make(&estimate, evidence));
    if (design_is_stratified(&evidence->design)) {
        TRY(row_set_strata(row, evidence));
    }
    judgement->reported = estimate_ratio(&estimate, INTERVAL_MISS);
    judgement->strict = estimate_ratio(&estimate, strict_miss);
    row->rate = finite_interval(estimate_rate(&estimate, INTERVAL_MISS));
    /* Only the length of a code is known to be at least R*. */
    bool is_code = row->setting.coder->read != NULL;
    row->ratio =
        finite_interval(is_code ? estimate_reported_ratio(&estimate) : judgement->reported);
    Bracket limit = estimate_ratio_limit(&estimate);
    row->ratio_limit = (Bracket){finite_or_nan(limit.lower), finite_or_nan(limit.upper)};
    row->trials_needed = estimate.trials_needed;
    if (estimate.trials_needed > 0) {
        row->why_none =
            text_format("%s; about %" PRIu64 " trials would do",
                        evidence->count == 1 ? "one trial gives no interval"
                                             : "rare alphabets, which so few trials may miss, can "
                                               "change the rate by half",
                        estimate.trials_needed);
    }
    return STATUS_OK;
}

static Status fill_row(ResultRow *row, const Point *point, double strict_miss) {
    const Setting *setting = &row->setting;
    Judgement judgement = {NO_INTERVAL, NO_INTERVAL, point_trials_done(point, setting)};
    Evidence evidence;
    if (row_chosen_as(row, RULE_BEST)) {
        TRY(fill_search(&row->search, &point->searches[setting->scheme->id]));
    }
    if (judgement.trials > 0) {
        const Column *column = trial_table_column(&point->trials.ordinary, setting);
        TRY(row_set_tallies(row, column->tallies.data, judgement.trials));
    }
    (void)trials_evidence(&point->trials, setting, judgement.trials, &evidence);
    if (evidence.count > 0) {
        TRY(fill_estimate(row, &evidence, strict_miss, &judgement));
    } else if (judgement.trials > 0) {
        for (CodePart part = 0; part < PART_COUNT; part++) {
            row->rate.mean = row->parts[part] + (part > 0 ? row->rate.mean : 0);
        }
        row->trials_needed = point->count;
        row->why_none = text_format("the run was interrupted before the trials of the strata");
    }
    return add_checks(row, &point->subject.facts, &judgement);
}

/* In all the row's ordinary trials. */
static double count_chunks(const Point *point, const ResultRow *row) {
    const Column *column = trial_table_column(&point->trials.ordinary, &row->setting);
    double chunks = 0;
    for (size_t i = 0; i < row->bits.count; i++) {
        chunks += (double)column->tallies.data[i].chunks;
    }
    return chunks;
}

/* Chunkers that are not the paper's are compared at equal mean lengths. A tally does not keep the
 * length of its sequence, so the blocks of each trial are drawn again. */
static Status add_mean_chunks(ResultPoint *result, const Point *point) {
    bool compares = false;
    double length = 0;
    ARRAY_FOR_EACH(row, &result->rows) {
        compares |= row->setting.scheme == NULL;
    }
    for (uint64_t number = 0; compares && number < result->trials; number++) {
        Trial trial;
        Status status = trial_init(&trial, point->subject.source, point->trials.seed,
                                   point->trials.ordinary.first_trial + number, simd_best(), NULL);
        length += (double)trial.length;
        trial_free(&trial);
        TRY(status);
        for (ResultRow *row = result->rows.data; row < result->rows.data + result->rows.count;
             row++) {
            if (row->bits.count == number + 1) {
                row->mean_chunk = finite_or_nan(length / count_chunks(point, row));
            }
        }
    }
    return STATUS_OK;
}

/* Everything of a point but what takes a pass over its trials. */
static Status start_point(ResultPoint *result, const Results *results, const Point *point) {
    const Subject *subject = &point->subject;
    *result =
        result_point_make(source_to_json(subject->source), source_describe(subject->source).text);
    result->mean_length = subject->facts.L;
    result->ending = point->ending;
    result->entropy = subject->optimum.entropy;
    result->optimum = subject->optimum.rate;
    for (const Scheme *scheme = schemes; scheme < schemes + SCHEME_COUNT; scheme++) {
        if (scheme_rules(scheme).first == RULE_THEOREM) {
            result->theorem_M[scheme->id] = point_rule_value(point, scheme, RULE_THEOREM);
            result->optimized_M[scheme->id] = point_rule_value(point, scheme, RULE_OPTIMIZED);
        }
    }
    ARRAY_FOR_EACH(entry, &point->entries) {
        ResultRow row =
            result_row_make(results_scheme(results, entry->sweep->name), entry->setting);
        row.chosen_as = entry->rules | (entry->listed ? 1U << CHOSEN_LISTED : 0);
        result->trials = max_u64(result->trials, point_trials_done(point, &entry->setting));
        TRY(ARRAY_PUSH(&result->rows, row));
    }
    return STATUS_OK;
}

/* Where "auto" needed no more than its first trials, it comes to their count. */
static cJSON *resolved_config(const Campaign *campaign) {
    Config config = *campaign->config;
    bool grew = false;
    ARRAY_FOR_EACH(point, &campaign->points) {
        grew |= point->count > config.trials.least;
    }
    config.trials.automatic &= grew;
    return config_to_json(&config);
}

Status results_of_campaign(Results *results, const Campaign *campaign) {
    _Atomic(Status) status = STATUS_OK;
    size_t rows = 0;
    results_init(results, resolved_config(campaign));
    results->measured = campaign->measured;
    results->partial = campaign->partial;
    TRY(ARRAY_RESERVE(&results->points, campaign->points.count));
    ARRAY_FOR_EACH(point, &campaign->points) {
        TRY(start_point(&results->points.data[results->points.count++], results, point));
        rows += point->entries.count;
    }
    /* A row's upper bounds are all tested against one interval, so it can raise one false alarm at
     * each end, which a two-sided interval already allows for. */
    double strict_miss = verdict_miss(rows);
    /* Each estimate is a task, since a million trials take a while to sum up. */
#pragma omp parallel num_threads(campaign->threads)
#pragma omp single
    for (size_t p = 0; p < results->points.count; p++) {
        ResultPoint *result = &results->points.data[p];
        const Point *point = &campaign->points.data[p];
        if (result->trials > 0) {
#pragma omp task
            result->entropy_estimate = finite_interval(estimate_entropy(
                &point->subject, point->trials.ordinary.information.data, result->trials));
        }
        for (size_t i = 0; i < result->rows.count; i++) {
#pragma omp task
            status_merge(&status, fill_row(&result->rows.data[i], point, strict_miss));
        }
    }
    TRY(status);
    for (size_t p = 0; p < results->points.count; p++) {
        TRY(add_mean_chunks(&results->points.data[p], &campaign->points.data[p]));
    }
    return series_add_fits(results);
}
