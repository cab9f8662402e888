#include "sim/report/results.h"

#include "bounds/theorems.h"
#include "model/base/sum.h"
#include "sim/analysis/estimate.h"
#include "sim/report/series.h"

static const char *const stop_names[] = {"interrupted", "count", "precision", "max"};

/* What judging the entries of a run takes. */
typedef struct {
    bool measured;
    double strict_miss;
    atomic_size_t violated;
    _Atomic(Status) status;
} Judge;

/* The entry's ratio at both levels. Without trials, all are NAN. */
typedef struct {
    Interval reported, strict;
    size_t trials;
    double trials_needed;
} Evidence;

cJSON *results_start(cJSON *config) {
    cJSON *root = cJSON_CreateObject();
    json_add_count(root, "format", RESULTS_FORMAT);
    json_add_text(root, "version", VERSION);
    json_add(root, "config", config);
    return root;
}

static void fill_interval(cJSON *object, Interval interval) {
    json_add_number(object, "mean", interval.mean);
    json_add_number(object, "low", interval.low);
    json_add_number(object, "high", interval.high);
}

void results_add_interval(cJSON *parent, const char *key, Interval interval) {
    fill_interval(cJSON_AddObjectToObject(parent, key), interval);
}

typedef struct {
    Bits128 header, flags, new_chunks, pointers, run_lengths, restored, chunks, dictionary;
} Totals;

static Totals totals_of(const Tally *tallies, size_t count) {
    Totals totals = {0};
    for (const Tally *tally = tallies; tally < tallies + count; tally++) {
        totals.header += tally->header;
        totals.flags += tally->flags;
        totals.new_chunks += tally->new_chunks;
        totals.pointers += tally->pointers;
        totals.run_lengths += tally->run_lengths;
        totals.restored += tally->restored;
        totals.chunks += tally->chunks;
        totals.dictionary += tally->dictionary;
    }
    return totals;
}

Status results_add_tallies(cJSON *entry, const Tally *tallies, size_t count) {
    uint64_t *bits = array_zeroed(count, sizeof *bits);
    if (bits == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        bits[i] = tally_bits(&tallies[i]);
    }
    json_add_counts(entry, "bits", bits, count);
    free(bits);
    Totals totals = totals_of(tallies, count);
    double n = (double)count;
    cJSON *breakdown = cJSON_AddObjectToObject(entry, "breakdown");
    json_add_number(breakdown, "header", (double)totals.header / n);
    json_add_number(breakdown, "flags", (double)totals.flags / n);
    json_add_number(breakdown, "new_chunks", (double)totals.new_chunks / n);
    json_add_number(breakdown, "pointers", (double)totals.pointers / n);
    json_add_number(breakdown, "run_lengths", (double)totals.run_lengths / n);
    json_add_number(entry, "restored", (double)totals.restored / n);
    json_add_number(entry, "chunks", (double)totals.chunks / n);
    json_add_number(entry, "dictionary", (double)totals.dictionary / n);
    return STATUS_OK;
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

static void add_check(cJSON *checks, Judge *judge, const Bound *bound, Verdict verdict,
                      const Evidence *evidence) {
    const char *why = verdict == VERDICT_INCONCLUSIVE ? why_inconclusive(evidence) : NULL;
    if (bound->state != BOUND_APPLIES) {
        verdict = bound->state == BOUND_VACUOUS ? VERDICT_VACUOUS : VERDICT_NOT_APPLICABLE;
        why = bound->why;
    }
    cJSON *check = json_add(checks, NULL, cJSON_CreateObject());
    json_add_text(check, "name", bound->name);
    json_add_text(check, "verdict", verdict_names[verdict]);
    json_add_number(check, "bound", bound->value);
    if (why != NULL) {
        json_add_text(check, "why", why);
    }
    judge->violated += verdict == VERDICT_VIOLATED;
}

static void add_bounds(cJSON *object, const Point *point, const Setting *setting,
                       const Evidence *evidence, Judge *judge) {
    const Theorem *theorem = theorem_find(setting->scheme->name);
    Bound bounds[BOUNDS_MOST];
    size_t count = theorem_bounds(theorem, &point->facts, setting->parameter, bounds);
    json_add_number(object, "excess_bound",
                    theorem_excess(theorem, &point->facts, setting->parameter));
    cJSON *values = cJSON_AddObjectToObject(object, "bounds");
    cJSON *checks = cJSON_AddArrayToObject(object, "checks");
    for (const Bound *bound = bounds; bound < bounds + count; bound++) {
        json_add_number(values, bound->name, bound->value);
        add_check(checks, judge, bound,
                  verdict_at_most(evidence->reported, evidence->strict, bound->value), evidence);
    }
    /* No prefix-free code beats the optimal one, whatever the source. */
    add_check(checks, judge, &(Bound){"optimum", BOUND_APPLIES, 1, NULL},
              verdict_at_least(evidence->reported, evidence->strict, 1), evidence);
}

static void add_search(cJSON *object, const Search *search, const Sheet *pilot) {
    cJSON *json = cJSON_AddObjectToObject(object, "search");
    json_add_count(json, "first_trial", pilot->first_trial);
    json_add_count(json, "trials", pilot->most_rows);
    cJSON *values = cJSON_AddArrayToObject(json, "M"),
          *rates = cJSON_AddArrayToObject(json, "rate");
    for (uint64_t M = search->low; M <= search->high; M++) {
        json_add_count(values, NULL, M);
        json_add_number(rates, NULL, search_rate(search, pilot, M));
    }
    cJSON_AddBoolToObject(json, "smaller_out_of_reach",
                          search->lowest > 1 && search->best < search->lowest + SEARCH_MARGIN);
}

static Status add_measurements(cJSON *object, const Point *point, const Setting *setting,
                               Judge *judge, Evidence *evidence) {
    const Tally *tallies = sheet_column(&point->sheet, setting)->tallies.data;
    cJSON *rate = cJSON_AddObjectToObject(object, "rate");
    cJSON *ratio = cJSON_AddObjectToObject(object, "ratio");
#pragma omp task
    status_merge(&judge->status, results_add_tallies(object, tallies, evidence->trials));
    Estimate estimate;
    Status status = estimate_make(&estimate, point->source, &point->facts, setting, tallies,
                                  point->sheet.information.data, evidence->trials);
#pragma omp taskwait
    TRY(status);
    evidence->reported = estimate_ratio(&estimate, INTERVAL_MISS);
    evidence->strict = estimate_ratio(&estimate, judge->strict_miss);
    fill_interval(rate, estimate_rate(&estimate, INTERVAL_MISS));
    fill_interval(ratio, evidence->reported);
    return STATUS_OK;
}

static Status add_entry(cJSON *object, const Point *point, const Entry *entry, Judge *judge) {
    const Setting *setting = &entry->setting;
    Evidence evidence = {
        .reported = {NAN, NAN, NAN},
        .strict = {NAN, NAN, NAN},
        .trials = point_trials_done(point, setting),
        .trials_needed = estimate_trials_needed(point->source, &point->facts, setting),
    };
    json_add_text(object, "scheme", setting->scheme->name);
    json_add_count(object, setting->scheme->parameter, setting->parameter);
    cJSON *chosen_as = cJSON_AddArrayToObject(object, "chosen_as");
    for (unsigned rule = 0; rule <= RULE_COUNT; rule++) {
        if (rule < RULE_COUNT ? entry->rules >> rule & 1 : entry->listed) {
            json_add_text(chosen_as, NULL, rule < RULE_COUNT ? rule_names[rule] : "listed");
        }
    }
    if (entry->rules >> RULE_BEST & 1) {
        add_search(object, &point->searches[setting->scheme->id], &point->pilot);
    }
    if (judge->measured) {
        json_add_count(object, "trials", evidence.trials);
    }
    if (evidence.trials > 0) {
        TRY(add_measurements(object, point, setting, judge, &evidence));
    }
    add_bounds(object, point, setting, &evidence, judge);
    return STATUS_OK;
}

static void add_anchors(cJSON *object, const char *key, const Point *point, Rule rule) {
    cJSON *anchors = cJSON_AddObjectToObject(object, key);
    for (const Scheme *scheme = schemes; scheme < schemes + SCHEME_COUNT; scheme++) {
        if (scheme->anchored) {
            json_add_count(anchors, scheme->name, point_rule_value(point, scheme, rule));
        }
    }
}

static void add_entropy(cJSON *entropy, const Point *point, uint64_t trials) {
    Bracket bracket = entropy_bracket(&point->facts);
    json_add_number(entropy, "lower", bracket.lower);
    json_add_number(entropy, "upper", bracket.upper);
    if (trials > 0) {
        Sample sample = sample_make(point->sheet.information.data, trials, 1e-14 * bracket.upper);
        estimate_allow_for_missing_symbols(&sample, &point->facts);
        results_add_interval(entropy, "estimate", sample_interval(&sample, INTERVAL_MISS));
    }
}

/* Each entry is filled in by a task, since a million trials take a while to sum up. */
static void add_point(cJSON *object, const Point *point, Judge *judge) {
    uint64_t trials = 0;
    for (size_t i = 0; i < point->settings.count; i++) {
        trials = max_u64(trials, point_trials_done(point, &point->settings.data[i]));
    }
    json_add(object, "source", source_to_json(point->source));
    json_add_text(object, "label", source_describe(point->source).text);
    json_add_number(object, "mean_length", point->facts.L);
    if (judge->measured) {
        json_add_count(object, "trials", trials);
        json_add_text(object, "stopped", stop_names[point->stopped]);
    }
    cJSON *entropy = cJSON_AddObjectToObject(object, "entropy");
#pragma omp task
    add_entropy(entropy, point, trials);
    add_anchors(object, "theorem_M", point, RULE_THEOREM);
    add_anchors(object, "optimized_M", point, RULE_OPTIMIZED);
    cJSON *entries = cJSON_AddArrayToObject(object, "schemes");
    for (size_t i = 0; i < point->entries.count; i++) {
        cJSON *entry = json_add(entries, NULL, cJSON_CreateObject());
#pragma omp task
        status_merge(&judge->status, add_entry(entry, point, &point->entries.data[i], judge));
    }
}

Status results_build(const Campaign *campaign, cJSON **root, size_t *violated) {
    /* An entry's upper bounds are all tested against one interval, so it can raise one false alarm
     * at each end, which a two-sided interval already allows for. */
    size_t intervals = 0;
    for (size_t i = 0; i < campaign->points.count; i++) {
        intervals += campaign->points.data[i].entries.count;
    }
    Judge judge = {.measured = campaign->measured, .strict_miss = verdict_miss(intervals)};
    *root = results_start(config_to_json(campaign->config));
    cJSON_AddBoolToObject(*root, "partial", campaign->partial);
    cJSON *points = cJSON_AddArrayToObject(*root, "points");
#pragma omp parallel num_threads(campaign->threads)
#pragma omp single
    for (size_t i = 0; i < campaign->points.count; i++) {
        add_point(json_add(points, NULL, cJSON_CreateObject()), &campaign->points.data[i], &judge);
    }
    TRY(judge.status);
    *violated = judge.violated;
    return series_add_fits(*root);
}
