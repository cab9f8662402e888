#include "sim/cli/options.h"
#include "sim/verify/report/report.h"

#include <unistd.h>

static const Option option_quick = {"--quick", NULL,
                                    "A smaller audit: fewer cases and fewer trials.", false};

static Status read_arguments(const Arguments *arguments, Config *config, Sampler *sampler,
                             Path *folder, Error *error) {
    if (!options_have_config(arguments)) {
        TRY(options_override(arguments, config, error));
        TRY(options_folder(arguments, "verify", "", folder, error));
        if (arguments_has(arguments, &option_trials)) {
            return FAIL(error, STATUS_BAD_INPUT, "--trials: verify takes it only with a config");
        }
    } else {
        TRY(options_config(arguments, config, error));
        TRY(config_require_sources(config, error));
        TRY(options_folder(arguments, config->path, "_verify", folder, error));
    }
    sampler->seed = config->seed;
    sampler->trials = arguments_has(arguments, &option_trials) && !config->trials.automatic
                          ? config->trials.least
                          : 0;
    sampler->quick = arguments_has(arguments, &option_quick);
    sampler->quiet = arguments_has(arguments, &option_quiet);
    return options_threads(arguments, &sampler->threads, error);
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Config config = config_default("verify");
    const Config *given = options_have_config(arguments) ? &config : NULL;
    Audit audit = {0};
    Path folder;
    int lock = -1;
    TRY_OUT(read_arguments(arguments, &config, &audit.sampler, &folder, error));
    TRY_OUT(folder_lock(folder.text, &lock, error));
    audit.progress = progress_start("verify", audit.sampler.quiet);
    status = given != NULL ? audit_config(&audit, given, error) : audit_paper(&audit, error);
    progress_finish(&audit.progress);
    TRY_OUT(status);
    audit_judge(&audit);
    status = report_publish(&audit, given, folder.text, arguments->line, error);
    if (status != STATUS_OK && status != STATUS_VIOLATED) {
        goto out;
    }
    if (arguments_has(arguments, &option_json)) {
        Status printed = file_print(folder.text, "verify.json", stdout, error);
        status = printed != STATUS_OK ? printed : status;
    } else if (!audit.sampler.quiet) {
        report_print(&audit, stdout);
    }
    if (!audit.sampler.quiet) {
        notice("the audit is in %s/verify.html", folder.text);
    }
out:
    if (lock >= 0) {
        close(lock);
    }
    audit_free(&audit);
    config_free(&config);
    return status;
}

const Command command_verify = {
    .name = "verify",
    .operands = "[CONFIG]",
    .summary = "Measure each step of the paper's proofs, on built-in sources or on a config's.",
    .example = "simulate verify --quick\n"
               "simulate verify configs/tiny.json --out results/audit",
    .options =
        (const Option *const[]){OPTIONS_OF_SOURCE, &option_out, &option_seed, &option_trials,
                                &option_threads, &option_quick, &option_json, &option_quiet, NULL},
    .least_operands = 0,
    .most_operands = 1,
    .run = run,
};
