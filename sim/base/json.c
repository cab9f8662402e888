#include "sim/base/json.h"

#include "sim/base/files.h"
#include "sim/base/process/machine.h"
#include "sim/base/text.h"

#include <ctype.h>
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

/* A tab is spelt \u0009, because a config that has \t before a letter is refused as LaTeX, and
 * results hold their config. */
static void print_text(const char *text, FILE *stream) {
    putc_unlocked('"', stream);
    for (; *text != '\0'; text++) {
        if (*text == '"' || *text == '\\') {
            putc_unlocked('\\', stream);
        }
        if ((unsigned char)*text < ' ') {
            fprintf(stream, "\\u%04x", (unsigned)*text);
        } else {
            putc_unlocked(*text, stream);
        }
    }
    putc_unlocked('"', stream);
}

static void print_new_line(size_t depth, FILE *stream) {
    for (size_t i = 0; i <= depth; i++) {
        putc_unlocked(i == 0 ? '\n' : '\t', stream);
    }
}

static void print_node(const cJSON *node, size_t depth, const JsonLongList *list, FILE *stream);

static void print_object(const cJSON *object, size_t depth, const JsonLongList *list,
                         FILE *stream) {
    fputc('{', stream);
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        print_new_line(depth + 1, stream);
        print_text(member->string, stream);
        fputs(":\t", stream);
        print_node(member, depth + 1, list, stream);
        fputs(member->next != NULL ? "," : "", stream);
    }
    print_new_line(depth, stream);
    fputc('}', stream);
}

static void print_list(const cJSON *array, size_t depth, const JsonLongList *list, FILE *stream) {
    fputc('[', stream);
    for (const cJSON *item = array->child; item != NULL; item = item->next) {
        print_node(item, depth + 1, list, stream);
        fputs(item->next != NULL ? ", " : "", stream);
    }
    for (size_t i = 0; array == list->place && i < list->count && !ferror(stream); i++) {
        cJSON *object = cJSON_CreateObject();
        list->fill(list->context, i, object);
        fputs(i > 0 ? ", " : "", stream);
        print_object(object, depth + 1, list, stream);
        cJSON_Delete(object);
    }
    fputc(']', stream);
}

/* In the layout of cJSON_Print, which holds the whole text in memory and stops at 2 GiB. */
static void print_node(const cJSON *node, size_t depth, const JsonLongList *list, FILE *stream) {
    if (cJSON_IsObject(node)) {
        print_object(node, depth, list, stream);
    } else if (cJSON_IsArray(node)) {
        print_list(node, depth, list, stream);
    } else if (cJSON_IsString(node)) {
        print_text(node->valuestring, stream);
    } else if (cJSON_IsRaw(node)) {
        fputs(node->valuestring, stream);
    } else if (cJSON_IsNumber(node) && isfinite(node->valuedouble)) {
        fputs(text_exact(node->valuedouble).text, stream);
    } else {
        fputs(cJSON_IsTrue(node) ? "true" : cJSON_IsFalse(node) ? "false" : "null", stream);
    }
}

Status json_write_long(const cJSON *root, JsonLongList list, const char *folder, const char *name,
                       Error *error) {
    Output output;
    TRY(output_open_in(&output, folder, name, error));
    print_node(root, 0, &list, output.stream);
    fputc('\n', output.stream);
    return output_commit(&output, error);
}

Status json_write(const cJSON *root, const char *folder, const char *name, Error *error) {
    return json_write_long(root, (JsonLongList){0}, folder, name, error);
}

static size_t skip_space(const char *text, size_t size, size_t at) {
    while (at < size && isspace((unsigned char)text[at])) {
        at++;
    }
    return at;
}

/* Inside a string a quote has a backslash before it, so the key cannot be found there. */
size_t json_find_list(const char *text, size_t size, const char *key) {
    Text quoted = text_format("\"%s\"", key);
    size_t length = strlen(quoted.text);
    for (size_t at = 0; at < size;) {
        const char *found = memmem(text + at, size - at, quoted.text, length);
        at = found != NULL ? skip_space(text, size, (size_t)(found - text) + length) : size;
        size_t value = at < size && text[at] == ':' ? skip_space(text, size, at + 1) : size;
        if (value < size && text[value] == '[') {
            return value;
        }
    }
    return size;
}

static void quote_counts(Bytes *bytes, const char *key) {
    char *text = bytes->data;
    for (size_t at = 0; (at += json_find_list(text + at, bytes->count - at, key)) < bytes->count;) {
        size_t end = at + 1 + strspn(text + at + 1, "0123456789, \t\r\n");
        if (text[end] == ']') {
            text[at] = text[end] = '"';
        }
        at = end;
    }
}

Status json_read(const char *path, cJSON **root, Error *error) {
    return json_read_long(path, NULL, root, error);
}

/* The text and the tree are in memory together, so a file of more than half of it cannot be read.
 */
Status json_read_long(const char *path, const char *key, cJSON **root, Error *error) {
    Bytes bytes = {0};
    const char *end = NULL;
    *root = NULL;
    Status status = file_read(path, (size_t)fmax(INT32_MAX, machine_memory() / 2), &bytes, error);
    if (status == STATUS_OK && key != NULL) {
        quote_counts(&bytes, key);
    }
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
