/* Results as results.json (docs/results.md). read.c is its inverse. */
#include "sim/base/json.h"
#include "sim/results/results.h"

#include <math.h>
#include <string.h>

static cJSON *add_interval(cJSON *parent, const char *key, Interval interval) {
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    json_add_number(object, "mean", interval.mean);
    json_add_number(object, "low", interval.low);
    json_add_number(object, "high", interval.high);
    return object;
}

static cJSON *add_bracket(cJSON *parent, const char *key, Bracket bracket) {
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    json_add_number(object, "lower", bracket.lower);
    json_add_number(object, "upper", bracket.upper);
    return object;
}

static void add_estimate(cJSON *parent, const char *key, Interval interval, const ResultRow *row) {
    cJSON *object = add_interval(parent, key, interval);
    if (*row->why_none.text != '\0') {
        json_add_text(object, "why", row->why_none.text);
        json_add_count(object, "trials_needed", row->trials_needed);
    }
}

static void add_strata(cJSON *object, const ResultStrata *strata) {
    bool by_step = strata->hazard.step != 0;
    json_add_count(object, by_step ? "step" : "anchor",
                   by_step ? strata->hazard.step : strata->hazard.anchor);
    json_add_count(object, "trials", strata->trials);
    cJSON *list = cJSON_AddArrayToObject(object, "list");
    ARRAY_FOR_EACH(stratum, &strata->list) {
        cJSON *item = json_add_object(list);
        json_add_count(item, "least", stratum->least);
        json_add_count(item, "most", stratum->most);
        json_add_number(item, "chance", stratum->chance);
        json_add_number(item, "rate", stratum->rate);
    }
}

/* Adds the chosen parameters; the main one has the value `main_name` unless that is NULL. */
static void add_values(cJSON *object, const Setting *setting, unsigned parameters,
                       const char *main_name) {
    for (size_t i = 0; i < setting_count(setting); i++) {
        const char *key = setting_parameter(setting, i)->name;
        if (i == 0 && main_name != NULL && (parameters & MAIN_PARAMETER)) {
            json_add_text(object, key, main_name);
        } else if (parameters >> i & 1) {
            json_add_exact(object, key, setting->values[i]);
        }
    }
}

static void add_setting(cJSON *object, const ResultScheme *scheme, const Setting *setting,
                        unsigned parameters, const char *main_name) {
    /* These stand beside `scheme` as well as in `parameters`. */
    unsigned outside = 1U << setting_index(setting, "D") | 1U << setting_index(setting, "M") |
                       1U << setting_index(setting, "max_chunk");
    json_add_text(object, "scheme", scheme->name);
    add_values(object, setting, parameters & outside, main_name);
    json_add_text(object, "chunker", setting->chunker->name);
    json_add_text(object, "coder", setting->coder->name);
    add_values(cJSON_AddObjectToObject(object, "parameters"), setting, parameters, main_name);
}

static void add_search(cJSON *object, const ResultSearch *search) {
    json_add_count(object, "first_trial", search->first_trial);
    json_add_count(object, "trials", search->trials);
    cJSON *values = cJSON_AddArrayToObject(object, "M");
    cJSON *rates = cJSON_AddArrayToObject(object, "rate");
    for (size_t i = 0; i < search->rates.count; i++) {
        json_add_count(values, NULL, search->first_value + i);
        json_add_number(rates, NULL, search->rates.data[i]);
    }
    cJSON_AddBoolToObject(object, "smaller_out_of_reach", search->smaller_out_of_reach);
    json_add_counts(object, "ties", search->ties.data, search->ties.count);
}

static void add_breakdown(cJSON *parent, const double parts[PART_COUNT]) {
    cJSON *breakdown = cJSON_AddObjectToObject(parent, "breakdown");
    for (CodePart part = 0; part < PART_COUNT; part++) {
        json_add_number(breakdown, part_names[part], parts[part]);
    }
}

static void add_prediction(cJSON *object, const ResultPrediction *predicted) {
    json_add_number(object, "rate", predicted->rate);
    json_add_number(object, "ratio", predicted->ratio);
    add_breakdown(object, predicted->parts);
    cJSON_AddBoolToObject(object, "reliable", predicted->reliable);
}

static void add_measurements(cJSON *object, const ResultRow *row, bool of_source) {
    add_estimate(object, "rate", row->rate, row);
    if (of_source) {
        add_estimate(object, "ratio", row->ratio, row);
        add_bracket(object, "ratio_limit", row->ratio_limit);
    }
    if (row->strata.list.count > 0) {
        add_strata(cJSON_AddObjectToObject(object, "strata"), &row->strata);
    }
    json_add_counts(object, "bits", row->bits.data, row->bits.count);
    add_breakdown(object, row->parts);
    if (of_source) {
        json_add_number(object, "restored", row->restored);
    }
    if (of_source && !isnan(row->mean_chunk)) {
        json_add_number(object, "mean_chunk", row->mean_chunk);
    }
    json_add_number(object, "chunks", row->chunks);
    json_add_number(object, "dictionary", row->dictionary);
}

static void add_file_sizes(cJSON *object, const ResultRow *row) {
    json_add_number(object, "share", row->share);
    json_add_number(object, "container_bytes",
                    row->container_bytes > 0 ? (double)row->container_bytes : NAN);
    json_add_number(object, "mean_chunk", row->mean_chunk);
    json_add_count(object, "longest_chunk", row->longest_chunk);
    cJSON *bins = cJSON_AddArrayToObject(object, "histogram");
    for (unsigned i = 0; i < RESULTS_OCTAVES; i++) {
        if (row->histogram[i] > 0) {
            cJSON *bin = json_add_object(bins);
            json_add_count(bin, "from", UINT64_C(1) << i);
            json_add_count(bin, "to", (UINT64_C(2) << i) - 1);
            json_add_count(bin, "chunks", row->histogram[i]);
        }
    }
}

static void add_bounds(cJSON *object, const ResultRow *row) {
    json_add_number(object, "excess_bound", row->excess_bound);
    cJSON *bounds = cJSON_AddObjectToObject(object, "bounds");
    ARRAY_FOR_EACH(check, &row->checks) {
        if (strcmp(check->name, CHECK_OPTIMUM) != 0) {
            json_add_number(bounds, check->name, check->bound);
        }
    }
}

static void add_check(cJSON *object, const BoundCheck *check) {
    json_add_text(object, "name", check->name);
    json_add_text(object, "verdict", verdict_names[check->verdict]);
    json_add_number(object, "bound", check->bound);
    if (*check->why != '\0') {
        json_add_text(object, "why", check->why);
    }
}

static void add_row(cJSON *object, const Results *results, const ResultRow *row) {
    add_setting(object, row->scheme, &row->setting, ~0U, NULL);
    cJSON *chosen_as = cJSON_AddArrayToObject(object, "chosen_as");
    for (Rule rule = 0; rule <= CHOSEN_LISTED; rule++) {
        if (row_chosen_as(row, rule)) {
            json_add_text(chosen_as, NULL, chosen_as_name(rule));
        }
    }
    if (row->search.rates.count > 0) {
        add_search(cJSON_AddObjectToObject(object, "search"), &row->search);
    }
    if (results->measured && !results->of_files) {
        json_add_count(object, "trials", row->bits.count);
    }
    if (row->bits.count > 0) {
        add_measurements(object, row, !results->of_files);
    }
    if (!isnan(row->predicted.rate)) {
        add_prediction(cJSON_AddObjectToObject(object, "predicted"), &row->predicted);
    }
    if (results->of_files) {
        add_file_sizes(object, row);
    } else {
        add_bounds(object, row);
    }
    cJSON *checks = cJSON_AddArrayToObject(object, "checks");
    ARRAY_FOR_EACH(check, &row->checks) {
        add_check(json_add_object(checks), check);
    }
}

static void add_by_scheme(cJSON *parent, const char *key, const uint64_t values[SCHEME_COUNT]) {
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        if (values[id] != 0) {
            json_add_count(object, schemes[id].name, values[id]);
        }
    }
}

static void add_predicted_sweeps(cJSON *parent, const ResultPoint *point) {
    cJSON *object = NULL;
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        if (point->predicted_by_M[id].count > 0) {
            object = object != NULL ? object : cJSON_AddObjectToObject(parent, "predicted_by_M");
            cJSON *ratios = cJSON_AddArrayToObject(object, schemes[id].name);
            ARRAY_FOR_EACH(ratio, &point->predicted_by_M[id]) {
                json_add_number(ratios, NULL, *ratio);
            }
        }
    }
}

static void add_source_facts(cJSON *object, const ResultPoint *point, bool measured) {
    json_add_number(object, "mean_length", point->mean_length);
    if (measured) {
        json_add_count(object, "trials", point->trials);
        json_add_text(object, "stopped", ending_names[point->ending]);
    }
    cJSON *entropy = add_bracket(object, "entropy", point->entropy);
    if (point->trials > 0) {
        add_interval(entropy, "estimate", point->entropy_estimate);
    }
    add_bracket(object, "optimum", point->optimum);
    add_by_scheme(object, "theorem_M", point->theorem_M);
    add_by_scheme(object, "optimized_M", point->optimized_M);
    add_predicted_sweeps(object, point);
}

static void fill_point(const void *context, size_t index, cJSON *object) {
    const Results *results = context;
    const ResultPoint *point = &results->points.data[index];
    cJSON_AddItemReferenceToObject(object, "source", point->source);
    json_add_text(object, "label", point->label.text);
    if (!results->of_files) {
        add_source_facts(object, point, results->measured);
    }
    cJSON *rows = cJSON_AddArrayToObject(object, "schemes");
    ARRAY_FOR_EACH(row, &point->rows) {
        add_row(json_add_object(rows), results, row);
    }
}

static void add_fit(cJSON *object, const ResultFit *fit) {
    const Series *series = &fit->series;
    json_add_text(object, "against", axis_names[fit->against]);
    json_add_text(object, "points", fit->points.text);
    add_setting(object, series->scheme, &series->setting, MAIN_PARAMETER | series->scheme->varied,
                series->kind == SERIES_OF_SETTING ? NULL
                : series->kind == SERIES_OF_RULE  ? rule_names[series->rule]
                                                  : "lowest");
    add_interval(object, "slope", fit->slope);
    add_interval(object, "upper_half_slope", fit->upper_half_slope);
    add_interval(object, "overhead_slope", fit->overhead_slope);
}

static void add_map_cell(cJSON *object, const MapCell *cell) {
    json_add_text(object, "scheme", cell->scheme->name);
    json_add_number(object, "A", cell->A);
    json_add_number(object, "B", cell->B);
    json_add_number(object, "mean_length", cell->mean_length);
    json_add_number(object, "M", cell->M);
    json_add_number(object, "ratio", cell->ratio);
}

Status results_write(const Results *results, const char *folder, Error *error) {
    cJSON *root = cJSON_CreateObject();
    json_add_count(root, "format", RESULTS_FORMAT);
    json_add_text(root, "version", results->version);
    cJSON_AddItemReferenceToObject(root, "config", results->config);
    cJSON_AddBoolToObject(root, "partial", results->partial);
    JsonLongList points = {cJSON_AddArrayToObject(root, "points"), results->points.count,
                           fill_point, results};
    cJSON *fits = results->of_files ? NULL : cJSON_AddArrayToObject(root, "fits");
    ARRAY_FOR_EACH(fit, &results->fits) {
        add_fit(json_add_object(fits), fit);
    }
    cJSON *map = results->map.count > 0 ? cJSON_AddArrayToObject(root, "predicted_map") : NULL;
    ARRAY_FOR_EACH(cell, &results->map) {
        add_map_cell(json_add_object(map), cell);
    }
    Status status = json_write_long(root, points, folder, "results.json", error);
    cJSON_Delete(root);
    return status;
}
