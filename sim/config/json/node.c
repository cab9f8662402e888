#include "sim/config/json/node.h"

#include "sim/base/number.h"

#include <math.h>
#include <string.h>

enum { MAX_TEXT = 2000 };

void node_describe(const Node *node, const char *cause) {
    int line = node->json->valueint;
    if (node_is_from_flag(node)) {
        (void)FAIL(node->error, STATUS_BAD_INPUT, "-%c: %s", -line, cause);
        return;
    }
    (void)FAIL(node->error, STATUS_BAD_INPUT, "%s%s: %s%s%s", node->file,
               line != NODE_NO_LINE ? text_format(":%d", line).text : "", node->place.text,
               node->place.text[0] != '\0' ? ": " : "", cause);
}

static Status refuse_type(const Node *node, const char *wanted) {
    const cJSON *json = node->json;
    return NODE_REFUSE(node, "expected %s, not %s", wanted,
                       cJSON_IsObject(json)   ? "an object"
                       : cJSON_IsArray(json)  ? "a list"
                       : cJSON_IsString(json) ? "a string"
                       : cJSON_IsNumber(json) ? "a number"
                       : cJSON_IsBool(json)   ? "true or false"
                                              : "null");
}

bool name_matches(const char *typed, const char *name) {
    size_t length = strlen(name);
    typed += strspn(typed, " \t");
    return strncasecmp(typed, name, length) == 0 &&
           typed[length + strspn(typed + length, " \t")] == '\0';
}

Node node_member(const Node *node, const char *key) {
    Node member = *node;
    member.json = cJSON_IsObject(node->json) ? node->json->child : NULL;
    while (member.json != NULL && !name_matches(member.json->string, key)) {
        member.json = member.json->next;
    }
    text_append(&member.place, "%s%s", node->place.text[0] != '\0' ? "." : "", key);
    return member;
}

Status node_check_keys(const Node *node, const char *const *keys, size_t count, size_t required) {
    if (!cJSON_IsObject(node->json)) {
        return refuse_type(node, "an object");
    }
    Node at = *node;
    for (at.json = node->json->child; at.json != NULL; at.json = at.json->next) {
        size_t i = 0;
        while (i < count && !name_matches(at.json->string, keys[i])) {
            i++;
        }
        if (i == count) {
            return NODE_REFUSE(&at, "unknown key '%s'%s", text_excerpt(at.json->string).text,
                               text_suggestion(at.json->string, keys, count).text);
        }
        const cJSON *first = node_member(node, keys[i]).json;
        if (first != NULL && first != at.json) {
            Text line = text_format(", first given on line %d", first->valueint);
            return NODE_REFUSE(&at, "duplicate key '%s'%s", keys[i],
                               first->valueint > NODE_NO_LINE ? line.text : "");
        }
    }
    for (size_t i = 0; i < required; i++) {
        if (node_member(node, keys[i]).json == NULL) {
            return NODE_REFUSE(node, "the key '%s' is missing", keys[i]);
        }
    }
    return STATUS_OK;
}

Node node_first(const Node *list) {
    Node item = *list;
    if (cJSON_IsArray(list->json)) {
        item.json = list->json->child;
        text_append(&item.place, "[0]");
    }
    return item;
}

void node_next(const Node *list, Node *item, size_t *index) {
    item->json = cJSON_IsArray(list->json) ? item->json->next : NULL;
    item->place = text_format("%s[%zu]", list->place.text, ++*index);
}

Status node_check_filled(const Node *list) {
    return list->json != NULL && cJSON_IsArray(list->json) && list->json->child == NULL
               ? NODE_REFUSE(list, "the list is empty")
               : STATUS_OK;
}

Status node_count(const Node *node, uint64_t least, uint64_t most, uint64_t *value) {
    return node_parameter(node, &(Parameter){.least = least, .most = most}, value);
}

Status node_parameter(const Node *node, const Parameter *parameter, uint64_t *value) {
    Text cause;
    if (node->json == NULL) {
        return STATUS_OK;
    }
    if (node->json->valuestring == NULL) {
        return refuse_type(node, "a whole number");
    }
    return number_parse_in(parameter->unit, node->json->valuestring, parameter->least,
                           parameter->most, value, &cause)
               ? STATUS_OK
               : NODE_REFUSE(node, "%s", cause.text);
}

Status node_real(const Node *node, double *value) {
    Text cause;
    if (node->json == NULL) {
        return STATUS_OK;
    }
    if (node->json->valuestring == NULL) {
        return refuse_type(node, "a number");
    }
    return number_parse_real(node->json->valuestring, value, &cause)
               ? STATUS_OK
               : NODE_REFUSE(node, "%s", cause.text);
}

Status node_name(const Node *node, const char *const *names, size_t count, size_t *index) {
    if (node->json == NULL) {
        return STATUS_OK;
    }
    if (!cJSON_IsString(node->json)) {
        return refuse_type(node, "a name in quotes");
    }
    const char *typed = node->json->valuestring;
    for (size_t i = 0; i < count; i++) {
        if (name_matches(typed, names[i])) {
            *index = i;
            return STATUS_OK;
        }
    }
    return NODE_REFUSE(node, "unknown name '%s'%s", text_excerpt(typed).text,
                       text_suggestion(typed, names, count).text);
}

Status node_text(const Node *node, char **copy) {
    if (node->json == NULL) {
        return STATUS_OK;
    }
    if (!cJSON_IsString(node->json)) {
        return refuse_type(node, "text in quotes");
    }
    const char *text = node->json->valuestring;
    if (strlen(text) > MAX_TEXT) {
        return NODE_REFUSE(node, "longer than the limit of %d bytes", MAX_TEXT);
    }
    for (const char *at = text; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' && strchr("\n\r\t", *at) == NULL) {
            return NODE_REFUSE(node, "holds the control character 0x%02x", *at);
        }
    }
    *copy = strdup(text);
    return *copy != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

Status range_expand(Range range, size_t limit, Numbers *values, Text *cause) {
    if (range.from > range.to || (range.factor != 0 && range.factor < 1.001)) {
        *cause = text_format(range.from > range.to ? "the range ends before it starts"
                                                   : "the factor must be at least 1.001");
        return STATUS_BAD_INPUT;
    }
    if (range.factor != 0 && range.from == 0) {
        *cause = text_format("a range with a factor cannot start at 0");
        return STATUS_BAD_INPUT;
    }
    double exact = (double)range.from;
    for (uint64_t value = range.from; value <= range.to;) {
        if (values->count >= limit) {
            *cause = text_format("more than the limit of %zu values", limit);
            return STATUS_BAD_INPUT;
        }
        TRY(ARRAY_PUSH(values, value));
        while (range.factor != 0 && round(exact) <= (double)value) {
            exact *= range.factor;
        }
        if (range.factor != 0 ? exact >= 0x1p64 : range.step > UINT64_MAX - value) {
            break;
        }
        value = range.factor != 0 ? (uint64_t)round(exact) : value + range.step;
    }
    return STATUS_OK;
}

Status node_weight(const Node *node, double *value) {
    TRY(node_real(node, value));
    return *value >= 0 ? STATUS_OK : NODE_REFUSE(node, "a weight cannot be negative");
}

Status node_check_total(const Node *list, double total) {
    return total > 0 && total < 1e300
               ? STATUS_OK
               : NODE_REFUSE(list, "the weights must have a positive, finite sum");
}

Status node_check_range_notation(const Node *node, bool of_lengths) {
    Text cause;
    if (!cJSON_IsString(node->json)) {
        return STATUS_OK;
    }
    Notation notation = node_is_from_flag(node) ? NOTATION_FLAG : NOTATION_JSON;
    return number_is_miswritten_range(node->json->valuestring, notation, of_lengths, &cause)
               ? NODE_REFUSE(node, "%s", cause.text)
               : STATUS_OK;
}

Status node_range(const Node *node, RangeNodes *range) {
    const char *const keys[] = {"from", "to", "step", "factor"};
    if (node_member(node, "min").json != NULL || node_member(node, "max").json != NULL) {
        return NODE_REFUSE(
            node, "the ends of a range are \"from\" and \"to\", as in {\"from\": 4, \"to\": 12}");
    }
    TRY(node_check_keys(node, keys, COUNT_OF(keys), 2));
    *range = (RangeNodes){node_member(node, "from"), node_member(node, "to"),
                          node_member(node, "step"), node_member(node, "factor")};
    return range->step.json != NULL && range->factor.json != NULL
               ? NODE_REFUSE(node, "give a step or a factor, not both")
               : STATUS_OK;
}

static Status read_range(const Node *node, const Parameter *parameter, Range *range) {
    const Parameter step = {.unit = parameter->unit, .least = 1, .most = parameter->most};
    RangeNodes nodes;
    TRY(node_range(node, &nodes));
    TRY(node_parameter(&nodes.from, parameter, &range->from));
    TRY(node_parameter(&nodes.to, parameter, &range->to));
    TRY(node_parameter(&nodes.step, &step, &range->step));
    TRY(node_real(&nodes.factor, &range->factor));
    range->factor = nodes.factor.json != NULL ? fmax(range->factor, 1) : 0;
    return STATUS_OK;
}

Status node_counts(const Node *node, const Parameter *parameter, size_t limit, Numbers *values) {
    Range range = {.step = 1};
    Text cause;
    if (cJSON_IsObject(node->json)) {
        TRY(read_range(node, parameter, &range));
    } else {
        TRY(node_check_range_notation(node, false));
        TRY(node_parameter(node, parameter, &range.from));
        range.to = range.from;
    }
    Status status = range_expand(range, limit, values, &cause);
    return status == STATUS_BAD_INPUT ? NODE_REFUSE(node, "%s", cause.text) : status;
}

Status node_list_counts(const Node *list, const Parameter *parameter, size_t limit,
                        Numbers *values) {
    size_t index = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY(node_counts(&item, parameter, limit, values));
    }
    return STATUS_OK;
}
