/* The functions of results.h that read results. */
#include "sim/report/results.h"

#include <math.h>

Status results_check(const cJSON *results, const char *name, Error *error) {
    const cJSON *points = json_get(results, "points"), *point = NULL, *entry = NULL;
    size_t index = 0;
    if (json_number(results, "format") > RESULTS_FORMAT) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: format: written by a newer version", name);
    }
    if (json_number(results, "format") != RESULTS_FORMAT || !cJSON_IsArray(points)) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: not a results.json: it lacks format or points",
                    name);
    }
    cJSON_ArrayForEach(point, points) {
        bool whole = cJSON_IsArray(json_get(point, "schemes"));
        cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
            whole = whole && results_parameter(entry) >= 1;
        }
        if (!whole) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: points[%zu].schemes: expected a list of schemes with their D or M",
                        name, index);
        }
        index++;
    }
    return STATUS_OK;
}

Interval results_interval(const cJSON *parent, const char *key) {
    const cJSON *object = json_get(parent, key);
    return (Interval){json_number(object, "mean"), json_number(object, "low"),
                      json_number(object, "high")};
}

const Scheme *results_scheme(const cJSON *entry) {
    return scheme_find(json_text(entry, "scheme"));
}

double results_parameter(const cJSON *entry) {
    const Scheme *scheme = results_scheme(entry);
    return scheme != NULL ? json_number(entry, scheme->parameter) : NAN;
}

bool results_chosen_as(const cJSON *entry, const char *name) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_get(entry, "chosen_as")) {
        if (cJSON_IsString(item) && strcmp(item->valuestring, name) == 0) {
            return true;
        }
    }
    return false;
}

const cJSON *results_headline_check(const cJSON *entry) {
    const cJSON *check = NULL, *fine = NULL, *tightest = NULL;
    cJSON_ArrayForEach(check, json_get(entry, "checks")) {
        double bound = json_number(check, "bound");
        fine = strcmp(json_text(check, "name"), "fine") == 0 ? check : fine;
        if (bound > 1 && !(json_number(tightest, "bound") <= bound)) {
            tightest = check;
        }
    }
    return tightest == NULL || !isnan(json_number(fine, "bound")) ? fine : tightest;
}
