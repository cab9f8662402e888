#include "sim/base/files.h"
#include "sim/report/results.h"
#include "sim/report/tables.h"

#include <math.h>

/* A number of a point or, failing that, of an entry: `key`, inside `object` unless that is NULL. */
static const struct {
    const char *heading, *object, *key;
} columns[] = {
    {"A", "source", "A"},
    {"B", "source", "B"},
    {"mean_length", NULL, "mean_length"},
    {"D", NULL, "D"},
    {"M", NULL, "M"},
    {"trials", NULL, "trials"},
    {"entropy_lower", "entropy", "lower"},
    {"entropy_upper", "entropy", "upper"},
    {"rate", "rate", "mean"},
    {"rate_low", "rate", "low"},
    {"rate_high", "rate", "high"},
    {"ratio", "ratio", "mean"},
    {"ratio_low", "ratio", "low"},
    {"ratio_high", "ratio", "high"},
    {"header", "breakdown", "header"},
    {"flags", "breakdown", "flags"},
    {"new_chunks", "breakdown", "new_chunks"},
    {"pointers", "breakdown", "pointers"},
    {"run_lengths", "breakdown", "run_lengths"},
    {"restored", NULL, "restored"},
    {"chunks", NULL, "chunks"},
    {"dictionary", NULL, "dictionary"},
    {"bound_theorem", "bounds", "theorem"},
    {"bound_coarse", "bounds", "coarse"},
    {"bound_fine", "bounds", "fine"},
    {"bound_constant_coarse", "bounds", "constant_coarse"},
    {"bound_constant_fine", "bounds", "constant_fine"},
    {"bound_bracket", "bounds", "bracket"},
    {"bound_few_symbols", "bounds", "few_symbols"},
};

static double column_value(size_t column, const cJSON *node) {
    const char *object = columns[column].object;
    return json_number(object != NULL ? json_get(node, object) : node, columns[column].key);
}

static void write_row(size_t index, const cJSON *point, const cJSON *entry, bool partial,
                      FILE *stream) {
    const cJSON *name = NULL;
    fprintf(stream, "%zu,", index);
    quote_csv(json_text(point, "label"), stream);
    fprintf(stream, ",%s,", json_text(entry, "scheme"));
    cJSON_ArrayForEach(name, json_get(entry, "chosen_as")) {
        fprintf(stream, "%s%s", name->valuestring, name->next != NULL ? " " : "");
    }
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        double value = column_value(i, entry);
        value = isnan(value) ? column_value(i, point) : value;
        fprintf(stream, ",%s", isnan(value) ? "" : text_exact(value).text);
    }
    fprintf(stream, ",%s,%s\n", table_verdict(entry), partial ? "true" : "false");
}

Status table_write_csv(const cJSON *results, const char *folder, Error *error) {
    Output output;
    const cJSON *point = NULL, *entry = NULL;
    size_t index = 0;
    TRY(output_open_in(&output, folder, "results.csv", error));
    fputs("point,source,scheme,chosen_as", output.stream);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        fprintf(output.stream, ",%s", columns[i].heading);
    }
    fputs(",verdict,partial\n", output.stream);
    cJSON_ArrayForEach(point, json_get(results, "points")) {
        cJSON_ArrayForEach(entry, json_get(point, "schemes")) {
            write_row(index, point, entry, cJSON_IsTrue(json_get(results, "partial")),
                      output.stream);
        }
        index++;
    }
    return output_commit(&output, error);
}
