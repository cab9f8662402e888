#include "sim/report/results.h"
#include "sim/report/tables.h"

#include <math.h>

enum { COLUMNS = 7 };

typedef struct {
    Text cells[COLUMNS];
} Row;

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
    Text low = text_ratio(interval.low), high = text_ratio(interval.high);
    /* A narrow interval gets more digits, so that it does not read as having no width. */
    for (int digits = 6; digits <= 15 && strcmp(low.text, high.text) == 0; digits++) {
        low = text_format("%#.*g", digits, interval.low);
        high = text_format("%#.*g", digits, interval.high);
    }
    return text_format("%s .. %s", low.text, isnan(interval.high) ? "no limit" : high.text);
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

static Row row_of(const cJSON *entry) {
    const cJSON *check = results_headline_check(entry);
    Interval ratio = results_interval(entry, "ratio");
    double bound = json_number(check, "bound");
    return (Row){{
        text_format("%s", json_text(entry, "scheme")),
        table_setting(entry),
        text_ratio(ratio.mean),
        table_interval(ratio),
        text_ratio(json_number(json_get(entry, "bounds"), "theorem")),
        text_format(isnan(bound) ? "%s" : "%s %s", text_ratio(bound).text,
                    json_text(check, "name")),
        text_format("%s", isnan(ratio.mean) && !isnan(bound) ? "-" : table_verdict(entry)),
    }};
}

static void widen(size_t widths[COLUMNS], Row row) {
    for (size_t i = 0; i + 1 < COLUMNS; i++) {
        widths[i] = max_u64(widths[i], strlen(row.cells[i].text));
    }
}

static void print_row(const size_t widths[COLUMNS], Row row, FILE *stream) {
    for (size_t i = 0; i < COLUMNS; i++) {
        fprintf(stream, "  %-*s", (int)widths[i], row.cells[i].text);
    }
    fputc('\n', stream);
}

static void print_rows(const cJSON *entries, FILE *stream) {
    const Row heading = {
        {{"scheme"}, {"setting"}, {"R/R*"}, {"95% interval"}, {"theorem"}, {"bound"}, {"verdict"}}};
    const cJSON *entry = NULL;
    size_t widths[COLUMNS] = {0};
    widen(widths, heading);
    cJSON_ArrayForEach(entry, entries) {
        widen(widths, row_of(entry));
    }
    print_row(widths, heading, stream);
    cJSON_ArrayForEach(entry, entries) {
        print_row(widths, row_of(entry), stream);
    }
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
    }
}

static void print_point(const cJSON *point, FILE *stream) {
    const cJSON *entropy = json_get(point, "entropy"), *entry = NULL;
    const char *stopped = json_text(point, "stopped");
    double trials = json_number(point, "trials");
    fprintf(stream, "\n%s\n  entropy %.1f .. %.1f bits", json_text(point, "label"),
            floor(10 * json_number(entropy, "lower")) / 10,
            ceil(10 * json_number(entropy, "upper")) / 10);
    if (!isnan(trials)) {
        fprintf(stream, ", %.0f trial%s%s", trials, trials == 1 ? "" : "s",
                strcmp(stopped, "precision") == 0 ? " (precision reached)"
                : strcmp(stopped, "max") == 0     ? " (the most allowed; precision not reached)"
                                                  : "");
    }
    fputc('\n', stream);
    print_rows(json_get(point, "schemes"), stream);
    print_reasons(json_get(point, "schemes"), stream);
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        print_search(entry, stream);
    }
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
