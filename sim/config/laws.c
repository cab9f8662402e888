#include "sim/config/laws.h"

#include "model/laws/family.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { MOST_TYPES = 64 };

/* One call of laws_read. */
typedef struct {
    Laws *laws;
    size_t first; /* of those that it adds */
    const Node *list;
    Parameter limits;
    uint32_t align;
} Reading;

/* Takes the law over, whatever the status. */
static Status add_law(const Reading *reading, Law law) {
    Laws *laws = reading->laws;
    uint32_t stray = 0, align = reading->align;
    if (ARRAY_PUSH(laws, law) != STATUS_OK) {
        law_free(&law);
        return STATUS_NO_MEMORY;
    }
    laws->entries += law.entry_count;
    if (laws->count - reading->first > LAWS_MAX) {
        return NODE_REFUSE(reading->list, "more than the limit of %d points", LAWS_MAX);
    }
    if (laws->entries > LAWS_MAX_ENTRIES) {
        return NODE_REFUSE(reading->list, "so many laws need more than the limit of %d weights",
                           LAWS_MAX_ENTRIES);
    }
    if (law_align(&laws->data[laws->count - 1], align, &stray)) {
        return STATUS_OK;
    }
    return law.kind == LAW_UNIFORM
               ? NODE_REFUSE(reading->list, "no length from %u to %u is a multiple of align = %u",
                             law.shortest, law.longest, align)
               : NODE_REFUSE(reading->list, "the length %u is not a multiple of align = %u", stray,
                             align);
}

static Status add_member(const Reading *reading, const Node *node, const LawFamily *family,
                         const uint64_t *values) {
    uint64_t min = 0;
    Law law;
    Error cause;
    for (size_t i = 0; i < family->parameters.count; i++) {
        const char *name = family->parameters.data[i].name;
        Node member = node_member(node, name);
        min = strcmp(name, "min") == 0 ? values[i] : min;
        if (member.json != NULL && strcmp(name, "max") == 0 && values[i] < min) {
            return NODE_REFUSE(&member, "%" PRIu64 " is below min, %" PRIu64, values[i], min);
        }
    }
    if (family == &law_family_uniform) { /* the one family that may start at 0 */
        return add_law(reading, law_uniform((uint32_t)values[0], (uint32_t)values[1]));
    }
    Status status = law_init_family(&law, family, values, reading->align, &cause);
    if (status == STATUS_BAD_INPUT) {
        return NODE_REFUSE(node, "%.400s", cause.message);
    }
    TRY(status);
    return add_law(reading, law);
}

/* The last parameter changes fastest. */
static Status add_combinations(const Reading *reading, const Node *node, const LawFamily *family,
                               const Numbers *lists) {
    for (size_t combination = 0;; combination++) {
        uint64_t values[LAW_MOST_VALUES] = {0};
        size_t rest = combination;
        for (size_t i = family->parameters.count; i-- > 0;) {
            values[i] = lists[i].count > 0 ? lists[i].data[rest % lists[i].count]
                                           : family->parameters.data[i].preset;
            rest /= max_u64(lists[i].count, 1);
        }
        if (rest > 0) {
            return STATUS_OK;
        }
        TRY(add_member(reading, node, family, values));
    }
}

/* '{"type": "uniform", "min": ..., "max": ...}', or the same as a flag takes it. */
static Text family_form(const LawFamily *family, const Node *node) {
    bool in_flag = node_is_from_flag(node);
    Text text = text_format(in_flag ? "%s" : "{\"type\": \"%s\"", family->name);
    for (size_t i = 0; i < family->parameters.count; i++) {
        const char *name = family->parameters.data[i].name;
        if (in_flag) {
            text_append(&text, "%c%s=N", i == 0 ? ':' : ',', name);
        } else {
            text_append(&text, ", \"%s\": N", name);
        }
    }
    text_append(&text, "%s", in_flag ? "" : "}");
    return text;
}

/* A key that is wrong or missing is answered with the whole form. */
static Status check_family_keys(const Node *node, const LawFamily *family) {
    const char *keys[1 + LAW_MOST_VALUES] = {"type"};
    ParameterList parameters = family->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        keys[1 + i] = parameters.data[i].name;
    }
    Status status = node_check_keys(node, keys, 1 + parameters.count, 1);
    for (size_t i = 0; i < parameters.count && status == STATUS_OK; i++) {
        if (node_member(node, keys[1 + i]).json == NULL &&
            parameter_is_required(&parameters.data[i])) {
            status = NODE_REFUSE(node, "the key '%s' is missing", keys[1 + i]);
        }
    }
    if (status != STATUS_OK) {
        Error plain = *node->error;
        bool asks = plain.message[strlen(plain.message) - 1] == '?';
        bool has_sigma =
            family == &law_family_lognormal &&
            (node_member(node, "sigma").json != NULL || node_member(node, "mu").json != NULL);
        return FAIL(node->error, status, "%.1000s%s %s%s", plain.message,
                    asks ? " Write" : "; write", family_form(family, node).text,
                    has_sigma ? ", where median = e^mu and mean = median * e^(sigma^2/2)" : "");
    }
    return STATUS_OK;
}

static Status add_family(const Reading *reading, const Node *node, const LawFamily *family) {
    Status status = STATUS_OK;
    Numbers lists[LAW_MOST_VALUES] = {0};
    TRY(check_family_keys(node, family));
    for (size_t i = 0; i < family->parameters.count; i++) {
        const Parameter *parameter = &family->parameters.data[i];
        Node member = node_member(node, parameter->name);
        TRY_OUT(node_list_counts(&member,
                                 family == &law_family_uniform ? &reading->limits : parameter,
                                 LAWS_MAX, &lists[i]));
    }
    status = add_combinations(reading, node, family, lists);
out:
    for (size_t i = 0; i < LAW_MOST_VALUES; i++) {
        free(lists[i].data);
    }
    return status;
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

static Status refuse_type(const Node *type, const char *const *types, size_t count) {
    const char *typed = type->json->valuestring;
    const char *advice = ", and a table can hold any other";
    if (name_matches(typed, "exponential")) {
        advice = "; for whole numbers it is called geometric";
    } else if (name_matches(typed, "constant") || name_matches(typed, "fixed")) {
        advice = "; a constant length is a plain number";
    }
    Text suggestion = text_suggestion(typed, types, count);
    return NODE_REFUSE(type, "unknown law '%s'%s%s", text_excerpt(typed).text, suggestion.text,
                       strchr(suggestion.text, '?') != NULL ? "" : advice);
}

/* `type` is a member of `node`, or else `node` itself, which then lacks its parameters. */
static Status add_typed(const Reading *reading, const Node *node, const Node *type) {
    const char *types[MOST_TYPES];
    size_t count = 0, index = 0;
    Law law;
    for (; law_families[count] != NULL && count + 1 < MOST_TYPES; count++) {
        types[count] = law_families[count]->name;
    }
    types[count] = "table";
    Status status = node_name(type, types, count + 1, &index);
    if (status != STATUS_OK) {
        return cJSON_IsString(type->json) ? refuse_type(type, types, count + 1) : status;
    }
    if (index < count) {
        return type != node ? add_family(reading, node, law_families[index])
                            : NODE_REFUSE(node, "a law needs its parameters; write %s",
                                          family_form(law_families[index], node).text);
    }
    TRY(read_table(node, &reading->limits, &law));
    return add_law(reading, law);
}

/* A law, a constant length or a range of them. */
static Status add_item(const Reading *reading, const Node *node) {
    Status status = STATUS_OK;
    Numbers lengths = {0};
    Node type = node_member(node, "type");
    if (type.json != NULL) {
        return add_typed(reading, node, &type);
    }
    if (cJSON_IsString(node->json) && isalpha((unsigned char)*node->json->valuestring)) {
        return add_typed(reading, node, node);
    }
    if (cJSON_IsObject(node->json) && node_member(node, "from").json == NULL) {
        return NODE_REFUSE(node, "the key 'type' is missing, as in %s",
                           family_form(&law_family_uniform, node).text);
    }
    TRY(node_check_range_notation(node, true));
    TRY_OUT(node_counts(node, &reading->limits, LAWS_MAX, &lengths));
    ARRAY_FOR_EACH(length, &lengths) {
        TRY_OUT(add_law(reading, law_uniform((uint32_t)*length, (uint32_t)*length)));
    }
out:
    free(lengths.data);
    return status;
}

Status laws_read(Laws *laws, const Node *list, uint64_t least, uint32_t align) {
    Reading reading = {laws,
                       laws->count,
                       list,
                       {.unit = UNIT_BITS, .least = least, .most = LAW_MAX_LENGTH},
                       align};
    size_t index = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY(add_item(&reading, &item));
    }
    return STATUS_OK;
}
