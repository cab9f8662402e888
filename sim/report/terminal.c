#include "sim/report/results.h"
#include "sim/report/tables.h"

#include <math.h>

#define ROW "  %-8s  %-*s  %-11s  %-26s  %-10s  %-24s  %s\n"

Text table_setting(const cJSON *entry) {
    Text text =
        text_format("%s = %.0f", results_scheme(entry)->parameter, results_parameter(entry));
    size_t rules = 0;
    for (Rule rule = 0; rule < RULE_MEAN; rule++) {
        if (results_chosen_as(entry, rule_names[rule])) {
            text_append(&text, "%s%s", rules++ == 0 ? " (" : ", ", rule_names[rule]);
        }
    }
    text_append(&text, "%s", rules > 0 ? ")" : "");
    return text;
}

Text table_interval(Interval interval) {
    if (isnan(interval.low)) {
        return text_format("-");
    }
    return text_format("%s .. %s", text_ratio(interval.low).text,
                       isnan(interval.high) ? "no limit" : text_ratio(interval.high).text);
}

const char *table_verdict(const cJSON *entry) {
    const cJSON *check = NULL;
    cJSON_ArrayForEach(check, json_get(entry, "checks")) {
        if (strcmp(json_text(check, "verdict"), verdict_names[VERDICT_VIOLATED]) == 0) {
            return verdict_names[VERDICT_VIOLATED];
        }
    }
    return json_text(results_headline_check(entry), "verdict");
}

static void print_entry(const cJSON *entry, int width, FILE *stream) {
    const cJSON *check = results_headline_check(entry);
    Interval ratio = results_interval(entry, "ratio");
    double bound = json_number(check, "bound");
    Text tightest = text_ratio(bound);
    if (!isnan(bound)) {
        text_append(&tightest, " %s", json_text(check, "name"));
    }
    fprintf(stream, ROW, json_text(entry, "scheme"), width, table_setting(entry).text,
            text_ratio(ratio.mean).text, table_interval(ratio).text,
            text_ratio(json_number(json_get(entry, "bounds"), "theorem")).text, tightest.text,
            isnan(ratio.mean) && !isnan(bound) ? "-" : table_verdict(entry));
}

static void print_search(const cJSON *entry, FILE *stream) {
    const cJSON *search = json_get(entry, "search"), *values = json_get(search, "M");
    if (values != NULL) {
        fprintf(stream, "  %s: searched M = %.0f..%.0f on %.0f other trial%s%s\n",
                json_text(entry, "scheme"), values->child->valuedouble,
                values->child->prev->valuedouble, json_number(search, "trials"),
                json_number(search, "trials") == 1 ? "" : "s",
                cJSON_IsTrue(json_get(search, "smaller_out_of_reach"))
                    ? "; a smaller M would take too much memory"
                    : "");
    }
}

/* Each different reason once. */
static void print_reasons(const cJSON *entries, FILE *stream) {
    const cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, entries) {
        const cJSON *check = results_headline_check(entry), *earlier = entries->child;
        const char *why = json_text(check, "why");
        while (strcmp(json_text(results_headline_check(earlier), "why"), why) != 0) {
            earlier = earlier->next;
        }
        bool only_unmeasured = !json_get(entry, "ratio") && !isnan(json_number(check, "bound"));
        if (*why != '\0' && earlier == entry && !only_unmeasured) {
            fprintf(stream, "  %s: %s\n", json_text(check, "verdict"), why);
        }
        print_search(entry, stream);
    }
}

static void print_point(const cJSON *point, FILE *stream) {
    const cJSON *entropy = json_get(point, "entropy"), *entry = NULL;
    const char *stopped = json_text(point, "stopped");
    double trials = json_number(point, "trials");
    int width = 7;
    fprintf(stream, "\n%s\n  entropy %.9g .. %.9g bits", json_text(point, "label"),
            json_number(entropy, "lower"), json_number(entropy, "upper"));
    if (!isnan(trials)) {
        fprintf(stream, ", %.0f trial%s%s", trials, trials == 1 ? "" : "s",
                strcmp(stopped, "precision") == 0 ? " (precision reached)"
                : strcmp(stopped, "max") == 0     ? " (the most allowed; precision not reached)"
                                                  : "");
    }
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        width = (int)max_u64((uint64_t)width, strlen(table_setting(entry).text));
    }
    fprintf(stream, "\n" ROW, "scheme", width, "setting", "R/R*", "95% interval", "theorem",
            "bound", "verdict");
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        print_entry(entry, width, stream);
    }
    print_reasons(json_get(point, "schemes"), stream);
}

void table_print(const cJSON *results, FILE *stream) {
    const char *title = json_text(json_get(results, "config"), "title");
    const cJSON *point = NULL;
    fprintf(stream, "%s%s\n", *title != '\0' ? title : "Results",
            cJSON_IsTrue(json_get(results, "partial")) ? " (PARTIAL)" : "");
    cJSON_ArrayForEach(point, json_get(results, "points")) {
        print_point(point, stream);
    }
}
