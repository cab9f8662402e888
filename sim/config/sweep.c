#include "sim/config/sweep.h"

#include "sim/base/json.h"
#include "sim/base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

const char *const rule_names[RULE_COUNT] = {"theorem", "optimized", "tightened", "best", "mean"};

size_t sweep_size(const Sweep *sweep) {
    return max_u64(sweep->choices.count, 1);
}

Choice sweep_choice(const Sweep *sweep, size_t index) {
    return sweep->choices.count > 0
               ? sweep->choices.data[index]
               : (Choice){sweep->scheme->anchored ? RULE_THEOREM : RULE_MEAN, 0};
}

static bool is_name(const char *text) {
    return isalpha((unsigned char)text[strspn(text, " \t")]);
}

/* The adders give STATUS_BAD_INPUT with a cause, to which their callers add the place. */
static Status add_choice(Sweep *sweep, Choice choice, Text *cause) {
    *cause = text_format("more than the limit of %d values", SWEEP_MAX_VALUES);
    return sweep->choices.count < SWEEP_MAX_VALUES ? ARRAY_PUSH(&sweep->choices, choice)
                                                   : STATUS_BAD_INPUT;
}

static Status add_rule(Sweep *sweep, const char *typed, Text *cause) {
    Rule first = sweep->scheme->anchored ? RULE_THEOREM : RULE_MEAN;
    Rule end = sweep->scheme->anchored ? RULE_MEAN : RULE_COUNT;
    for (Rule rule = first; rule < end; rule++) {
        if (name_matches(typed, rule_names[rule])) {
            return add_choice(sweep, (Choice){rule, 0}, cause);
        }
    }
    *cause = text_format("'%s' is neither a number nor a known name%s", text_excerpt(typed).text,
                         text_suggestion(typed, rule_names + first, end - first).text);
    return STATUS_BAD_INPUT;
}

static Status add_values(Sweep *sweep, const Numbers *values, Text *cause) {
    for (size_t i = 0; i < values->count; i++) {
        TRY(add_choice(sweep, (Choice){RULE_COUNT, values->data[i]}, cause));
    }
    return STATUS_OK;
}

static Status read_item(Sweep *sweep, const Node *item) {
    Status status = STATUS_OK;
    Numbers values = {0};
    Text cause;
    if (cJSON_IsString(item->json) && is_name(item->json->valuestring)) {
        status = add_rule(sweep, item->json->valuestring, &cause);
    } else {
        TRY_OUT(node_counts(item, sweep->scheme->max_parameter, SWEEP_MAX_VALUES, &values));
        status = add_values(sweep, &values, &cause);
    }
    status = status == STATUS_BAD_INPUT ? NODE_REFUSE(item, "%s", cause.text) : status;
out:
    free(values.data);
    return status;
}

Status sweep_read(Sweep *sweep, const Node *node) {
    TRY(node_check_keys(node, &sweep->scheme->parameter, 1, 0));
    Node list = node_member(node, sweep->scheme->parameter);
    size_t index = 0;
    TRY(node_check_filled(&list));
    for (Node item = node_first(&list); item.json != NULL; node_next(&list, &item, &index)) {
        TRY(read_item(sweep, &item));
    }
    return STATUS_OK;
}

/* "N", "FROM:TO", "FROM:TO:STEP" or "FROM:TO:xFACTOR". */
static bool parse_range(char *text, uint64_t most, Range *range, Text *cause) {
    const char *from = strsep(&text, ":"), *to = text != NULL ? strsep(&text, ":") : from;
    *range = (Range){.step = 1};
    if (!number_parse_count(from, 1, most, &range->from, cause) ||
        !number_parse_count(to, 1, most, &range->to, cause)) {
        return false;
    }
    if (text == NULL || *text != 'x') {
        return text == NULL || number_parse_count(text, 1, most, &range->step, cause);
    }
    bool parsed = number_parse_real(text + 1, &range->factor, cause);
    range->factor = fmax(range->factor, 1);
    return parsed;
}

static Status parse_item(Sweep *sweep, char *item, Text *cause) {
    Range range;
    Numbers values = {0};
    if (is_name(item)) {
        return add_rule(sweep, item, cause);
    }
    if (!parse_range(item, sweep->scheme->max_parameter, &range, cause)) {
        return STATUS_BAD_INPUT;
    }
    Status status = range_expand(range, SWEEP_MAX_VALUES, &values, cause);
    status = status == STATUS_OK ? add_values(sweep, &values, cause) : status;
    free(values.data);
    return status;
}

Status sweep_parse(Sweep *sweep, const char *list, const char *flag, Error *error) {
    char *copy = strdup(list);
    Status status = copy != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    Text cause;
    sweep->choices.count = 0;
    for (char *rest = copy; rest != NULL && status == STATUS_OK;) {
        status = parse_item(sweep, strsep(&rest, ","), &cause);
    }
    free(copy);
    return status == STATUS_BAD_INPUT ? FAIL(error, status, "%s: %s", flag, cause.text) : status;
}

void sweep_write(const Sweep *sweep, cJSON *schemes_object) {
    cJSON *object = cJSON_AddObjectToObject(schemes_object, sweep->scheme->name);
    cJSON *list = cJSON_AddArrayToObject(object, sweep->scheme->parameter);
    for (size_t i = 0; i < sweep_size(sweep); i++) {
        Choice choice = sweep_choice(sweep, i);
        if (choice.rule == RULE_COUNT) {
            json_add_count(list, NULL, choice.value);
        } else {
            json_add_text(list, NULL, rule_names[choice.rule]);
        }
    }
}
