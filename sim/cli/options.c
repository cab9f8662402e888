#include "sim/cli/options.h"

#include "sim/base/process/machine.h"
#include "sim/plot/gallery.h"

#include <ctype.h>
#include <omp.h>
#include <string.h>
#include <unistd.h>

const Option option_out = {"--out", "DIR", "Write here (default: a folder under results/).", false};
const Option option_quiet = {"--quiet", NULL, "Print only warnings and errors.", false};
const Option option_threads = {"--threads", "N", "Use N threads (default: every core).", false};
const Option option_simd = {"--simd", "auto|off",
                            "With off, generate and scan with the portable kernels.", false};
const Option option_no_plots = {"--no-plots", NULL, "Draw no plots.", false};
const Option option_format = {"--format", "svg|pdf|png",
                              "Draw plots in these formats as well as SVG, as in pdf,png.", true};
const Option option_json = {"--json", NULL, "Print the results as JSON, in place of the table.",
                            false};
const Option option_A = {"-A", "LIST",
                         "The symbols in the alphabet, as in 1000, 10,1e3 or 10:1e4:x10. With a "
                         "config, -A, -B and -L override it.",
                         true};
const Option option_B = {"-B", "LIST", "The blocks in the sequence.", true};
/* Given twice, a plain length would be taken for a further value of the last key of a law. */
const Option option_L = {"-L", "LIST",
                         "The length of a symbol in bits: constant as in 1e4 or 8KiB, uniform as "
                         "in 5e3..15e3, or a law as in geometric:min=1KiB,max=1MiB,mean=8KiB.",
                         false};
const Option option_seed = {"--seed", "N", "Override the config's seed.", false};
const Option option_trials = {
    "--trials", "N", "Override the number of trials; auto runs 10, or more where that is too few.",
    false};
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

Status options_override(const Arguments *arguments, Config *config, Error *error) {
    TRY(arguments_count(arguments, &option_seed, 0, UINT64_MAX, &config->seed, error));
    const char *typed = arguments_value(arguments, &option_trials);
    if (typed != NULL && name_matches(typed, TRIALS_AUTO_NAME)) {
        config->trials = TRIALS_AUTO;
    } else if (typed != NULL) {
        uint64_t trials = 0;
        TRY(arguments_count(arguments, &option_trials, 1, CONFIG_MAX_TRIALS, &trials, error));
        config->trials = (TrialRule){.least = trials, .most = trials};
    }
    return options_sweeps(arguments, config, error);
}

static SourceFlags source_flags(const Arguments *arguments) {
    return (SourceFlags){arguments_value(arguments, &option_A),
                         arguments_value(arguments, &option_B),
                         arguments_value(arguments, &option_L)};
}

bool options_have_config(const Arguments *arguments) {
    return arguments->operands.count > 0 || source_flags_given(source_flags(arguments));
}

Status options_config(const Arguments *arguments, Config *config, Error *error) {
    *config = config_default(NULL);
    if (!options_have_config(arguments)) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: needs CONFIG, or -A, -B and -L; see --help",
                    arguments->command->name);
    }
    TRY(config_load_with(config, arguments->operands.count > 0 ? arguments->operands.data[0] : NULL,
                         source_flags(arguments), error));
    return options_override(arguments, config, error);
}

/* "A1000_B1e4_L5e3..15e3" */
static Text name_of_flags(SourceFlags flags) {
    Text name = text_format("A%.40s_B%.40s_L%.120s", flags.A, flags.B, flags.L);
    for (char *at = name.text; *at != '\0'; at++) {
        *at = (char)(isalnum((unsigned char)*at) || strchr("._,", *at) != NULL ? *at : '-');
    }
    return name;
}

Status options_folder(const Arguments *arguments, const char *input, const char *suffix,
                      Path *folder, Error *error) {
    if (arguments_has(arguments, &option_out)) {
        return path_join(folder, "", arguments_value(arguments, &option_out), "", error);
    }
    if (input == config_path_of_flags) {
        return path_join(folder, "results", name_of_flags(source_flags(arguments)).text, suffix,
                         error);
    }
    Text name = text_format("%s", input == config_path_of_stdin ? "stdin" : basename(input));
    char *dot = strrchr(name.text, '.');
    if (dot != NULL && dot > name.text + strspn(name.text, ".")) {
        *dot = '\0';
    }
    return path_join(folder, "results", name.text, suffix, error);
}

bool options_write_files(const Arguments *arguments) {
    const char *output = arguments_value(arguments, &option_output);
    const Option *const *option = arguments->command->options;
    while (*option != NULL && *option != &option_out) {
        option++;
    }
    return *option != NULL || (output != NULL && strcmp(output, "-") != 0);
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
    machine_expect_threads(*threads);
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
    return gnuplot_check(*formats, error);
}
