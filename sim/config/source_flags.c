#include "sim/config/source_flags.h"

#include "sim/base/json.h"
#include "sim/config/json/node.h"

#include <ctype.h>
#include <string.h>

/* "N", "FROM:TO", "FROM:TO:STEP" or "FROM:TO:xFACTOR". */
static void add_value(cJSON *list, char *text) {
    if (strchr(text, ':') == NULL) {
        json_add_text(list, NULL, text);
        return;
    }
    cJSON *range = json_add_object(list);
    json_add_text(range, "from", strsep(&text, ":"));
    json_add_text(range, "to", strsep(&text, ":"));
    if (text != NULL) {
        json_add_text(range, *text == 'x' ? "factor" : "step", text + (*text == 'x'));
    }
}

static cJSON *add_law(cJSON *list, const char *type) {
    cJSON *law = json_add_object(list);
    json_add_text(law, "type", type);
    return law;
}

/* An item of -L is a value, "MIN..MAX", or part of "NAME:KEY=LIST,KEY=LIST". */
static void add_length(cJSON *list, char *item) {
    cJSON *last = list->child != NULL ? list->child->prev : NULL;
    cJSON *law = json_get(last, "type") != NULL ? last : NULL;
    char *dots = strstr(item, "..");
    char mark = item[strcspn(item, ":=")];
    if (isalpha((unsigned char)*item)) {
        if (law == NULL || mark != '=') {
            law = add_law(list, strsep(&item, ":"));
        }
        if (item != NULL) {
            cJSON *values = json_add(law, strsep(&item, "="), cJSON_CreateArray());
            add_value(values, item != NULL ? item : "");
        }
    } else if (dots != NULL && mark == '\0') {
        *dots = '\0';
        law = add_law(list, "uniform");
        json_add_text(law, "min", item);
        json_add_text(law, "max", dots + strlen(".."));
    } else {
        add_value(law != NULL && cJSON_IsArray(law->child->prev) ? law->child->prev : list, item);
    }
}

static void mark_as_typed(cJSON *node, char flag) {
    for (; node != NULL; node = node->next) {
        node->valueint = NODE_LINE_OF_FLAG(flag);
        mark_as_typed(node->child, flag);
    }
}

static Status parse_list(char flag, const char *typed, cJSON *list, Error *error) {
    for (const char *comma = typed; (comma = strstr(comma, ",0")) != NULL; comma++) {
        if (isdigit((unsigned char)comma[2])) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "-%c: '%s' is ambiguous: a comma separates values; write a number like "
                        "10000 or 1e4",
                        flag, text_excerpt(typed).text);
        }
    }
    char *copy = strdup(typed);
    if (copy == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (char *rest = copy; rest != NULL;) {
        (flag == 'L' ? add_length : add_value)(list, strsep(&rest, ","));
    }
    free(copy);
    mark_as_typed(list, flag);
    return STATUS_OK;
}

/* Keys match as they do when the config is read. */
static cJSON *member_of(cJSON *object, const char *key) {
    return (cJSON *)node_member(&(Node){.json = object}, key).json;
}

static Status override(cJSON *source, SourceFlags flags, Error *error) {
    const struct {
        char flag;
        const char *key, *typed;
    } overrides[] = {{'A', "A", flags.A}, {'B', "B", flags.B}, {'L', "length", flags.L}};
    for (size_t i = 0; i < COUNT_OF(overrides) && cJSON_IsObject(source); i++) {
        cJSON *written = member_of(source, overrides[i].key);
        if (overrides[i].typed != NULL) {
            cJSON_Delete(cJSON_DetachItemViaPointer(source, written));
            TRY(parse_list(overrides[i].flag, overrides[i].typed,
                           json_add(source, overrides[i].key, cJSON_CreateArray()), error));
        } else if (written == NULL && source->valueint == NODE_NO_LINE) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "-%c is missing; without a config's source, give all three, as in "
                        "-A 1000 -B 1e4 -L 5e3..15e3",
                        overrides[i].flag);
        }
    }
    return STATUS_OK;
}

/* Sources that differed only in what the flags replace are run once. */
static Status override_list(cJSON *list, SourceFlags flags, Error *error) {
    for (cJSON *source = list->child, *next = NULL; source != NULL; source = next) {
        const cJSON *earlier = list->child;
        next = source->next;
        TRY(override(source, flags, error));
        while (earlier != source && !cJSON_Compare(earlier, source, false)) {
            earlier = earlier->next;
        }
        if (earlier != source) {
            cJSON_Delete(cJSON_DetachItemViaPointer(list, source));
        }
    }
    return STATUS_OK;
}

Status source_flags_apply(SourceFlags flags, cJSON *root, const char *path, Error *error) {
    if (!source_flags_given(flags) || !cJSON_IsObject(root)) {
        return STATUS_OK;
    }
    if (member_of(root, "files") != NULL) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "-A, -B and -L need a random source, but %s names files", path);
    }
    cJSON *source = member_of(root, "source");
    if (source == NULL) {
        source = cJSON_AddObjectToObject(root, "source");
    }
    return cJSON_IsArray(source) ? override_list(source, flags, error)
                                 : override(source, flags, error);
}
