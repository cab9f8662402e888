/* A source as JSON, and as a label. */
#include "model/laws/family.h"
#include "model/sources/kind.h"
#include "sim/base/json.h"
#include "sim/config/sources.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

enum { LONGEST_LISTED_TABLE = 40 }; /* in characters */

static void add_law(cJSON *object, const char *key, const Law *law) {
    if (law->kind == LAW_CONSTANT) {
        json_add_count(object, key, law->shortest);
        return;
    }
    cJSON *length = cJSON_AddObjectToObject(object, key);
    json_add_text(length, "type", law->family != NULL ? law->family->name : "table");
    if (law->family != NULL) {
        for (size_t i = 0; i < law->family->parameters.count; i++) {
            json_add_count(length, law->family->parameters.data[i].name, law->values[i]);
        }
        return;
    }
    cJSON *values = cJSON_AddArrayToObject(length, "values");
    cJSON *weights = cJSON_AddArrayToObject(length, "weights");
    for (size_t i = 0; i < law->entry_count; i++) {
        json_add_count(values, NULL, law->entries[i].length);
        json_add_number(weights, NULL, law->entries[i].weight);
    }
}

static void fill_popularity(cJSON *object, const Popularity *popularity) {
    json_add_text(object, "type", popularity->weights != NULL ? "table" : "zipf");
    if (popularity->weights == NULL) {
        json_add_number(object, "exponent", popularity->exponent);
        return;
    }
    cJSON *weights = cJSON_AddArrayToObject(object, "weights");
    for (uint64_t i = 0; i < popularity->A; i++) {
        json_add_number(weights, NULL, popularity->weights[i]);
    }
}

cJSON *source_to_json(const Source *source) {
    cJSON *object = cJSON_CreateObject();
    json_add_count(object, "A", source->A);
    json_add_count(object, "B", source->B);
    ParameterList parameters = source_kind(source)->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        json_add_count(object, parameters.data[i].name, source->values[i]);
    }
    add_law(object, "length", &source->law);
    if (source->align != 0) {
        json_add_count(object, "align", source->align);
    }
    if (source->popularity != NULL) {
        fill_popularity(cJSON_AddObjectToObject(object, "popularity"), source->popularity);
    }
    if (source->edits != NULL) {
        cJSON *edits = cJSON_AddObjectToObject(object, "edits");
        json_add_number(edits, "flip", source->edits->flip);
        json_add_number(edits, "splice", source->edits->splice);
        add_law(edits, "insert", &source->edits->insert);
        add_law(edits, "delete", &source->edits->cut);
    }
    return object;
}

/* A law's range already tells its min and max. */
static void append_values(Text *text, ParameterList parameters, const uint64_t *values,
                          bool of_law) {
    for (size_t i = 0; i < parameters.count; i++) {
        const char *name = parameters.data[i].name;
        if (!of_law || (strcmp(name, "min") != 0 && strcmp(name, "max") != 0)) {
            text_append(text, ", %s = %" PRIu64, name, values[i]);
        }
    }
}

/* What tells a table from any other: its entries, if they are short, or else their checksum. */
typedef struct {
    Text entries;
    uint64_t checksum;
} TableName;

static void table_name_add(TableName *name, const char *entry) {
    text_append(&name->entries, "%s%s", *name->entries.text != '\0' ? ", " : "", entry);
    name->checksum = XXH3_64bits_withSeed(entry, strlen(entry), name->checksum);
}

static Text table_name(const TableName *name, const char *range) {
    return strlen(name->entries.text) <= LONGEST_LISTED_TABLE
               ? text_format("from a table {%s}", name->entries.text)
               : text_format("from table %08" PRIx32 "%s", (uint32_t)name->checksum, range);
}

static void append_law(Text *text, const char *name, const Law *law) {
    if (law->kind == LAW_CONSTANT) {
        text_append(text, ", %s = %u", name, law->shortest);
    } else if (law->family == NULL) {
        TableName table = {0};
        for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count;
             entry++) {
            table_name_add(
                &table, text_format("%u: %s", entry->length, text_exact(entry->weight).text).text);
        }
        Text range = text_format(" on %u..%u", law->shortest, law->longest);
        text_append(text, ", %s %s", name, table_name(&table, range.text).text);
    } else {
        text_append(text, ", %s %s on %u..%u", name, law->family->name, law->shortest,
                    law->longest);
        append_values(text, law->family->parameters, law->values, true);
    }
}

/* sim/results/series.c finds the parts from align on by their names. */
Text source_describe(const Source *source) {
    const Edits *edits = source->edits;
    Text text = text_format("A = %" PRIu64 ", B = %" PRIu64, source->A, source->B);
    append_law(&text, "L", &source->law);
    append_values(&text, source_kind(source)->parameters, source->values, false);
    if (source->align != 0) {
        text_append(&text, ", align = %u", source->align);
    }
    if (source->popularity != NULL && source->popularity->weights != NULL) {
        TableName table = {0};
        for (uint64_t i = 0; i < source->popularity->A; i++) {
            table_name_add(&table, text_exact(source->popularity->weights[i]).text);
        }
        text_append(&text, ", popularity %s", table_name(&table, "").text);
    } else if (source->popularity != NULL) {
        text_append(&text, ", Zipf exponent = %s", text_exact(source->popularity->exponent).text);
    }
    if (edits != NULL && edits->flip > 0) {
        text_append(&text, ", flip = %s", text_exact(edits->flip).text);
    }
    if (edits != NULL && edits->splice > 0) {
        text_append(&text, ", splice = %s", text_exact(edits->splice).text);
        append_law(&text, "insert", &edits->insert);
        append_law(&text, "delete", &edits->cut);
    }
    return text;
}
