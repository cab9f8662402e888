#include "sim/config/sources.h"

#include "model/laws/family.h"
#include "model/sources/kind.h"
#include "sim/base/json.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_TYPES = 64, MOST_KEYS = 64 };

const Parameter sources_A = {
    .name = "A", .help = "the symbols in the alphabet", .least = 1, .most = SOURCE_MAX_A};
const Parameter sources_B = {
    .name = "B", .help = "the blocks in the sequence", .least = 1, .most = SOURCE_MAX_B};

static const Parameter length_in_bits = {.unit = UNIT_BITS, .least = 1, .most = SOURCE_MAX_LENGTH};

static Status read_family(const Node *node, const LawFamily *family, Law *law) {
    const char *keys[1 + LAW_MOST_VALUES] = {"type"};
    uint64_t values[LAW_MOST_VALUES], min = 0;
    ParameterList parameters = family->parameters;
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
        TRY(node_parameter(&member, parameter, &values[i]));
        min = strcmp(parameter->name, "min") == 0 ? values[i] : min;
        if (member.json != NULL && strcmp(parameter->name, "max") == 0 && values[i] < min) {
            return NODE_REFUSE(&member, "%" PRIu64 " is below min, %" PRIu64, values[i], min);
        }
    }
    Status status = law_init_family(law, family, values, &cause);
    return status == STATUS_BAD_INPUT ? NODE_REFUSE(node, "%.400s", cause.message) : status;
}

static Status read_entries(const Node *values, const Node *weights, LawEntry *entries) {
    Node weight = node_first(weights);
    size_t i = 0, weight_index = 0;
    double total = 0;
    for (Node value = node_first(values); value.json != NULL; node_next(values, &value, &i)) {
        uint64_t length = 0;
        TRY(node_parameter(&value, &length_in_bits, &length));
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (entries[earlier].length == length) {
                return NODE_REFUSE(&value, "the length %" PRIu64 " is listed twice", length);
            }
        }
        entries[i] = (LawEntry){(uint32_t)length, 1};
        if (weight.json != NULL) {
            TRY(node_real(&weight, &entries[i].weight));
            if (entries[i].weight < 0) {
                return NODE_REFUSE(&weight, "a weight cannot be negative");
            }
            node_next(weights, &weight, &weight_index);
        }
        total += entries[i].weight;
    }
    return total > 0 && total < 1e300
               ? STATUS_OK
               : NODE_REFUSE(weights, "the weights must have a positive, finite sum");
}

static Status read_table(const Node *node, Law *law) {
    const char *const keys[] = {"type", "values", "weights"};
    TRY(node_check_keys(node, keys, COUNT_OF(keys), 2));
    Node values = node_member(node, "values"), weights = node_member(node, "weights");
    int count = cJSON_IsArray(values.json) ? cJSON_GetArraySize(values.json) : 0;
    if (count == 0 || count > SOURCES_MAX_TABLE) {
        return NODE_REFUSE(&values, "expected a list of 1 to %d lengths", SOURCES_MAX_TABLE);
    }
    if (weights.json != NULL &&
        (!cJSON_IsArray(weights.json) || cJSON_GetArraySize(weights.json) != count)) {
        return NODE_REFUSE(&weights, "expected a list of %d weights, one for each value", count);
    }
    LawEntry *entries = array_zeroed((size_t)count, sizeof *entries);
    Status status = entries != NULL ? read_entries(&values, &weights, entries) : STATUS_NO_MEMORY;
    status = status == STATUS_OK ? law_init_table(law, entries, (size_t)count) : status;
    free(entries);
    return status;
}

static Status read_law(const Node *node, Law *law) {
    if (!cJSON_IsObject(node->json)) {
        uint64_t length = 0;
        TRY(node_parameter(node, &length_in_bits, &length));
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
    return index < count ? read_family(node, law_families[index], law) : read_table(node, law);
}

/* A law, or a range of constant lengths. */
static Status add_laws(Sources *sources, const Node *node) {
    Status status = STATUS_OK;
    Numbers lengths = {0};
    if (node_member(node, "from").json == NULL) {
        TRY(ARRAY_PUSH(&sources->laws, (Law){0}));
        return read_law(node, &sources->laws.data[sources->laws.count - 1]);
    }
    TRY_OUT(node_counts(node, &length_in_bits, SOURCES_MAX, &lengths));
    for (size_t i = 0; i < lengths.count; i++) {
        uint32_t length = (uint32_t)lengths.data[i];
        TRY_OUT(ARRAY_PUSH(&sources->laws, law_uniform(length, length)));
    }
out:
    free(lengths.data);
    return status;
}

static Status refuse_too_many(const Node *node) {
    return NODE_REFUSE(node, "more than the limit of %d points", SOURCES_MAX);
}

static Status read_laws(Sources *sources, const Node *source) {
    Node list = node_member(source, "length");
    size_t index = 0;
    TRY(node_check_filled(&list));
    for (Node item = node_first(&list); item.json != NULL; node_next(&list, &item, &index)) {
        if (sources->laws.count >= SOURCES_MAX) {
            return refuse_too_many(&list);
        }
        TRY(add_laws(sources, &item));
    }
    return STATUS_OK;
}

static Status read_counts(const Node *source, const Parameter *parameter, Numbers *values) {
    Node list = node_member(source, parameter->name);
    Error cause;
    size_t index = 0;
    TRY(node_check_filled(&list));
    for (Node item = node_first(&list); item.json != NULL; node_next(&list, &item, &index)) {
        TRY(node_counts(&item, parameter, SOURCES_MAX, values));
    }
    ARRAY_FOR_EACH(value, values) {
        if (parameter_check(parameter, *value, &cause) != STATUS_OK) {
            return NODE_REFUSE(&list, "%.400s", cause.message);
        }
    }
    if (list.json == NULL && parameter_is_required(parameter)) {
        return NODE_REFUSE(source, "the key '%s' is missing", parameter->name);
    }
    return list.json != NULL ? STATUS_OK : ARRAY_PUSH(values, parameter->preset);
}

static Status add_source(Sources *sources, const Node *node, Source source) {
    if (!source_can_be_drawn(&source)) {
        return NODE_REFUSE(node,
                           "impossible source: A = %" PRIu64
                           " distinct symbols, but there are only "
                           "2^%u strings of the shortest length",
                           source.A, source.law.shortest);
    }
    if (source.B * source.law.longest > SOURCE_MAX_BITS) {
        return NODE_REFUSE(node, "B times the longest length is above the limit of %.0e bits",
                           (double)SOURCE_MAX_BITS);
    }
    return sources->count < SOURCES_MAX ? ARRAY_PUSH(sources, source) : refuse_too_many(node);
}

/* Checks the keys, and finds the kind that has those beyond the common ones. */
static Status read_kind(const Node *node, const SourceKind **kind) {
    const char *keys[MOST_KEYS] = {sources_A.name, sources_B.name, "length"};
    size_t common = 3, count = common;
    *kind = &source_kind_paper;
    for (const SourceKind *const *other = source_kinds; *other != NULL; other++) {
        for (size_t i = 0; i < (*other)->parameters.count && count < MOST_KEYS; i++) {
            Node member = node_member(node, keys[count++] = (*other)->parameters.data[i].name);
            if (member.json != NULL && *kind != &source_kind_paper && *kind != *other) {
                return NODE_REFUSE(&member, "does not go with a source of the kind %s",
                                   (*kind)->name);
            }
            *kind = member.json != NULL ? *other : *kind;
        }
    }
    return node_check_keys(node, keys, count, common);
}

/* Adds `source` with every combination of its kind's values, the last changing fastest. */
static Status add_combinations(Sources *sources, const Node *node, Source source,
                               const Numbers *values) {
    size_t count = source.kind->parameters.count;
    size_t at[SOURCE_MOST_VALUES] = {0};
    for (bool more = true; more;) {
        for (size_t i = 0; i < count && at[i] < values[i].count; i++) {
            source.values[i] = values[i].data[at[i]];
        }
        TRY(add_source(sources, node, source));
        more = false;
        for (size_t i = count; i-- > 0 && !more;) {
            more = ++at[i] < values[i].count;
            at[i] = more ? at[i] : 0;
        }
    }
    return STATUS_OK;
}

static Status read_product(Sources *sources, const Node *node) {
    Status status = STATUS_OK;
    const SourceKind *kind = NULL;
    Numbers A = {0}, B = {0}, values[SOURCE_MOST_VALUES] = {0};
    size_t first_law = sources->laws.count;
    TRY_OUT(read_kind(node, &kind));
    TRY_OUT(read_counts(node, &sources_A, &A));
    TRY_OUT(read_counts(node, &sources_B, &B));
    TRY_OUT(read_laws(sources, node));
    for (size_t i = 0; i < kind->parameters.count; i++) {
        TRY_OUT(read_counts(node, &kind->parameters.data[i], &values[i]));
    }
    for (size_t a = 0; a < A.count; a++) {
        for (size_t b = 0; b < B.count; b++) {
            for (size_t law = first_law; law < sources->laws.count; law++) {
                Source source = {
                    .A = A.data[a], .B = B.data[b], .law = sources->laws.data[law], .kind = kind};
                TRY_OUT(add_combinations(sources, node, source, values));
            }
        }
    }
out:
    free(A.data);
    free(B.data);
    for (size_t i = 0; i < SOURCE_MOST_VALUES; i++) {
        free(values[i].data);
    }
    return status;
}

Status sources_read(Sources *sources, const Node *node) {
    size_t index = 0;
    TRY(node_check_filled(node));
    for (Node item = node_first(node); item.json != NULL; node_next(node, &item, &index)) {
        TRY(read_product(sources, &item));
    }
    return STATUS_OK;
}

void sources_free(Sources *sources) {
    for (size_t i = 0; i < sources->laws.count; i++) {
        law_free(&sources->laws.data[i]);
    }
    free(sources->laws.data);
    free(sources->data);
    *sources = (Sources){0};
}

cJSON *source_to_json(const Source *source) {
    const Law *law = &source->law;
    cJSON *object = cJSON_CreateObject();
    json_add_count(object, "A", source->A);
    json_add_count(object, "B", source->B);
    ParameterList parameters = source_kind(source)->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        json_add_count(object, parameters.data[i].name, source->values[i]);
    }
    if (law->kind == LAW_CONSTANT) {
        json_add_count(object, "length", law->shortest);
        return object;
    }
    cJSON *length = cJSON_AddObjectToObject(object, "length");
    json_add_text(length, "type", law->family != NULL ? law->family->name : "table");
    if (law->family != NULL) {
        for (size_t i = 0; i < law->family->parameters.count; i++) {
            json_add_count(length, law->family->parameters.data[i].name, law->values[i]);
        }
        return object;
    }
    cJSON *values = cJSON_AddArrayToObject(length, "values");
    cJSON *weights = cJSON_AddArrayToObject(length, "weights");
    for (size_t i = 0; i < law->entry_count; i++) {
        json_add_count(values, NULL, law->entries[i].length);
        json_add_number(weights, NULL, law->entries[i].weight);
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

Text source_describe(const Source *source) {
    const Law *law = &source->law;
    Text text = text_format("A = %" PRIu64 ", B = %" PRIu64 ", ", source->A, source->B);
    if (law->kind == LAW_CONSTANT) {
        text_append(&text, "L = %u", law->shortest);
    } else if (law->family == NULL) {
        text_append(&text, "L from a table on %u..%u", law->shortest, law->longest);
    } else {
        text_append(&text, "L %s on %u..%u", law->family->name, law->shortest, law->longest);
        append_values(&text, law->family->parameters, law->values, true);
    }
    append_values(&text, source_kind(source)->parameters, source->values, false);
    return text;
}
