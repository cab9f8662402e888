/* The functions of config.h that deal with the `schemes` of a config. */
#include "sim/config/config.h"

#include "schemes/alignment.h"

#include <string.h>

bool config_setting(const Config *config, const Sweep *sweep, size_t index, uint64_t main_value,
                    Setting *setting, Text *cause) {
    Error error;
    *setting = sweep_setting(sweep, index, main_value);
    if (setting_complete(setting, &error) != STATUS_OK) {
        if (cause != NULL) {
            *cause = text_format("%.400s", error.message);
        }
        return false;
    }
    if (config->dataset.files.count > 0 && sweep_has_paper_name(sweep)) {
        *setting = cutting_setting(config->dataset.cutting, sweep->scheme->id, main_value);
    }
    return true;
}

uint64_t config_main_for_length(const Config *config, const Sweep *sweep, unsigned log_bits) {
    const Chunker *chunker = sweep->chunker;
    if (sweep_has_paper_name(sweep)) {
        chunker = cutting_setting(config->dataset.cutting, sweep->scheme->id, 1).chunker;
    }
    return chunker_main_for_length(chunker, UINT64_C(1) << log_bits);
}

static bool allows_combination(const Config *config, const Sweep *sweep, size_t index,
                               Text *cause) {
    const char *name = sweep->chunker->parameters.data[0].name;
    bool has_files = config->dataset.files.count > 0;
    Choice choice = sweep_choice(sweep, index);
    Setting setting;
    if (has_files && sweep->choices[0].count == 0) {
        for (unsigned log = CONFIG_FINEST_LOG; log <= CONFIG_COARSEST_LOG; log++) {
            uint64_t value = config_main_for_length(config, sweep, log);
            if (config_setting(config, sweep, index, value, &setting, cause)) {
                return true;
            }
        }
        *cause = text_format("no usual value of %s will do, so give some: %s", name, cause->text);
        return false;
    }
    if (choice.rule == RULE_COUNT) {
        return config_setting(config, sweep, index, choice.value, &setting, cause);
    }
    *cause = text_format("'%s' needs a random source; for files give numbers, or leave %s out to "
                         "sweep it",
                         rule_names[choice.rule], name);
    return !has_files;
}

bool config_allows_sweep(const Config *config, const Sweep *sweep, Text *cause) {
    bool allowed = sweep_size(sweep) <= SWEEP_MAX_VALUES;
    *cause = text_format("more than the limit of %d combinations of values", SWEEP_MAX_VALUES);
    for (size_t i = 0; allowed && i < sweep_size(sweep); i++) {
        allowed = allows_combination(config, sweep, i, cause);
    }
    return allowed;
}

/* Those of the config's chunkers that lose step on the source. */
static Text chunkers_out_of_step(const Config *config, const Source *source) {
    Text names = {""};
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        bool used = false;
        for (size_t i = 0; i < config->sweep_count; i++) {
            used |= config->sweeps[i].chunker == *chunker;
        }
        if (used && chunker_loses_step(*chunker, source)) {
            text_append(&names, "%s%s", *names.text != '\0' ? ", " : "", (*chunker)->name);
        }
    }
    return names;
}

void config_warn_unaligned(const Config *config) {
    ARRAY_FOR_EACH(source, &config->sources) {
        Text names = chunkers_out_of_step(config, source);
        if (*names.text != '\0') {
            notice("warning: %s can cut only at whole bytes, and cannot find the same cuts again "
                   "in blocks that start at any bit, as those of %s do; the source wants "
                   "\"align\": 8",
                   names.text, source_describe(source).text);
            return;
        }
    }
}

static int compare_sweeps(const Sweep *a, const Sweep *b) {
    int first = sweep_has_paper_name(a) ? (int)a->scheme->id : SCHEME_COUNT;
    int second = sweep_has_paper_name(b) ? (int)b->scheme->id : SCHEME_COUNT;
    return first != second ? first - second : strcasecmp(a->name, b->name);
}

bool config_add_sweep(Config *config, Sweep *sweep, Text *cause) {
    Sweep *at = config->sweeps, *end = at + config->sweep_count;
    while (at < end && compare_sweeps(at, sweep) < 0) {
        at++;
    }
    if (at < end && compare_sweeps(at, sweep) == 0) {
        *cause = text_format("the scheme '%s' is given twice", sweep->name);
    } else if (config->sweep_count == CONFIG_MAX_SCHEMES) {
        *cause = text_format("more than the limit of %d schemes", CONFIG_MAX_SCHEMES);
    } else {
        memmove(at + 1, at, (size_t)(end - at) * sizeof *at);
        *at = *sweep;
        config->sweep_count++;
        return true;
    }
    sweep_free(sweep);
    return false;
}

void config_remove_sweep(Config *config, size_t index) {
    Sweep *sweep = &config->sweeps[index];
    sweep_free(sweep);
    memmove(sweep, sweep + 1, (--config->sweep_count - index) * sizeof *sweep);
}

static bool has_control_character(const char *text) {
    while ((unsigned char)*text >= ' ' && *text != 0x7f) {
        text++;
    }
    return *text != '\0';
}

/* A key is a label if its object names a chunker or a coder. Any other must be one of the paper's
 * names. */
Status config_check_scheme_keys(const Node *node, bool allow_labels) {
    const char *names[SCHEME_COUNT + CONFIG_MAX_SCHEMES];
    size_t count = 0;
    for (; count < SCHEME_COUNT; count++) {
        names[count] = schemes[count].name;
    }
    Node member = *node;
    member.json = allow_labels && cJSON_IsObject(node->json) ? node->json->child : NULL;
    for (; member.json != NULL; member.json = member.json->next) {
        const char *label = member.json->string;
        size_t length = strlen(label);
        if (node_member(&member, "chunker").json == NULL &&
            node_member(&member, "coder").json == NULL) {
            continue;
        }
        if (length == 0 || length > SWEEP_MAX_NAME || label[0] == ' ' || label[length - 1] == ' ' ||
            has_control_character(label)) {
            return NODE_REFUSE(&member,
                               "the name '%s' must be 1 to %d bytes of plain text with no "
                               "space at either end",
                               text_excerpt(label).text, SWEEP_MAX_NAME);
        }
        if (count == COUNT_OF(names)) {
            return NODE_REFUSE(&member, "more than the limit of %d schemes", CONFIG_MAX_SCHEMES);
        }
        names[count++] = label;
    }
    return node_check_keys(node, names, count, 0);
}

static Status read_scheme(Config *config, const Node *node, const char *name) {
    Node member = node_member(node, name);
    Sweep sweep = {0};
    Text cause;
    Status status = sweep_read(&sweep, name, &member);
    if (status == STATUS_OK && !config_allows_sweep(config, &sweep, &cause)) {
        status = NODE_REFUSE(&member, "%s", cause.text);
    }
    if (status != STATUS_OK) {
        sweep_free(&sweep);
        return status;
    }
    return config_add_sweep(config, &sweep, &cause) ? STATUS_OK
                                                    : NODE_REFUSE(&member, "%s", cause.text);
}

Status config_read_schemes(Config *config, const Node *node) {
    TRY(config_check_scheme_keys(node, true));
    config->sweep_count = 0;
    for (const cJSON *member = node->json->child; member != NULL; member = member->next) {
        const char *name = member->string;
        for (size_t i = 0; i < SCHEME_COUNT; i++) {
            name = name_matches(name, schemes[i].name) ? schemes[i].name : name;
        }
        TRY(read_scheme(config, node, name));
    }
    return config->sweep_count > 0
               ? STATUS_OK
               : NODE_REFUSE(node, "names no scheme; leave the key out to run all three");
}
