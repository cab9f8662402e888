#include "sim/cli/options.h"

#include "sim/plot/gallery.h"

#include <omp.h>
#include <string.h>
#include <unistd.h>

#define SCHEME_NAMES "fixed|variable|multi"

const Option option_out = {"--out", "DIR", "Write here (default: a folder under results/).", false};
const Option option_quiet = {"--quiet", NULL, "Print only warnings and errors.", false};
const Option option_threads = {"--threads", "N", "Use N threads (default: every core).", false};
const Option option_simd = {"--simd", "auto|off",
                            "With off, generate and scan with the portable kernels.", false};
const Option option_no_plots = {"--no-plots", NULL, "Draw no plots.", false};
const Option option_format = {"--format", "svg|pdf|png",
                              "Draw plots in these formats as well as SVG, as in pdf,png.", true};
const Option option_seed = {"--seed", "N", "Override the config's seed.", false};
const Option option_trials = {"--trials", "N", "Override the number of trials.", false};
const Option option_schemes = {"--scheme", SCHEME_NAMES,
                               "Use only these schemes, as in variable,multi.", true};
const Option option_anchors = {
    "-M", "LIST",
    "Override the anchor lengths, as in 10, 6:16, 6:16:2 or, for a source, 8,theorem,best.", true};
const Option option_lengths = {
    "-D", "LIST", "Override the chunk lengths in bits, as in 4096, 1000:2000:100 or 64:65536:x2.",
    true};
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
const Option option_output = {"-o", "FILE", "Write here (default: standard output).", false};
const Option option_force = {"--force", NULL, "Overwrite the output if it exists.", false};

/* Sets a bit in `*chosen` for each choice in the option's list, if it was given. */
static Status choices_of(const Arguments *arguments, const Option *option, unsigned *chosen,
                         Error *error) {
    const char *typed = arguments_value(arguments, option);
    Text list = text_format("%s", typed != NULL ? typed : "");
    for (char *rest = list.text; typed != NULL && rest != NULL;) {
        size_t index = 0;
        TRY(option_choice(option, strsep(&rest, ","), &index, error));
        *chosen |= 1U << index;
    }
    return STATUS_OK;
}

static Status override_parameters(const Arguments *arguments, const Option *option, Config *config,
                                  Error *error) {
    const char *list = arguments_value(arguments, option);
    bool used = list == NULL;
    for (size_t i = 0; list != NULL && i < config->sweep_count; i++) {
        if (strcmp(config->sweeps[i].chunker->parameters.data[0].name, option->flag + 1) == 0) {
            TRY(sweep_parse(&config->sweeps[i], 0, list, option->flag, error));
            Text cause;
            if (!config_allows_sweep(config, &config->sweeps[i], &cause)) {
                return FAIL(error, STATUS_BAD_INPUT, "%s: %s", option->flag, cause.text);
            }
            used = true;
        }
    }
    return used ? STATUS_OK
                : FAIL(error, STATUS_BAD_INPUT, "%s: none of the schemes in use takes it",
                       option->flag);
}

Status options_override(const Arguments *arguments, Config *config, Error *error) {
    TRY(arguments_count(arguments, &option_seed, 0, UINT64_MAX, &config->seed, error));
    if (arguments_has(arguments, &option_trials)) {
        uint64_t trials = 0;
        TRY(arguments_count(arguments, &option_trials, 1, CONFIG_MAX_TRIALS, &trials, error));
        config->trials = (TrialRule){trials, trials, 0};
    }
    if (arguments_has(arguments, &option_schemes)) {
        unsigned chosen = 0;
        TRY(choices_of(arguments, &option_schemes, &chosen, error));
        for (size_t i = config->sweep_count; i-- > 0;) {
            const Scheme *scheme = scheme_find(config->sweeps[i].name);
            if (scheme == NULL || (chosen >> scheme->id & 1) == 0) {
                config_remove_sweep(config, i);
            }
        }
        for (size_t id = 0; id < SCHEME_COUNT; id++) {
            Sweep sweep = sweep_of_scheme(&schemes[id]);
            if (chosen >> id & 1) {
                (void)config_add_sweep(config, &sweep, &(Text){""}); /* unless it is there */
            }
        }
    }
    TRY(override_parameters(arguments, &option_anchors, config, error));
    return override_parameters(arguments, &option_lengths, config, error);
}

Status options_config(const Arguments *arguments, const char *path, Config *config, Error *error) {
    TRY(config_load(config, path, error));
    return options_override(arguments, config, error);
}

Status options_folder(const Arguments *arguments, const char *input, const char *suffix,
                      Path *folder, Error *error) {
    if (arguments_has(arguments, &option_out)) {
        return path_join(folder, "", arguments_value(arguments, &option_out), "", error);
    }
    Text name = text_format("%s", basename(input));
    char *dot = strrchr(name.text, '.');
    if (dot != NULL && dot > name.text + strspn(name.text, ".")) {
        *dot = '\0';
    }
    return path_join(folder, "results", name.text, suffix, error);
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

Status options_setting_on(const Arguments *arguments, Anchor anchor, Setting *setting,
                          Error *error) {
    Cutting cutting = {anchor, 0};
    size_t id = SCHEME_COUNT;
    uint64_t parameter = 0;
    TRY(arguments_choice(arguments, &option_scheme, &id, error));
    if (id >= SCHEME_COUNT) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: needs --scheme (%s)", arguments->command->name,
                    option_scheme.value);
    }
    const Option *needed = id != SCHEME_FIXED ? &option_M : &option_D;
    const Option *other = id != SCHEME_FIXED ? &option_D : &option_M;
    if (arguments_has(arguments, other)) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: the scheme %s takes %s instead", other->flag,
                    schemes[id].name, needed->flag);
    }
    TRY(arguments_count(arguments, needed, 1, scheme_main(&schemes[id])->most, &parameter, error));
    if (parameter == 0) {
        return FAIL(error, STATUS_BAD_INPUT, "--scheme %s: needs %s N", schemes[id].name,
                    needed->flag);
    }
    TRY(options_cutting(arguments, &cutting, error));
    if (id == SCHEME_FIXED && cutting.max_chunk != 0) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: the scheme %s has chunks of -D bits",
                    option_max_chunk.flag, schemes[id].name);
    }
    *setting = cutting_setting(cutting, schemes[id].id, parameter);
    return STATUS_OK;
}

Status options_setting(const Arguments *arguments, Setting *setting, Error *error) {
    return options_setting_on(arguments, ANCHOR_ZEROS, setting, error);
}

Status options_input(const Arguments *arguments, const char **path, Error *error) {
    *path = arguments->operands.count > 0 ? arguments->operands.data[0] : "-";
    return arguments->operands.count > 0 || !isatty(STDIN_FILENO)
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT,
                      "%s: needs a file, or data on standard input; see --help",
                      arguments->command->name);
}

Status options_target(const Arguments *arguments, const char *input, Target *target, Error *error) {
    const char *path = arguments_value(arguments, &option_output);
    if (path == NULL && isatty(STDOUT_FILENO)) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: needs -o FILE, or -o - to write to the terminal",
                    arguments->command->name);
    }
    return target_choose(target, path != NULL ? path : "-", input,
                         arguments_has(arguments, &option_force), error);
}

Status options_threads(const Arguments *arguments, unsigned *threads, Error *error) {
    uint64_t count = min_u64((uint64_t)omp_get_max_threads(), OPTIONS_MAX_THREADS);
    TRY(arguments_count(arguments, &option_threads, 1, OPTIONS_MAX_THREADS, &count, error));
    *threads = (unsigned)count;
    return STATUS_OK;
}

Status options_simd(const Arguments *arguments, Simd *simd, Error *error) {
    size_t off = 0;
    TRY(arguments_choice(arguments, &option_simd, &off, error));
    *simd = off ? SIMD_PORTABLE : simd_best();
    return STATUS_OK;
}

Status options_formats(const Arguments *arguments, unsigned *formats, Error *error) {
    *formats = 1U << FIGURE_SVG;
    TRY(choices_of(arguments, &option_format, formats, error));
    *formats = arguments_has(arguments, &option_no_plots) ? 0 : *formats;
    return STATUS_OK;
}
