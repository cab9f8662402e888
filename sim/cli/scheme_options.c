#include "sim/cli/scheme_options.h"

#include "sim/cli/pairs.h"

#include <string.h>

#define SCHEME_NAMES "fixed|variable|multi"

const Option option_schemes = {"--scheme", SCHEME_NAMES,
                               "Use only these schemes, as in variable,multi.", true};
const Option option_anchors = {
    "-M", "LIST",
    "Override the anchor lengths, as in 10, 6:16, 6:16:2 or, for a source, 8,theorem,best.", true};
const Option option_lengths = {
    "-D", "LIST", "Override the chunk lengths in bits, as in 4096, 1000:2000:100 or 64:65536:x2.",
    true};
const Option option_chunkers = {"--chunker", "NAME[:KEY=LIST,...]",
                                "Use these chunkers, each with each coder, in place of the schemes "
                                "that --scheme does not keep, as in gear:M=6:12,max_chunk=65536. "
                                "The name all stands for every chunker, and any of them takes avg, "
                                "a mean length to aim at: all:avg=1KiB,8KiB.",
                                true};
const Option option_coders = {"--coder", "NAME[:KEY=LIST,...]",
                              "With --chunker, the coders (default: single).", true};
const Option option_chunker = {"--chunker", "NAME[:KEY=N,...]",
                               "In place of --scheme, a chunker, as in fastcdc:min=2KiB,avg=8KiB.",
                               false};
const Option option_coder = {"--coder", "NAME[:KEY=N,...]",
                             "With --chunker, the coder (default: single).", false};
const Option option_scheme = {"--scheme", SCHEME_NAMES, "The scheme.", false};
const Option option_M = {"-M", "N", "The anchor length, for variable and multi.", false};
const Option option_D = {"-D", "N", "The chunk length in bits, for fixed: 65536 is 8 KiB.", false};
const Option option_anchor = {
    "--anchor", "gear|zeros",
    "Cut at M zero bits of a rolling hash over bytes, about every 2^M bytes (the default for "
    "files), or at the paper's M zero bits of the data (the default for --text).",
    false};
const Option option_max_chunk = {
    "--max-chunk", "BITS", "With gear, the longest chunk in bits (default: 2^(M+3) bytes).", false};

static bool list_has(const char *list, const char *name) {
    Text copy = text_format("%s", list);
    for (char *rest = copy.text; rest != NULL;) {
        if (name_matches(strsep(&rest, ","), name)) {
            return true;
        }
    }
    return false;
}

/* Keeps the schemes in a list. One of the paper's that the config lacks gets its default. */
static Status select_schemes(Config *config, const char *list, Error *error) {
    const char *names[SCHEME_COUNT + CONFIG_MAX_SCHEMES];
    size_t count = 0;
    for (; count < SCHEME_COUNT; count++) {
        names[count] = schemes[count].name;
    }
    for (size_t i = 0; i < config->sweep_count; i++) {
        names[count] = config->sweeps[i].name;
        count += !sweep_has_paper_name(&config->sweeps[i]);
    }
    Text copy = text_format("%s", list);
    for (char *rest = copy.text; rest != NULL;) {
        TRY(option_find(&option_schemes, strsep(&rest, ","), names, count, &(size_t){0}, error));
    }
    bool kept[SCHEME_COUNT] = {false};
    for (size_t i = config->sweep_count; i-- > 0;) {
        const Sweep *sweep = &config->sweeps[i];
        if (!list_has(list, sweep->name)) {
            config_remove_sweep(config, i);
        } else if (sweep_has_paper_name(sweep)) {
            kept[sweep->scheme->id] = true;
        }
    }
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        Sweep sweep = sweep_of_scheme(&schemes[id]);
        Text cause;
        if (!kept[id] && list_has(list, sweep.name) && !config_add_sweep(config, &sweep, &cause)) {
            return FAIL(error, STATUS_BAD_INPUT, "%s: %s", option_schemes.flag, cause.text);
        }
    }
    return STATUS_OK;
}

/* -M or -D, for every sweep with a parameter of that name. */
static Status override_parameter(const Arguments *arguments, const Option *option, Config *config,
                                 Error *error) {
    const char *list = arguments_value(arguments, option);
    bool used = list == NULL;
    for (size_t i = 0; list != NULL && i < config->sweep_count; i++) {
        Sweep *sweep = &config->sweeps[i];
        Setting pair = setting_start(sweep->chunker, sweep->coder);
        size_t index = setting_index(&pair, option->flag + 1);
        Text cause;
        if (index < setting_count(&pair)) {
            TRY(sweep_parse(sweep, index, list, option->flag, error));
            if (!config_allows_sweep(config, sweep, &cause)) {
                return FAIL(error, STATUS_BAD_INPUT, "%s: %s", option->flag, cause.text);
            }
            used = true;
        }
    }
    return used ? STATUS_OK
                : FAIL(error, STATUS_BAD_INPUT, "%s: none of the schemes in use takes it",
                       option->flag);
}

/* The options that give a config its sweeps, in their forms for many settings or for one. */
typedef struct {
    const Option *scheme, *chunker, *coder, *M, *D;
} SweepOptions;

static Status refuse_beside_chunker(const Arguments *arguments, const Option *option,
                                    Error *error) {
    return arguments_has(arguments, option)
               ? FAIL(error, STATUS_BAD_INPUT, "%s: does not go with --chunker", option->flag)
               : STATUS_OK;
}

static Status apply_options(const Arguments *arguments, SweepOptions options, Config *config,
                            Error *error) {
    const char *names = arguments_value(arguments, options.scheme);
    const char *chunker = arguments_value(arguments, options.chunker);
    const char *coder = arguments_value(arguments, options.coder);
    Text cause;
    if (coder != NULL && chunker == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: goes only with --chunker", options.coder->flag);
    }
    if (names != NULL) {
        TRY(select_schemes(config, names, error));
    } else if (chunker != NULL) { /* none of the paper's schemes is left for these to apply to */
        TRY(refuse_beside_chunker(arguments, &option_anchor, error));
        TRY(refuse_beside_chunker(arguments, &option_max_chunk, error));
        while (config->sweep_count > 0) {
            config_remove_sweep(config, config->sweep_count - 1);
        }
    }
    if (chunker != NULL) {
        TRY(pairs_add(config, chunker, coder != NULL ? coder : coder_single.name, error));
    }
    TRY(override_parameter(arguments, options.M, config, error));
    TRY(override_parameter(arguments, options.D, config, error));
    for (size_t i = 0; chunker != NULL && i < config->sweep_count; i++) {
        if (!config_allows_sweep(config, &config->sweeps[i], &cause)) {
            return FAIL(error, STATUS_BAD_INPUT, "%s: %s: %s", options.chunker->flag,
                        config->sweeps[i].name, cause.text);
        }
    }
    return STATUS_OK;
}

Status options_sweeps(const Arguments *arguments, Config *config, Error *error) {
    SweepOptions options = {&option_schemes, &option_chunkers, &option_coders, &option_anchors,
                            &option_lengths};
    return apply_options(arguments, options, config, error);
}

Status options_cutting(const Arguments *arguments, Cutting *cutting, Error *error) {
    const char *typed = arguments_value(arguments, &option_max_chunk);
    size_t anchor = cutting->anchor;
    Text cause;
    TRY(arguments_choice(arguments, &option_anchor, &anchor, error));
    if (anchor != cutting->anchor) {
        *cutting = (Cutting){(Anchor)anchor, 0};
    }
    return typed == NULL || cutting_parse_max_chunk(cutting, typed, &cause)
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%s: %s", option_max_chunk.flag, cause.text);
}

static Status read_pair(const Arguments *arguments, Setting *setting, Error *error) {
    SweepOptions options = {NULL, &option_chunker, &option_coder, &option_M, &option_D};
    if (arguments_has(arguments, &option_chunker)) {
        TRY(refuse_beside_chunker(arguments, &option_scheme, error));
    }
    Status status = STATUS_OK;
    Config config = config_default(NULL);
    const Sweep *sweep = config.sweeps;
    TRY_OUT(apply_options(arguments, options, &config, error));
    Choice choice = sweep_choice(sweep, 0);
    if (config.sweep_count > 1 || sweep_size(sweep) > 1) {
        status = FAIL(error, STATUS_BAD_INPUT,
                      "%s: takes one chunker, one coder and one value for each parameter",
                      arguments->command->name);
    } else if (!config_setting(&config, sweep, 0, choice.value, setting, NULL)) {
        status = FAIL(error, STATUS_BAD_INPUT, "--chunker: %s: needs a number for %s", sweep->name,
                      sweep->chunker->parameters.data[0].name);
    }
out:
    config_free(&config);
    return status;
}

Status options_setting(const Arguments *arguments, Anchor anchor, Setting *setting, Error *error) {
    Cutting cutting = {anchor, 0};
    size_t id = SCHEME_COUNT;
    uint64_t value = 0;
    if (arguments_has(arguments, &option_chunker) || arguments_has(arguments, &option_coder)) {
        return read_pair(arguments, setting, error);
    }
    TRY(arguments_choice(arguments, &option_scheme, &id, error));
    if (id >= SCHEME_COUNT) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: needs --scheme (%s) or --chunker",
                    arguments->command->name, option_scheme.value);
    }
    const Scheme *scheme = &schemes[id];
    const Option *needed = id == SCHEME_FIXED ? &option_D : &option_M;
    const Option *other = id == SCHEME_FIXED ? &option_M : &option_D;
    if (arguments_has(arguments, other)) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: the scheme %s takes %s instead", other->flag,
                    scheme->name, needed->flag);
    }
    TRY(arguments_parameter(arguments, needed, scheme_main(scheme), &value, error));
    if (value == 0) {
        return FAIL(error, STATUS_BAD_INPUT, "--scheme %s: needs %s N", scheme->name, needed->flag);
    }
    TRY(options_cutting(arguments, &cutting, error));
    if (id == SCHEME_FIXED && cutting.max_chunk != 0) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: the scheme %s has chunks of -D bits",
                    option_max_chunk.flag, scheme->name);
    }
    *setting = cutting_setting(cutting, scheme->id, value);
    return STATUS_OK;
}

Status options_coded_setting(const Arguments *arguments, Anchor anchor, Setting *setting,
                             Error *error) {
    TRY(options_setting(arguments, anchor, setting, error));
    return setting->coder->read != NULL ? STATUS_OK
                                        : FAIL(error, STATUS_BAD_INPUT,
                                               "--coder: %s only counts bits, so there is no code "
                                               "to %s; run and tune can use it",
                                               setting->coder->name, arguments->command->name);
}
