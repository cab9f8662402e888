#include "sim/base/json.h"

#include "sim/base/files.h"
#include "sim/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

cJSON *json_add(cJSON *parent, const char *key, cJSON *item) {
    if (key != NULL) {
        cJSON_AddItemToObject(parent, key, item);
    } else {
        cJSON_AddItemToArray(parent, item);
    }
    return item;
}

cJSON *json_add_object(cJSON *array) {
    return json_add(array, NULL, cJSON_CreateObject());
}

void json_add_number(cJSON *parent, const char *key, double value) {
    cJSON *item = isfinite(value) ? cJSON_CreateRaw(text_exact(value).text) : cJSON_CreateNull();
    json_add(parent, key, item)->valuedouble = value;
}

void json_add_count(cJSON *parent, const char *key, uint64_t value) {
    json_add(parent, key, cJSON_CreateRaw(text_format("%" PRIu64, value).text))->valuedouble =
        (double)value;
}

void json_add_exact(cJSON *parent, const char *key, uint64_t value) {
    if (value <= UINT64_C(1) << 53) {
        json_add_count(parent, key, value);
    } else {
        json_add_text(parent, key, text_format("%" PRIu64, value).text);
    }
}

void json_add_counts(cJSON *parent, const char *key, const uint64_t *values, size_t count) {
    char *text = cJSON_malloc(22 * count + 3), *end = text;
    *end++ = '[';
    for (size_t i = 0; i < count; i++) {
        char digits[20];
        size_t used = 0;
        for (uint64_t value = values[i]; used == 0 || value > 0; value /= 10) {
            digits[used++] = (char)('0' + value % 10);
        }
        if (i > 0) {
            *end++ = ',';
            *end++ = ' ';
        }
        while (used > 0) {
            *end++ = digits[--used];
        }
    }
    *end++ = ']';
    *end = '\0';
    json_add(parent, key, cJSON_CreateRaw(text))->valuedouble = NAN;
    cJSON_free(text);
}

void json_add_text(cJSON *parent, const char *key, const char *text) {
    cJSON *item = json_add(parent, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
    if (text != NULL) {
        text_mend(item->valuestring);
    }
}

const cJSON *json_get(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

double json_number(const cJSON *object, const char *key) {
    const cJSON *item = json_get(object, key);
    return item != NULL && (cJSON_IsNumber(item) || cJSON_IsRaw(item)) ? item->valuedouble : NAN;
}

const char *json_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_get(object, key));
    return text != NULL ? text : "";
}

/* Spells a tab \u0009, and likewise the other short escapes, because a config that has \t before a
 * letter is refused as LaTeX, and results hold their config. */
static void write_unambiguously(const char *text, FILE *stream) {
    const char *letters = "bfnrt", *meanings = "\b\f\n\r\t";
    for (const char *escape = NULL; (escape = strchr(text, '\\')) != NULL; text = escape + 2) {
        const char *letter = strchr(letters, escape[1]);
        fwrite(text, 1, (size_t)(escape - text) + (letter != NULL ? 0 : 2), stream);
        if (letter != NULL) {
            fprintf(stream, "\\u%04x", meanings[letter - letters]);
        }
    }
    fputs(text, stream);
}

Status json_write(const cJSON *root, const char *folder, const char *name, Error *error) {
    Output output;
    char *text = cJSON_PrintBuffered(root, 1 << 16, true); /* cJSON_Print would copy it once more */
    Status status = text != NULL ? output_open_in(&output, folder, name, error) : STATUS_NO_MEMORY;
    if (status == STATUS_OK) {
        write_unambiguously(text, output.stream);
        fputc('\n', output.stream);
        status = output_commit(&output, error);
    }
    cJSON_free(text);
    return status;
}

Status json_read(const char *path, cJSON **root, Error *error) {
    Bytes bytes = {0};
    const char *end = NULL;
    *root = NULL;
    Status status = file_read(path, INT32_MAX, &bytes, error);
    if (status == STATUS_OK) {
        *root = cJSON_ParseWithLengthOpts(bytes.data, bytes.count + 1, &end, true);
    }
    if (status == STATUS_OK && *root == NULL) {
        status = FAIL(error, STATUS_BAD_INPUT, "%s:%zu: not valid JSON", path,
                      text_line(bytes.data, (size_t)(end - bytes.data)));
    }
    free(bytes.data);
    return status;
}
