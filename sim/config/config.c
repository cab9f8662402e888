#include "sim/config/config.h"

#include "bounds/prediction/prediction.h"
#include "model/sources/kind.h"
#include "sim/base/json.h"
#include "sim/config/json/encoding.h"
#include "sim/config/json/syntax.h"

#include <string.h>

enum { DEFAULT_SEED = 1 };

const char config_path_of_stdin[] = "standard input", config_path_of_flags[] = "the command line";

static Status read_trials(Config *config, const Node *node) {
    const char *const keys[] = {"max", "precision", "min"};
    TrialRule *rule = &config->trials;
    if (node->json == NULL ||
        (cJSON_IsString(node->json) && name_matches(node->json->valuestring, TRIALS_AUTO_NAME))) {
        return STATUS_OK;
    }
    rule->automatic = false;
    if (!cJSON_IsObject(node->json)) {
        TRY(node_count(node, 1, CONFIG_MAX_TRIALS, &rule->least));
        rule->most = rule->least;
        return STATUS_OK;
    }
    TRY(node_check_keys(node, keys, COUNT_OF(keys), 2));
    Node min = node_member(node, "min"), max = node_member(node, "max");
    Node precision = node_member(node, "precision");
    TRY(node_count(&max, 1, CONFIG_MAX_TRIALS, &rule->most));
    rule->least = min_u64(rule->least, rule->most);
    TRY(node_count(&min, 1, CONFIG_MAX_TRIALS, &rule->least));
    TRY(node_real(&precision, &rule->precision));
    if (rule->least > rule->most) {
        return NODE_REFUSE(node, "min is above max");
    }
    return rule->precision > 0 && rule->precision < 1
               ? STATUS_OK
               : NODE_REFUSE(&precision, "must lie between 0 and 1, as 0.01 does for 1%%");
}

static Status read_predictions(Config *config, const Node *node) {
    TRY(config_check_scheme_keys(node, false));
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        Node prediction = node_member(node, schemes[i].name);
        TRY(node_text(&prediction, &config->predictions[i]));
    }
    return STATUS_OK;
}

static Status read_source(Config *config, const Node *node) {
    return sources_read(&config->sources, node);
}

/* A name stands for that scheme with its defaults, and an object for its members. */
static Status add_listed_schemes(cJSON *object, const Node *item) {
    const cJSON *json = item->json;
    if (cJSON_IsString(json)) {
        cJSON_AddObjectToObject(object, json->valuestring)->valueint = json->valueint;
        return STATUS_OK;
    }
    if (!cJSON_IsObject(json) || node_member(item, "chunker").json != NULL) {
        return NODE_REFUSE(item,
                           "expected a name such as \"multi\", or schemes by their names, as in "
                           "{\"multi\": {\"M\": 6}, \"mine\": {\"chunker\": \"gear\", \"M\": 6}}");
    }
    for (const cJSON *member = json->child; member != NULL; member = member->next) {
        json_add(object, member->string, cJSON_Duplicate(member, true));
    }
    return STATUS_OK;
}

static Status read_schemes(Config *config, const Node *list) {
    if (cJSON_IsObject(list->json)) {
        return config_read_schemes(config, list);
    }
    Status status = STATUS_OK;
    cJSON *object = cJSON_CreateObject();
    Node joined = *list;
    size_t index = 0;
    object->valueint = list->json->valueint;
    joined.json = object;
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY_OUT(add_listed_schemes(object, &item));
    }
    status = config_read_schemes(config, &joined);
out:
    cJSON_Delete(object);
    return status;
}

static Status read_title(Config *config, const Node *node) {
    return node_text(node, &config->title);
}

static Status read_description(Config *config, const Node *node) {
    return node_text(node, &config->description);
}

const char *const plot_choice_names[PLOT_CHOICE_COUNT] = {"auto", "accuracy", "map"};

static Status read_plot(Config *config, const Node *node) {
    size_t index = PLOT_AUTO;
    TRY(node_name(node, plot_choice_names, PLOT_CHOICE_COUNT, &index));
    config->plot = (PlotChoice)index;
    return STATUS_OK;
}

static Status read_seed(Config *config, const Node *node) {
    return node_count(node, 0, UINT64_MAX, &config->seed);
}

/* Editors read this key; the program does not. */
static Status read_schema(Config *config, const Node *node) {
    (void)config;
    return cJSON_IsString(node->json) ? STATUS_OK : NODE_REFUSE(node, "expected text in quotes");
}

static const struct {
    const char *key;
    Status (*read)(Config *config, const Node *node); /* NULL for those of the dataset */
} members[] = {
    {"source", read_source},
    {"schemes", read_schemes},
    {"trials", read_trials},
    {"seed", read_seed},
    {"title", read_title},
    {"description", read_description},
    {"predictions", read_predictions},
    {"plot", read_plot},
    {"$schema", read_schema},
    {"files", NULL},
    {"anchor", NULL},
    {"max_chunk", NULL},
    {"exclude", NULL},
    {"per_file", NULL},
    {"skip_unreadable", NULL},
};

static Status read_members(Config *config, const Node *root) {
    const char *keys[COUNT_OF(members)];
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        keys[i] = members[i].key;
    }
    TRY(node_check_keys(root, keys, COUNT_OF(keys), 0));
    TRY(dataset_read(&config->dataset, root));
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        Node member = node_member(root, members[i].key);
        if (member.json != NULL && members[i].read != NULL) {
            TRY(members[i].read(config, &member));
        }
    }
    return STATUS_OK;
}

Config config_default(const char *path) {
    Config config = {
        .path = path,
        .sweep_count = SCHEME_COUNT,
        .trials = TRIALS_AUTO,
        .seed = DEFAULT_SEED,
    };
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        config.sweeps[i] = sweep_of_scheme(&schemes[i]);
    }
    return config;
}

static Status parse(Config *config, const char *bytes, size_t size, SourceFlags flags,
                    Error *error) {
    Status status = STATUS_OK;
    Bytes text = {0};
    cJSON *root = NULL;
    TRY_OUT(encoding_to_utf8(bytes, size, config->path, &text, error));
    TRY_OUT(syntax_parse(text.data, config->path, &root, error));
    TRY_OUT(source_flags_apply(flags, root, config->path, error));
    status = read_members(config, &(Node){.json = root, .file = config->path, .error = error});
out:
    cJSON_Delete(root);
    free(text.data);
    return status;
}

Status config_parse(Config *config, const char *bytes, size_t size, const char *path,
                    Error *error) {
    *config = config_default(path);
    return parse(config, bytes, size, (SourceFlags){0}, error);
}

static Status load_standard_input(Config *config, Bytes *bytes, SourceFlags flags, Error *error) {
    TRY(stream_read(stdin, config->path, CONFIG_MAX_BYTES, bytes, error));
    TRY(parse(config, bytes->data, bytes->count, flags, error));
    for (size_t i = 0; i < config->dataset.files.count; i++) {
        if (strcmp(config->dataset.files.data[i], "-") == 0) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: files: it holds the config, so it cannot be one of the files too",
                        config->path);
        }
    }
    return STATUS_OK;
}

Status config_load_with(Config *config, const char *path, SourceFlags flags, Error *error) {
    Status status = STATUS_OK;
    Bytes bytes = {0};
    *config = config_default(path);
    if (path == NULL) {
        config->path = config_path_of_flags;
        status = parse(config, "{}", strlen("{}"), flags, error);
    } else if (strcmp(path, "-") == 0) {
        config->path = config_path_of_stdin;
        status = load_standard_input(config, &bytes, flags, error);
    } else {
        TRY_OUT(file_read(path, CONFIG_MAX_BYTES, &bytes, error));
        status = parse(config, bytes.data, bytes.count, flags, error);
    }
out:
    free(bytes.data);
    return status;
}

Status config_load(Config *config, const char *path, Error *error) {
    return config_load_with(config, path, (SourceFlags){0}, error);
}

Status config_require_sources(const Config *config, Error *error) {
    if (config->dataset.files.count > 0) {
        return FAIL(error, STATUS_BAD_INPUT, "%s:1: names files, but this command needs a 'source'",
                    config->path);
    }
    return config->sources.count > 0
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%s:1: the key 'source' is missing", config->path);
}

Status config_check_predicted(const Config *config, Error *error) {
    bool asks = false;
    for (size_t s = 0; s < config->sweep_count; s++) {
        ARRAY_FOR_EACH(choice, &config->sweeps[s].choices[0]) {
            asks |= choice->rule == RULE_PREDICTED;
        }
    }
    ARRAY_FOR_EACH(source, &config->sources) {
        if (config->plot == PLOT_MAP && !source_is_papers(source)) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: plot: the map is of the paper's source, and cannot show %s",
                        config->path, source_describe(source).text);
        }
        if (config->plot != PLOT_AUTO && !prediction_exists(source)) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: plot: shows the prediction, which there is not for %s", config->path,
                        source_describe(source).text);
        }
        if (asks && !prediction_exists(source)) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: schemes: there is no \"predicted\" M for %s, since the prediction is "
                        "for exact copies drawn independently; use \"best\"",
                        config->path, source_describe(source).text);
        }
    }
    return STATUS_OK;
}

static void write_trials(const TrialRule *rule, cJSON *root) {
    if (rule->automatic) {
        json_add_text(root, "trials", TRIALS_AUTO_NAME);
        return;
    }
    if (rule->precision == 0) {
        json_add_count(root, "trials", rule->least);
        return;
    }
    cJSON *object = cJSON_AddObjectToObject(root, "trials");
    json_add_count(object, "min", rule->least);
    json_add_count(object, "max", rule->most);
    json_add_number(object, "precision", rule->precision);
}

static void write_predictions(char *const *predictions, cJSON *root) {
    cJSON *object = NULL;
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        if (predictions[i] != NULL) {
            object = object != NULL ? object : cJSON_AddObjectToObject(root, "predictions");
            json_add_text(object, schemes[i].name, predictions[i]);
        }
    }
}

cJSON *config_to_json(const Config *config) {
    cJSON *root = cJSON_CreateObject();
    if (config->title != NULL) {
        json_add_text(root, "title", config->title);
    }
    if (config->description != NULL) {
        json_add_text(root, "description", config->description);
    }
    cJSON *sources = config->sources.count > 0 ? cJSON_AddArrayToObject(root, "source") : NULL;
    for (size_t i = 0; i < config->sources.count; i++) {
        json_add(sources, NULL, source_to_json(&config->sources.data[i]));
    }
    bool has_files = config->dataset.files.count > 0;
    if (has_files) {
        dataset_write(&config->dataset, root);
    }
    cJSON *sweeps = cJSON_AddObjectToObject(root, "schemes");
    for (size_t i = 0; i < config->sweep_count; i++) {
        sweep_write(&config->sweeps[i], !has_files, sweeps);
    }
    if (has_files) {
        return root;
    }
    write_trials(&config->trials, root);
    json_add_exact(root, "seed", config->seed);
    write_predictions(config->predictions, root);
    if (config->plot != PLOT_AUTO) {
        json_add_text(root, "plot", plot_choice_names[config->plot]);
    }
    return root;
}

void config_free(Config *config) {
    free(config->title);
    free(config->description);
    sources_free(&config->sources);
    dataset_free(&config->dataset);
    for (size_t i = 0; i < config->sweep_count; i++) {
        sweep_free(&config->sweeps[i]);
    }
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        free(config->predictions[i]);
    }
    *config = (Config){0};
}
