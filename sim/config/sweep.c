#include "sim/config/sweep.h"

#include "sim/base/json.h"
#include "sim/base/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *const rule_names[RULE_COUNT] = {"theorem", "optimized", "tightened",
                                            "best",    "predicted", "mean"};

Rules scheme_rules(const Scheme *scheme) {
    static const Rules rules[SCHEME_COUNT] = {
        [SCHEME_FIXED] = {RULE_MEAN, RULE_COUNT},
        [SCHEME_VARIABLE] = {RULE_THEOREM, RULE_MEAN},
        [SCHEME_MULTI] = {RULE_THEOREM, RULE_MEAN},
    };
    return scheme != NULL ? rules[scheme->id] : (Rules){RULE_COUNT, RULE_COUNT};
}

Sweep sweep_make(const char *name, const Chunker *chunker, const Coder *coder) {
    Sweep sweep = {.chunker = chunker, .coder = coder, .scheme = scheme_of(chunker, coder)};
    snprintf(sweep.name, sizeof sweep.name, "%s", name);
    return sweep;
}

Sweep sweep_of_scheme(const Scheme *scheme) {
    return sweep_make(scheme->name, scheme->chunker, scheme->coder);
}

void sweep_free(Sweep *sweep) {
    for (size_t i = 0; i < SETTING_MOST_VALUES; i++) {
        free(sweep->choices[i].data);
    }
    *sweep = (Sweep){0};
}

size_t sweep_size(const Sweep *sweep) {
    size_t size = 1;
    for (size_t i = 0; i < SETTING_MOST_VALUES && size <= SWEEP_MAX_VALUES; i++) {
        size *= max_u64(sweep->choices[i].count, 1);
    }
    return size;
}

Choice sweep_choice(const Sweep *sweep, size_t index) {
    const Choices *choices = &sweep->choices[0];
    if (choices->count > 0) {
        return choices->data[index % choices->count];
    }
    return (Choice){scheme_rules(sweep->scheme).first, sweep->chunker->parameters.data[0].preset};
}

Setting sweep_setting(const Sweep *sweep, size_t index, uint64_t main_value) {
    Setting setting = setting_start(sweep->chunker, sweep->coder);
    for (size_t i = 0; i < SETTING_MOST_VALUES; i++) {
        const Choices *choices = &sweep->choices[i];
        if (choices->count > 0) {
            setting.values[i] = choices->data[index % choices->count].value;
            index /= choices->count;
        }
    }
    setting.values[0] = main_value;
    return setting;
}

enum { MOST_NAMES = 64 };

static Text refuse_name(const char *kind, const char *typed, const char *const *names,
                        size_t count) {
    return text_format("unknown %s '%s'%s", kind, text_excerpt(typed).text,
                       text_suggestion(typed, names, count).text);
}

const Chunker *sweep_find_chunker(const char *typed, Text *cause) {
    const char *names[MOST_NAMES];
    size_t count = 0;
    for (; chunkers[count] != NULL && count < MOST_NAMES; count++) {
        if (name_matches(typed, names[count] = chunkers[count]->name)) {
            return chunkers[count];
        }
    }
    *cause = refuse_name("chunker", typed, names, count);
    return NULL;
}

const Coder *sweep_find_coder(const char *typed, Text *cause) {
    const char *names[MOST_NAMES];
    size_t count = 0;
    for (; coders[count] != NULL && count < MOST_NAMES; count++) {
        if (name_matches(typed, names[count] = coders[count]->name)) {
            return coders[count];
        }
    }
    *cause = refuse_name("coder", typed, names, count);
    return NULL;
}

const Parameter sweep_avg = {.name = "avg",
                             .help = "in place of the first parameter, a mean length to aim it at",
                             .unit = UNIT_BITS,
                             .least = 1,
                             .most = SETTING_MAX_LENGTH};

size_t sweep_keys(const Sweep *sweep, const char *keys[SETTING_MOST_VALUES + 1]) {
    Setting pair = setting_start(sweep->chunker, sweep->coder);
    size_t count = setting_count(&pair);
    for (size_t i = 0; i < count; i++) {
        keys[i] = setting_parameter(&pair, i)->name;
    }
    keys[count] = sweep_avg.name;
    return count + (setting_index(&pair, sweep_avg.name) == count && !sweep_has_paper_name(sweep));
}

/* One key of a sweep, while its choices are read. */
typedef struct {
    const Parameter *parameter;
    Rules rules;
    Choices *choices;
    const Chunker *aimed; /* for sweep_avg: the choices are of this chunker's main parameter */
} OpenParameter;

static OpenParameter open_parameter(Sweep *sweep, size_t key) {
    Setting pair = setting_start(sweep->chunker, sweep->coder);
    if (key == setting_count(&pair)) {
        return (OpenParameter){&sweep_avg, scheme_rules(NULL), sweep->choices, sweep->chunker};
    }
    return (OpenParameter){setting_parameter(&pair, key),
                           scheme_rules(key == 0 ? sweep->scheme : NULL), &sweep->choices[key],
                           NULL};
}

static bool is_name(const char *text) {
    return isalpha((unsigned char)text[strspn(text, " \t")]);
}

/* The adders give STATUS_BAD_INPUT with a cause, to which their callers add the place. */
static Status add_choice(OpenParameter target, Choice choice, Text *cause) {
    *cause = text_format("more than the limit of %d values", SWEEP_MAX_VALUES);
    return target.choices->count < SWEEP_MAX_VALUES ? ARRAY_PUSH(target.choices, choice)
                                                    : STATUS_BAD_INPUT;
}

static Status add_rule(OpenParameter target, const char *typed, Text *cause) {
    Rule first = target.rules.first, end = target.rules.end;
    for (Rule rule = first; rule < end; rule++) {
        if (name_matches(typed, rule_names[rule])) {
            return add_choice(target, (Choice){rule, 0}, cause);
        }
    }
    if (first == end) {
        *cause = text_format("'%s' is not a number; only D and M of the paper's three schemes can "
                             "be chosen by name",
                             text_excerpt(typed).text);
    } else {
        *cause =
            text_format("'%s' is neither a number nor a known name%s", text_excerpt(typed).text,
                        text_suggestion(typed, rule_names + first, end - first).text);
    }
    return STATUS_BAD_INPUT;
}

static Status aim(const Chunker *chunker, uint64_t *value, Text *cause) {
    const Parameter *first = chunker->parameters.data;
    *cause = text_format("no %s gives %s a mean of %" PRIu64 " bits", first->name, chunker->name,
                         *value);
    *value = chunker_main_for_length(chunker, *value);
    return parameter_check(first, *value, &(Error){""});
}

static Status add_values(OpenParameter target, const Numbers *values, Text *cause) {
    for (size_t i = 0; i < values->count; i++) {
        Choice choice = {RULE_COUNT, values->data[i]};
        if (target.aimed != NULL) {
            TRY(aim(target.aimed, &choice.value, cause));
        }
        TRY(add_choice(target, choice, cause));
    }
    return STATUS_OK;
}

static Status read_item(OpenParameter target, const Node *item) {
    Status status = STATUS_OK;
    Numbers values = {0};
    Text cause;
    if (cJSON_IsString(item->json) && is_name(item->json->valuestring)) {
        status = add_rule(target, item->json->valuestring, &cause);
    } else {
        TRY_OUT(node_counts(item, target.parameter, SWEEP_MAX_VALUES, &values));
        status = add_values(target, &values, &cause);
    }
    status = status == STATUS_BAD_INPUT ? NODE_REFUSE(item, "%s", cause.text) : status;
out:
    free(values.data);
    return status;
}

static Status read_pair(Sweep *sweep, const char *name, const Node *node) {
    Status status = STATUS_OK;
    Node chunker_node = node_member(node, "chunker"), coder_node = node_member(node, "coder");
    char *chunker_name = NULL, *coder_name = NULL;
    Text cause;
    if (chunker_node.json == NULL) {
        return NODE_REFUSE(node, "the key 'chunker' is missing");
    }
    TRY_OUT(node_text(&chunker_node, &chunker_name));
    TRY_OUT(node_text(&coder_node, &coder_name));
    const Chunker *chunker = sweep_find_chunker(chunker_name, &cause);
    const Coder *coder = &coder_single;
    if (chunker == NULL) {
        status = NODE_REFUSE(&chunker_node, "%s", cause.text);
    } else if (coder_name != NULL && (coder = sweep_find_coder(coder_name, &cause)) == NULL) {
        status = NODE_REFUSE(&coder_node, "%s", cause.text);
    } else {
        *sweep = sweep_make(name, chunker, coder);
    }
out:
    free(chunker_name);
    free(coder_name);
    return status;
}

Status sweep_read(Sweep *sweep, const char *name, const Node *node) {
    const Scheme *scheme = scheme_find(name);
    const char *keys[SETTING_MOST_VALUES + 3];
    if (scheme == NULL) {
        TRY(read_pair(sweep, name, node));
    } else if (node_member(node, "chunker").json != NULL ||
               node_member(node, "coder").json != NULL) {
        return NODE_REFUSE(
            node, "has the paper's chunker and coder; give another pair a name of its own");
    } else {
        *sweep = sweep_of_scheme(scheme);
    }
    size_t count = sweep_keys(sweep, keys);
    keys[count] = "chunker";
    keys[count + 1] = "coder";
    TRY(node_check_keys(node, keys, scheme != NULL ? count : count + 2, 0));
    for (size_t i = 0; i < count; i++) {
        Node list = node_member(node, keys[i]);
        size_t index = 0;
        TRY(node_check_filled(&list));
        if (list.json != NULL && open_parameter(sweep, i).choices->count > 0) {
            return NODE_REFUSE(&list, "stands for %s, which is given too", keys[0]);
        }
        for (Node item = node_first(&list); item.json != NULL; node_next(&list, &item, &index)) {
            TRY(read_item(open_parameter(sweep, i), &item));
        }
    }
    return STATUS_OK;
}

/* "N", "FROM:TO", "FROM:TO:STEP" or "FROM:TO:xFACTOR". */
static bool parse_range(char *text, const Parameter *parameter, Range *range, Text *cause) {
    uint64_t least = parameter->least, most = parameter->most;
    const char *from = strsep(&text, ":"), *to = text != NULL ? strsep(&text, ":") : from;
    *range = (Range){.step = 1};
    if (!number_parse_in(parameter->unit, from, least, most, &range->from, cause) ||
        !number_parse_in(parameter->unit, to, least, most, &range->to, cause)) {
        return false;
    }
    if (text == NULL || *text != 'x') {
        return text == NULL || number_parse_in(parameter->unit, text, 1, most, &range->step, cause);
    }
    bool parsed = number_parse_real(text + 1, &range->factor, cause);
    range->factor = fmax(range->factor, 1);
    return parsed;
}

static Status parse_item(OpenParameter target, char *item, Text *cause) {
    Range range;
    Numbers values = {0};
    if (is_name(item)) {
        return add_rule(target, item, cause);
    }
    if ((strchr(item, ':') == NULL &&
         number_is_miswritten_range(item, NOTATION_FLAG, false, cause)) ||
        !parse_range(item, target.parameter, &range, cause)) {
        return STATUS_BAD_INPUT;
    }
    Status status = range_expand(range, SWEEP_MAX_VALUES, &values, cause);
    status = status == STATUS_OK ? add_values(target, &values, cause) : status;
    free(values.data);
    return status;
}

Status sweep_parse(Sweep *sweep, size_t key, const char *list, const char *flag, Error *error) {
    char *copy = strdup(list);
    Status status = copy != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    Text cause;
    open_parameter(sweep, key).choices->count = 0;
    for (char *rest = copy; rest != NULL && status == STATUS_OK;) {
        status = parse_item(open_parameter(sweep, key), strsep(&rest, ","), &cause);
    }
    free(copy);
    return status == STATUS_BAD_INPUT ? FAIL(error, status, "%s: %s", flag, cause.text) : status;
}

static void write_choices(cJSON *object, const char *key, const Choice *choices, size_t count) {
    cJSON *list = count > 0 ? cJSON_AddArrayToObject(object, key) : NULL;
    for (size_t i = 0; i < count; i++) {
        const Choice *choice = &choices[i];
        if (choice->rule == RULE_COUNT) {
            json_add_exact(list, NULL, choice->value);
        } else {
            json_add_text(list, NULL, rule_names[choice->rule]);
        }
    }
}

void sweep_write(const Sweep *sweep, bool with_rule, cJSON *schemes_object) {
    cJSON *object = cJSON_AddObjectToObject(schemes_object, sweep->name);
    Setting pair = setting_start(sweep->chunker, sweep->coder);
    Choice first = sweep_choice(sweep, 0);
    if (!sweep_has_paper_name(sweep)) {
        json_add_text(object, "chunker", sweep->chunker->name);
        json_add_text(object, "coder", sweep->coder->name);
    }
    if (with_rule && sweep->choices[0].count == 0 && first.rule != RULE_COUNT) {
        write_choices(object, setting_parameter(&pair, 0)->name, &first, 1);
    }
    for (size_t i = 0; i < setting_count(&pair); i++) {
        write_choices(object, setting_parameter(&pair, i)->name, sweep->choices[i].data,
                      sweep->choices[i].count);
    }
}
