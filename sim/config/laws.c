#include "sim/config/laws.h"

#include "model/laws/family.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_TYPES = 64 };

static Status read_family(const Node *node, const LawFamily *family, const Parameter *limits,
                          Law *law) {
    const char *keys[1 + LAW_MOST_VALUES] = {"type"};
    uint64_t values[LAW_MOST_VALUES] = {0}, min = 0;
    ParameterList parameters = family->parameters;
    bool is_uniform = family == &law_family_uniform; /* the one family that may start at 0 */
    Error cause;
    for (size_t i = 0; i < parameters.count; i++) {
        keys[1 + i] = parameters.data[i].name;
    }
    TRY(node_check_keys(node, keys, 1 + parameters.count, 1));
    for (size_t i = 0; i < parameters.count; i++) {
        const Parameter *parameter = &parameters.data[i];
        Node member = node_member(node, parameter->name);
        if (member.json == NULL && parameter_is_required(parameter)) {
            return NODE_REFUSE(node, "the key '%s' is missing", parameter->name);
        }
        values[i] = parameter->preset;
        TRY(node_parameter(&member, is_uniform ? limits : parameter, &values[i]));
        min = strcmp(parameter->name, "min") == 0 ? values[i] : min;
        if (member.json != NULL && strcmp(parameter->name, "max") == 0 && values[i] < min) {
            return NODE_REFUSE(&member, "%" PRIu64 " is below min, %" PRIu64, values[i], min);
        }
    }
    if (is_uniform) {
        *law = law_uniform((uint32_t)values[0], (uint32_t)values[1]);
        return STATUS_OK;
    }
    Status status = law_init_family(law, family, values, &cause);
    return status == STATUS_BAD_INPUT ? NODE_REFUSE(node, "%.400s", cause.message) : status;
}

static Status read_entries(const Node *values, const Node *weights, const Parameter *limits,
                           LawEntry *entries) {
    Node weight = node_first(weights);
    size_t i = 0, weight_index = 0;
    double total = 0;
    for (Node value = node_first(values); value.json != NULL; node_next(values, &value, &i)) {
        uint64_t length = 0;
        TRY(node_parameter(&value, limits, &length));
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (entries[earlier].length == length) {
                return NODE_REFUSE(&value, "the length %" PRIu64 " is listed twice", length);
            }
        }
        entries[i] = (LawEntry){(uint32_t)length, 1};
        if (weight.json != NULL) {
            TRY(node_weight(&weight, &entries[i].weight));
            node_next(weights, &weight, &weight_index);
        }
        total += entries[i].weight;
    }
    return node_check_total(weights, total);
}

static Status read_table(const Node *node, const Parameter *limits, Law *law) {
    const char *const keys[] = {"type", "values", "weights"};
    TRY(node_check_keys(node, keys, COUNT_OF(keys), 2));
    Node values = node_member(node, "values"), weights = node_member(node, "weights");
    int count = cJSON_IsArray(values.json) ? cJSON_GetArraySize(values.json) : 0;
    if (count == 0 || count > LAWS_MAX_TABLE) {
        return NODE_REFUSE(&values, "expected a list of 1 to %d lengths", LAWS_MAX_TABLE);
    }
    if (weights.json != NULL &&
        (!cJSON_IsArray(weights.json) || cJSON_GetArraySize(weights.json) != count)) {
        return NODE_REFUSE(&weights, "expected a list of %d weights, one for each value", count);
    }
    LawEntry *entries = array_zeroed((size_t)count, sizeof *entries);
    Status status =
        entries != NULL ? read_entries(&values, &weights, limits, entries) : STATUS_NO_MEMORY;
    status = status == STATUS_OK ? law_init_table(law, entries, (size_t)count) : status;
    free(entries);
    return status;
}

static Status read_law(const Node *node, const Parameter *limits, Law *law) {
    if (!cJSON_IsObject(node->json)) {
        uint64_t length = 0;
        TRY(node_parameter(node, limits, &length));
        *law = law_uniform((uint32_t)length, (uint32_t)length);
        return STATUS_OK;
    }
    const char *types[MOST_TYPES];
    size_t count = 0, index = 0;
    for (; law_families[count] != NULL && count + 1 < MOST_TYPES; count++) {
        types[count] = law_families[count]->name;
    }
    types[count] = "table";
    Node type = node_member(node, "type");
    if (type.json == NULL) {
        return NODE_REFUSE(node, "the key 'type' is missing");
    }
    TRY(node_name(&type, types, count + 1, &index));
    return index < count ? read_family(node, law_families[index], limits, law)
                         : read_table(node, limits, law);
}

/* A law, or a range of constant lengths. */
static Status add_laws(Laws *laws, const Node *node, const Parameter *limits) {
    Status status = STATUS_OK;
    Numbers lengths = {0};
    if (node_member(node, "from").json == NULL) {
        TRY(ARRAY_PUSH(laws, (Law){0}));
        return read_law(node, limits, &laws->data[laws->count - 1]);
    }
    TRY_OUT(node_counts(node, limits, LAWS_MAX, &lengths));
    for (size_t i = 0; i < lengths.count; i++) {
        uint32_t length = (uint32_t)lengths.data[i];
        TRY_OUT(ARRAY_PUSH(laws, law_uniform(length, length)));
    }
out:
    free(lengths.data);
    return status;
}

Status laws_read(Laws *laws, const Node *list, uint64_t least) {
    const Parameter limits = {.unit = UNIT_BITS, .least = least, .most = LAW_MAX_LENGTH};
    size_t index = 0, first = laws->count;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        if (laws->count - first >= LAWS_MAX) {
            return NODE_REFUSE(list, "more than the limit of %d points", LAWS_MAX);
        }
        TRY(add_laws(laws, &item, &limits));
    }
    return STATUS_OK;
}

Status laws_align(Law *law, uint32_t align, const Node *node) {
    uint32_t stray = 0;
    if (law_align(law, align, &stray)) {
        return STATUS_OK;
    }
    return law->kind == LAW_UNIFORM
               ? NODE_REFUSE(node, "no length from %u to %u is a multiple of align = %u",
                             law->shortest, law->longest, align)
               : NODE_REFUSE(node, "the length %u is not a multiple of align = %u", stray, align);
}
