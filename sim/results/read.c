/* results.json as Results. A measurement that is missing has no value, and an unknown key is passed
 * over. A file is refused if its settings or verdicts cannot be told. */
#include "sim/base/json.h"
#include "sim/base/number.h"
#include "sim/results/results.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* The index of a text among the names, or `count`. */
static unsigned index_of(const cJSON *node, const char *const *names, unsigned count) {
    unsigned i = 0;
    while (i < count && !(cJSON_IsString(node) && strcmp(node->valuestring, names[i]) == 0)) {
        i++;
    }
    return i;
}

/* From the keys `chunker` and `coder` of an object; false unless both are known. */
static bool read_pair(Setting *setting, const cJSON *object) {
    const Chunker *chunker = chunker_find(json_text(object, "chunker"));
    const Coder *coder = coder_find(json_text(object, "coder"));
    if (chunker != NULL && coder != NULL) {
        *setting = setting_start(chunker, coder);
    }
    return chunker != NULL && coder != NULL;
}

static void add_scheme(Results *results, const char *name, const cJSON *sweep) {
    ResultScheme *scheme = &results->schemes[results->scheme_count++];
    Setting pair;
    snprintf(scheme->name, sizeof scheme->name, "%s", name);
    for (char *at = scheme->name; *at != '\0'; at++) {
        *at = (char)(iscntrl((unsigned char)*at) ? '?' : *at);
    }
    scheme->paper = scheme_find(name);
    scheme->prediction = json_text(json_get(results->config, "predictions"), name);
    for (size_t i = 1, count = read_pair(&pair, sweep) ? setting_count(&pair) : 0; i < count; i++) {
        const cJSON *values = json_get(sweep, setting_parameter(&pair, i)->name);
        scheme->varied |= cJSON_GetArraySize(values) > 1 ? 1U << i : 0;
    }
}

void results_init(Results *results, cJSON *config) {
    const cJSON *sweep = NULL;
    *results = (Results){
        .config = config,
        .version = VERSION,
        .title = json_text(config, "title"),
        .description = json_text(config, "description"),
        .anchor = json_text(config, "anchor"),
        .of_files = json_get(config, "files") != NULL,
        .plot = index_of(json_get(config, "plot"), plot_choice_names, PLOT_CHOICE_COUNT) %
                PLOT_CHOICE_COUNT,
    };
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        add_scheme(results, schemes[id].name, NULL);
    }
    cJSON_ArrayForEach(sweep, json_get(config, "schemes")) {
        if (sweep->string != NULL && results_scheme(results, sweep->string) == NULL &&
            results->scheme_count < COUNT_OF(results->schemes)) {
            add_scheme(results, sweep->string, sweep);
        }
    }
}

ResultPoint result_point_make(cJSON *source, const char *label) {
    const cJSON *popularity = json_get(source, "popularity"), *edits = json_get(source, "edits");
    bool aligned = json_get(source, "align") != NULL;
    ResultPoint point = {
        .source = source,
        .label = text_format("%s", label),
        .A = json_number(source, "A"),
        .B = json_number(source, "B"),
        .align = aligned ? json_number(source, "align") : 1,
        .flip = edits != NULL ? json_number(edits, "flip") : 0,
        .splice = edits != NULL ? json_number(edits, "splice") : 0,
        .exponent = popularity != NULL ? json_number(popularity, "exponent") : 0,
        .varied = aligned || popularity != NULL || edits != NULL,
        .law = json_text(json_get(source, "length"), "type"),
        .entropy_estimate = NO_INTERVAL,
        .input_bits = json_number(source, "bits"),
    };
    text_mend(point.label.text);
    return point;
}

static bool is_count(double value) {
    return value >= 0 && value < 0x1p64 && value == floor(value);
}

/* 0 for anything but a count. One above 2^53 comes out rounded, unless it is in quotes. */
static uint64_t count_of(const cJSON *node) {
    double value = cJSON_GetNumberValue(node);
    uint64_t exact = 0;
    if (cJSON_IsString(node)) {
        return number_parse_count(node->valuestring, 0, UINT64_MAX, &exact, &(Text){""}) ? exact
                                                                                         : 0;
    }
    return is_count(value) ? (uint64_t)value : 0;
}

static uint64_t count_at(const cJSON *object, const char *key) {
    return count_of(json_get(object, key));
}

static Interval interval_at(const cJSON *parent, const char *key) {
    const cJSON *object = json_get(parent, key);
    return (Interval){.mean = json_number(object, "mean"),
                      .low = json_number(object, "low"),
                      .high = json_number(object, "high")};
}

static Bracket bracket_at(const cJSON *parent, const char *key) {
    const cJSON *object = json_get(parent, key);
    return (Bracket){json_number(object, "lower"), json_number(object, "upper")};
}

/* The scheme of a row or a fit, or NULL if it cannot be told. A value that is no count comes out as
 * 0. Release 1.0.0 has no `chunker`, `coder` or `parameters`, and gives `max_chunk` just for Gear.
 */
static const ResultScheme *read_setting(Setting *setting, const Results *results,
                                        const cJSON *object) {
    const ResultScheme *scheme = results_scheme(results, json_text(object, "scheme"));
    const cJSON *values = json_get(object, "parameters");
    if (values == NULL && scheme != NULL && scheme->paper != NULL) {
        bool is_gear = json_get(object, "max_chunk") != NULL;
        *setting =
            setting_start(is_gear ? &chunker_gear : scheme->paper->chunker, scheme->paper->coder);
        values = object;
    } else if (!read_pair(setting, object)) {
        return NULL;
    }
    for (size_t i = 0; i < setting_count(setting); i++) {
        const cJSON *value = json_get(values, setting_parameter(setting, i)->name);
        setting->values[i] = value != NULL ? count_of(value) : setting->values[i];
    }
    return scheme;
}

static Status read_search(ResultSearch *search, const cJSON *object) {
    const cJSON *rate = NULL, *tie = NULL;
    search->first_trial = count_at(object, "first_trial");
    search->trials = count_at(object, "trials");
    search->first_value = count_of(cJSON_GetArrayItem(json_get(object, "M"), 0));
    search->smaller_out_of_reach = cJSON_IsTrue(json_get(object, "smaller_out_of_reach"));
    cJSON_ArrayForEach(rate, json_get(object, "rate")) {
        TRY(ARRAY_PUSH(&search->rates, cJSON_GetNumberValue(rate)));
    }
    cJSON_ArrayForEach(tie, json_get(object, "ties")) {
        TRY(ARRAY_PUSH(&search->ties, count_of(tie)));
    }
    return STATUS_OK;
}

static Status read_strata(ResultStrata *strata, const cJSON *object) {
    const cJSON *item = NULL;
    strata->hazard =
        (Hazard){(uint32_t)count_at(object, "anchor"), (uint32_t)count_at(object, "step")};
    strata->trials = count_at(object, "trials");
    cJSON_ArrayForEach(item, json_get(object, "list")) {
        TRY(ARRAY_PUSH(&strata->list,
                       (ResultStratum){count_at(item, "least"), count_at(item, "most"),
                                       json_number(item, "chance"), json_number(item, "rate")}));
    }
    return STATUS_OK;
}

static void read_breakdown(double parts[PART_COUNT], const cJSON *parent) {
    for (CodePart part = 0; part < PART_COUNT; part++) {
        parts[part] = json_number(json_get(parent, "breakdown"), part_names[part]);
    }
}

static void read_prediction(ResultPrediction *predicted, const cJSON *object) {
    predicted->rate = json_number(object, "rate");
    predicted->ratio = json_number(object, "ratio");
    predicted->reliable = cJSON_IsTrue(json_get(object, "reliable"));
    read_breakdown(predicted->parts, object);
}

/* A list, or the string that json_read_long makes of one. */
static Status read_counts(Numbers *counts, const cJSON *list) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, list) {
        TRY(ARRAY_PUSH(counts, count_of(item)));
    }
    char *at = cJSON_GetStringValue(list);
    while (at != NULL && (at = strpbrk(at, "0123456789")) != NULL) {
        uint64_t count = strtoull(at, &at, 10);
        TRY(ARRAY_PUSH(counts, count));
    }
    return STATUS_OK;
}

static Status read_measurements(ResultRow *row, const cJSON *object) {
    const cJSON *item = NULL;
    row->rate = interval_at(object, "rate");
    row->ratio = interval_at(object, "ratio");
    row->ratio_limit = bracket_at(object, "ratio_limit");
    row->why_none = text_format("%s", json_text(json_get(object, "rate"), "why"));
    row->trials_needed = count_at(json_get(object, "rate"), "trials_needed");
    TRY(read_strata(&row->strata, json_get(object, "strata")));
    read_breakdown(row->parts, object);
    row->restored = json_number(object, "restored");
    row->chunks = json_number(object, "chunks");
    row->dictionary = json_number(object, "dictionary");
    row->share = json_number(object, "share");
    row->container_bytes = count_at(object, "container_bytes");
    row->mean_chunk = json_number(object, "mean_chunk");
    row->longest_chunk = count_at(object, "longest_chunk");
    cJSON_ArrayForEach(item, json_get(object, "histogram")) {
        uint64_t from = count_at(item, "from");
        if (from > 0) {
            row->histogram[bits_needed(from) - 1] = count_at(item, "chunks");
        }
    }
    return read_counts(&row->bits, json_get(object, "bits"));
}

/* The readers from here on give STATUS_BAD_INPUT with a cause, to which the last adds the place. */
static Status read_row(ResultRow *row, const cJSON *object, const char **cause) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_get(object, "chosen_as")) {
        for (Rule rule = 0; rule <= CHOSEN_LISTED && cJSON_IsString(item); rule++) {
            row->chosen_as |= strcmp(item->valuestring, chosen_as_name(rule)) == 0 ? 1U << rule : 0;
        }
    }
    TRY(read_search(&row->search, json_get(object, "search")));
    TRY(read_measurements(row, object));
    read_prediction(&row->predicted, json_get(object, "predicted"));
    row->excess_bound = json_number(object, "excess_bound");
    cJSON_ArrayForEach(item, json_get(object, "checks")) {
        Verdict verdict = index_of(json_get(item, "verdict"), verdict_names, VERDICT_COUNT);
        if (verdict == VERDICT_COUNT) {
            *cause = ".schemes: a check has no known verdict";
            return STATUS_BAD_INPUT;
        }
        TRY(ARRAY_PUSH(&row->checks,
                       (BoundCheck){json_text(item, "name"), verdict, json_number(item, "bound"),
                                    json_text(item, "why")}));
    }
    return STATUS_OK;
}

/* The plots of files divide by these counts, and take their logarithms. */
static bool file_counts_add_up(const ResultPoint *point) {
    bool sound = is_count(point->input_bits), any_best = false, empty = point->input_bits == 0;
    ARRAY_FOR_EACH(row, &point->rows) {
        double bits = 0, chunks = 0;
        for (CodePart part = 0; part < PART_COUNT; part++) {
            sound = sound && is_count(row->parts[part]);
            bits += row->parts[part];
        }
        for (unsigned i = 0; i < RESULTS_OCTAVES; i++) {
            chunks += (double)row->histogram[i];
        }
        sound = sound && bits == row->rate.mean && chunks == row->chunks &&
                is_count(row->dictionary) &&
                (empty ? chunks == 0 : bits > 0 && chunks > 0 && row->dictionary > 0);
        any_best |= row_chosen_as(row, RULE_BEST);
    }
    return sound && any_best;
}

static Status read_point(ResultPoint *point, const cJSON *object, const Results *results,
                         const char **cause) {
    const cJSON *entropy = json_get(object, "entropy"), *rows = json_get(object, "schemes");
    const cJSON *item = NULL;
    point->mean_length = json_number(object, "mean_length");
    point->trials = count_at(object, "trials");
    point->ending =
        index_of(json_get(object, "stopped"), ending_names, ENDING_COUNT) % ENDING_COUNT;
    point->entropy = bracket_at(object, "entropy");
    point->optimum = bracket_at(object, "optimum");
    point->entropy_estimate = interval_at(entropy, "estimate");
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        point->theorem_M[id] = count_at(json_get(object, "theorem_M"), schemes[id].name);
        point->optimized_M[id] = count_at(json_get(object, "optimized_M"), schemes[id].name);
        cJSON_ArrayForEach(item, json_get(json_get(object, "predicted_by_M"), schemes[id].name)) {
            TRY(ARRAY_PUSH(&point->predicted_by_M[id], cJSON_GetNumberValue(item)));
        }
    }
    *cause = ".schemes: expected a list of schemes with their D, M or other parameters";
    cJSON_ArrayForEach(item, rows) {
        Setting setting;
        Error unused;
        const ResultScheme *scheme = read_setting(&setting, results, item);
        if (scheme == NULL && json_get(item, "chunker") != NULL) {
            *cause =
                ".schemes: a scheme is not in the config, or this build lacks its chunker or coder";
        }
        if (scheme == NULL || setting_complete(&setting, &unused) != STATUS_OK) {
            return STATUS_BAD_INPUT;
        }
        TRY(ARRAY_PUSH(&point->rows, result_row_make(scheme, setting)));
        TRY(read_row(&point->rows.data[point->rows.count - 1], item, cause));
    }
    if (cJSON_IsArray(rows) && results->of_files && !file_counts_add_up(point)) {
        *cause = " is damaged: a count is missing or does not add up";
        return STATUS_BAD_INPUT;
    }
    return cJSON_IsArray(rows) ? STATUS_OK : STATUS_BAD_INPUT;
}

/* False for a fit that this release cannot tell. */
static bool read_fit(ResultFit *fit, const Results *results, const cJSON *object) {
    Series *series = &fit->series;
    *fit = (ResultFit){
        .against = index_of(json_get(object, "against"), axis_names, AXIS_COUNT),
        .points = text_format("%s", json_text(object, "points")),
        .slope = interval_at(object, "slope"),
        .upper_half_slope = interval_at(object, "upper_half_slope"),
        .overhead_slope = interval_at(object, "overhead_slope"),
    };
    series->scheme = read_setting(&series->setting, results, object);
    if (series->scheme == NULL) {
        return false;
    }
    const cJSON *values = json_get(object, "parameters");
    const cJSON *choice =
        json_get(values != NULL ? values : object, setting_parameter(&series->setting, 0)->name);
    series->rule = index_of(choice, rule_names, RULE_COUNT);
    series->kind = !cJSON_IsString(choice)     ? SERIES_OF_SETTING
                   : series->rule < RULE_COUNT ? SERIES_OF_RULE
                                               : SERIES_OF_LOWEST_RATIO;
    return fit->against < AXIS_COUNT;
}

static Status read_map(Results *results, const cJSON *list) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, list) {
        MapCell cell = {.scheme = scheme_find(json_text(item, "scheme")),
                        .A = json_number(item, "A"),
                        .B = json_number(item, "B"),
                        .mean_length = json_number(item, "mean_length"),
                        .M = json_number(item, "M"),
                        .ratio = json_number(item, "ratio")};
        if (cell.scheme != NULL) {
            TRY(ARRAY_PUSH(&results->map, cell));
        }
    }
    return STATUS_OK;
}

Status results_from_json(Results *results, cJSON *document, const char *path, Error *error) {
    const cJSON *points = json_get(document, "points");
    cJSON *item = NULL;
    results_init(results, cJSON_DetachItemFromObjectCaseSensitive(document, "config"));
    results->document = document;
    results->version = json_text(document, "version");
    results->partial = cJSON_IsTrue(json_get(document, "partial"));
    if (json_number(document, "format") > RESULTS_FORMAT) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: format: written by a newer version", path);
    }
    if (json_number(document, "format") != RESULTS_FORMAT || !cJSON_IsArray(points) ||
        points->child == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: not a results.json: it lacks format or points",
                    path);
    }
    results->measured = results->of_files || json_get(points->child, "trials") != NULL;
    TRY(ARRAY_RESERVE(&results->points, (size_t)cJSON_GetArraySize(points)));
    cJSON_ArrayForEach(item, points) {
        ResultPoint *point = &results->points.data[results->points.count++];
        const char *cause = "";
        *point = result_point_make(cJSON_DetachItemFromObjectCaseSensitive(item, "source"),
                                   json_text(item, "label"));
        Status status = read_point(point, item, results, &cause);
        if (status == STATUS_BAD_INPUT) {
            return FAIL(error, status, "%s: points[%zu]%s", path, results->points.count - 1, cause);
        }
        TRY(status);
    }
    cJSON_ArrayForEach(item, json_get(document, "fits")) {
        ResultFit fit;
        if (read_fit(&fit, results, item)) {
            TRY(ARRAY_PUSH(&results->fits, fit));
        }
    }
    return read_map(results, json_get(document, "predicted_map"));
}

Status results_read(Results *results, const char *path, Error *error) {
    cJSON *document = NULL;
    *results = (Results){0};
    TRY(json_read_long(path, "bits", &document, error));
    return results_from_json(results, document, path, error);
}
