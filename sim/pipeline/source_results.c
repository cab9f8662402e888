/* The results of a campaign: estimates from its trials, and verdicts on the bounds. */
#include "sim/analysis/estimate.h"
#include "sim/pipeline/findings.h"
#include "sim/results/series.h"

#include <math.h>

/* A row's ratio at both levels. Without trials, all are NAN. */
typedef struct {
    Interval reported, strict;
    size_t trials;
    double trials_needed;
} Evidence;

static double finite_or_nan(double value) {
    return isfinite(value) ? value : NAN;
}

static Interval finite_interval(Interval interval) {
    interval.mean = finite_or_nan(interval.mean);
    interval.low = finite_or_nan(interval.low);
    interval.high = finite_or_nan(interval.high);
    return interval;
}

static const char *why_inconclusive(const Evidence *evidence) {
    if (evidence->trials < 2) {
        return evidence->trials == 0 ? "no trial was run" : "one trial gives no interval";
    }
    if (isnan(evidence->reported.low)) {
        return "all trials came out equal, which gives no interval";
    }
    return (double)evidence->trials < evidence->trials_needed
               ? "too few trials for a source whose rate a few draws decide"
               : "the interval reaches across the bound";
}

static Status add_check(ResultRow *row, const Bound *bound, Verdict verdict,
                        const Evidence *evidence) {
    const char *why = verdict == VERDICT_INCONCLUSIVE ? why_inconclusive(evidence) : "";
    if (bound->state != BOUND_APPLIES) {
        verdict = bound->state == BOUND_VACUOUS ? VERDICT_VACUOUS : VERDICT_NOT_APPLICABLE;
        why = bound->why;
    }
    return ARRAY_PUSH(&row->checks,
                      (BoundCheck){bound->name, verdict, finite_or_nan(bound->value), why});
}

static Status add_checks(ResultRow *row, const Facts *facts, const Evidence *evidence) {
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
                      verdict_at_most(evidence->reported, evidence->strict, bound->value),
                      evidence));
    }
    /* No prefix-free code beats the optimal one, whatever the source. */
    return add_check(row, &(Bound){CHECK_OPTIMUM, BOUND_APPLIES, 1, NULL},
                     verdict_at_least(evidence->reported, evidence->strict, 1), evidence);
}

static Status fill_search(ResultSearch *result, const Search *search, const Sheet *pilot) {
    result->first_trial = pilot->first_trial;
    result->trials = pilot->most_rows;
    result->first_value = search->low;
    result->smaller_out_of_reach =
        search->lowest > 1 && search->best < search->lowest + SEARCH_MARGIN;
    for (uint64_t M = search->low; M <= search->high; M++) {
        TRY(ARRAY_PUSH(&result->rates, search_rate(search, pilot, M)));
    }
    return STATUS_OK;
}

static Status fill_row(ResultRow *row, const Point *point, double strict_miss) {
    const Setting *setting = &row->setting;
    Evidence evidence = {
        .reported = NO_INTERVAL,
        .strict = NO_INTERVAL,
        .trials = point_trials_done(point, setting),
        .trials_needed = estimate_trials_needed(point->source, &point->facts, setting),
    };
    if (row_chosen_as(row, RULE_BEST)) {
        TRY(fill_search(&row->search, &point->searches[setting->scheme->id], &point->pilot));
    }
    if (evidence.trials > 0) {
        const Tally *tallies = sheet_column(&point->sheet, setting)->tallies.data;
        Estimate estimate;
        TRY(row_set_tallies(row, tallies, evidence.trials));
        TRY(estimate_make(&estimate, point->source, &point->facts, setting, tallies,
                          point->sheet.information.data, evidence.trials));
        evidence.reported = estimate_ratio(&estimate, INTERVAL_MISS);
        evidence.strict = estimate_ratio(&estimate, strict_miss);
        row->rate = finite_interval(estimate_rate(&estimate, INTERVAL_MISS));
        row->ratio = finite_interval(evidence.reported);
    }
    return add_checks(row, &point->facts, &evidence);
}

static void estimate_entropy(ResultPoint *result, const Point *point) {
    Sample sample =
        sample_make(point->sheet.information.data, result->trials, 1e-14 * result->entropy.upper);
    estimate_allow_for_missing_symbols(&sample, &point->facts);
    result->entropy_estimate = finite_interval(sample_interval(&sample, INTERVAL_MISS));
}

/* Everything of a point but what takes a pass over its trials. */
static Status start_point(ResultPoint *result, const Results *results, const Point *point) {
    static const Ending endings[] = {[STOP_NOT_YET] = ENDED_BY_INTERRUPT,
                                     [STOP_COUNT] = ENDED_BY_COUNT,
                                     [STOP_PRECISION] = ENDED_BY_PRECISION,
                                     [STOP_MAX] = ENDED_BY_MAX};
    *result = result_point_make(source_to_json(point->source), source_describe(point->source).text);
    result->mean_length = point->facts.L;
    result->ending = endings[point->stopped];
    result->entropy = entropy_bracket(&point->facts);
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

Status results_of_campaign(Results *results, const Campaign *campaign) {
    _Atomic(Status) status = STATUS_OK;
    size_t rows = 0;
    results_init(results, config_to_json(campaign->config));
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
            estimate_entropy(result, point);
        }
        for (size_t i = 0; i < result->rows.count; i++) {
#pragma omp task
            status_merge(&status, fill_row(&result->rows.data[i], point, strict_miss));
        }
    }
    TRY(status);
    return series_add_fits(results);
}
