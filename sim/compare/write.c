/* compare.json, and compare.csv, which is its rows laid flat (docs/compare.md). */
#include "sim/base/json.h"
#include "sim/compare/report.h"

#include <math.h>
#include <string.h>

static void add_interval(cJSON *parent, const char *key, Interval interval) {
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    json_add_number(object, "mean", interval.mean);
    json_add_number(object, "low", interval.low);
    json_add_number(object, "high", interval.high);
}

/* Every key is there, and null, for a place with no row. */
static void add_place(cJSON *object, const Comparison *comparison, Place place) {
    const ResultRow *row = place.row;
    json_add_number(object, "input", row ? (double)(place.from - comparison->inputs.data) : NAN);
    json_add_text(object, "name", row ? place.from->name.text : NULL);
    json_add_number(object, "point", row ? (double)place_point_number(place) : NAN);
    json_add_number(object, "row", row ? (double)(row - place.point->rows.data) : NAN);
    json_add_text(object, "source", row ? place.point->label.text : NULL);
    json_add_text(object, "scheme", row ? row->scheme->name : NULL);
    json_add_text(object, "setting", row ? setting_words(&row->setting, ~0U, false).text : NULL);
}

static void add_entry(cJSON *object, const Comparison *comparison, const Entry *entry) {
    const ResultRow *row = entry->place.row;
    const Difference *difference = &entry->difference;
    add_place(object, comparison, entry->place);
    json_add_text(object, "chunker", row->setting.chunker->name);
    json_add_text(object, "coder", row->setting.coder->name);
    json_add_count(object, "trials", row->bits.count);
    add_interval(object, "rate", row->rate);
    add_interval(object, "ratio", row->ratio);
    json_add_number(object, "share", row->share);
    json_add_number(object, "predicted_ratio", row->predicted.ratio);
    json_add_number(object, "bound", row_headline(row)->bound);
    add_place(cJSON_AddObjectToObject(object, "baseline"), comparison, entry->base);
    cJSON *change = cJSON_AddObjectToObject(object, "difference");
    json_add_text(change, "basis",
                  entry_is_baseline(entry) ? NULL : basis_names[difference->basis]);
    json_add_number(change, "pairs", difference->pairs > 0 ? (double)difference->pairs : NAN);
    add_interval(change, "rate", difference->rate);
    add_interval(change, "ratio", difference->ratio);
    json_add_number(change, "share", difference->share);
    json_add_text(change, "why", *difference->why != '\0' ? difference->why : NULL);
}

static void fill_row(const void *context, size_t index, cJSON *object) {
    const Comparison *comparison = context;
    add_entry(object, comparison, &comparison->entries.data[index]);
}

static Status write_json(const Comparison *comparison, const char *folder, Error *error) {
    cJSON *root = cJSON_CreateObject();
    json_add_count(root, "format", COMPARISON_FORMAT);
    json_add_text(root, "version", VERSION);
    cJSON *inputs = cJSON_AddArrayToObject(root, "inputs");
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        cJSON *object = json_add_object(inputs);
        json_add_text(object, "name", input->name.text);
        json_add_text(object, "path", input->path.text);
        json_add_text(object, "title", input->results.title);
        cJSON_AddBoolToObject(object, "partial", input->results.partial);
    }
    JsonLongList rows = {cJSON_AddArrayToObject(root, "rows"), comparison->entries.count, fill_row,
                         comparison};
    Status status = json_write_long(root, rows, folder, COMPARISON_JSON, error);
    cJSON_Delete(root);
    return status;
}

/* A cell for each value in an object or, given a `prefix`, its heading: the keys that lead to it,
 * joined by '_', but for "mean". */
static void write_cells(const cJSON *object, const char *prefix, const char **comma, FILE *stream) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, object) {
        Text heading = text_format("%s", prefix != NULL ? prefix : "");
        if (strcmp(item->string, "mean") != 0) {
            text_append(&heading, "%s%s", *heading.text != '\0' ? "_" : "", item->string);
        }
        if (cJSON_IsObject(item)) {
            write_cells(item, prefix != NULL ? heading.text : NULL, comma, stream);
            continue;
        }
        fputs(*comma, stream);
        *comma = ",";
        if (prefix != NULL || cJSON_IsRaw(item)) {
            fputs(prefix != NULL ? heading.text : item->valuestring, stream);
        } else if (cJSON_IsString(item)) {
            quote_csv(item->valuestring, stream);
        }
    }
}

static void write_line(const cJSON *row, bool of_headings, FILE *stream) {
    write_cells(row, of_headings ? "" : NULL, &(const char *){""}, stream);
    fputc('\n', stream);
}

Status comparison_write(const Comparison *comparison, const char *folder, Error *error) {
    Output output;
    TRY(write_json(comparison, folder, error));
    TRY(output_open_in(&output, folder, COMPARISON_CSV, error));
    for (size_t i = 0; i < comparison->entries.count; i++) {
        cJSON *row = cJSON_CreateObject();
        fill_row(comparison, i, row);
        if (i == 0) {
            write_line(row, true, output.stream);
        }
        write_line(row, false, output.stream);
        cJSON_Delete(row);
    }
    return output_commit(&output, error);
}
