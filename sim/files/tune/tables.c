#include "sim/base/files.h"
#include "sim/files/tune/report.h"
#include "sim/report/results.h"

#include <math.h>

#define ROW "  %-8s  %-27s  %14s  %10s  %8s  %10s  %10s\n"

Text tune_share(const cJSON *entry) {
    double percent = 100 * json_number(entry, "share");
    return isnan(percent) ? text_format("-")
                          : text_format(percent < 1 ? "%.2g%%" : "%.1f%%", percent);
}

static void print_entry(const cJSON *entry, FILE *stream) {
    const Scheme *scheme = results_scheme(entry);
    double mean = json_number(entry, "mean_chunk") / 8;
    fprintf(stream, ROW, scheme->name, parameter_describe(scheme, results_parameter(entry)).text,
            text_format("%.0f", tune_bits(entry)).text, text_bytes(tune_bits(entry) / 8).text,
            tune_share(entry).text,
            isnan(mean)  ? "-"
            : mean < 100 ? text_format("%.3g B", mean).text
                         : text_bytes(mean).text,
            text_format("%.0f", json_number(entry, "dictionary")).text);
}

/* A best value at the end of its sweep may have a better one beyond it. */
static void print_hint(const cJSON *before, const cJSON *entry, FILE *stream) {
    const Scheme *scheme = results_scheme(entry);
    bool first = results_scheme(before) != scheme, last = results_scheme(entry->next) != scheme;
    if (first != last && tune_bits(entry) < tune_bits(first ? entry->next : before) &&
        results_parameter(entry) != (first ? 1 : (double)scheme->max_parameter)) {
        fprintf(stream, "  %s: the best %s is the %s tried; -%s sets other values\n", scheme->name,
                scheme->parameter, first ? "smallest" : "largest", scheme->parameter);
    }
}

void tune_print(const cJSON *results, FILE *stream) {
    const cJSON *config = json_get(results, "config"), *point = tune_point(results);
    const cJSON *entry = NULL, *before = NULL;
    const char *title = json_text(config, "title");
    fprintf(stream, "%s%s%s (%.0f bits), anchor %s\n\n", title, *title != '\0' ? "\n" : "",
            json_text(point, "label"), json_number(json_get(point, "source"), "bits"),
            json_text(config, "anchor"));
    fprintf(stream, ROW, "scheme", "best setting", "encoded bits", "in bytes", "of input",
            "mean chunk", "dictionary");
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        if (results_chosen_as(entry, rule_names[RULE_BEST])) {
            print_entry(entry, stream);
        }
    }
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        if (results_chosen_as(entry, rule_names[RULE_BEST])) {
            print_hint(before, entry, stream);
        }
        before = entry;
    }
}

static void write_numbers(const cJSON *object, const char *const *keys, size_t count,
                          FILE *stream) {
    for (size_t i = 0; i < count; i++) {
        double value = json_number(object, keys[i]);
        fprintf(stream, ",%s",
                object == NULL ? keys[i]
                : isnan(value) ? ""
                               : text_exact(value).text);
    }
}

/* Without an entry, the headings. */
static void write_columns(const cJSON *entry, FILE *stream) {
    const char *const own[] = {
        "D",      "M",          "max_chunk",  "share",        "container_bytes",
        "chunks", "dictionary", "mean_chunk", "longest_chunk"};
    const char *const parts[] = {"header", "flags", "new_chunks", "pointers", "run_lengths"};
    write_numbers(entry, own, COUNT_OF(own), stream);
    fprintf(stream, ",%s", entry == NULL ? "bits" : text_format("%.0f", tune_bits(entry)).text);
    write_numbers(json_get(entry, "breakdown"), parts, COUNT_OF(parts), stream);
    fputc('\n', stream);
}

Status tune_write_csv(const cJSON *results, const char *folder, Error *error) {
    Output output;
    const cJSON *point = tune_point(results), *entry = NULL;
    TRY(output_open_in(&output, folder, "results.csv", error));
    fputs("source,scheme,anchor,best", output.stream);
    write_columns(NULL, output.stream);
    cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
        const Scheme *scheme = results_scheme(entry);
        quote_csv(json_text(point, "label"), output.stream);
        fprintf(output.stream, ",%s,%s,%s", scheme->name,
                scheme->anchored ? json_text(json_get(results, "config"), "anchor") : "",
                results_chosen_as(entry, rule_names[RULE_BEST]) ? "true" : "false");
        write_columns(entry, output.stream);
    }
    return output_commit(&output, error);
}
