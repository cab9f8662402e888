#include "sim/cli/request.h"

static const Option option_config = {"--config", "CONFIG",
                                     "Take the files and settings from this config.", false};
static const Option option_dry_run = {
    "--dry-run", NULL, "List the settings with the memory that each may need, and stop.", false};
static const Option option_per_file = {
    "--per-file", NULL, "End a chunk at the end of each file, as a backup tool does.", false};
static const Option option_exclude = {
    "--exclude", "GLOB", "Leave out the files and folders that match, as in '*.o' or .git.", true};
static const Option option_skip_unreadable = {
    "--skip-unreadable", NULL, "Go on without the files that cannot be read, and list them.",
    false};

static Status read_config(const Arguments *arguments, Config *config, Error *error) {
    const char *path = arguments_value(arguments, &option_config);
    *config = config_default(NULL);
    if (path == NULL) {
        TRY(options_input(arguments, &path, error));
        TRY(file_names_add(&config->dataset.files, path));
        for (size_t i = 1; i < arguments->operands.count; i++) {
            TRY(file_names_add(&config->dataset.files, arguments->operands.data[i]));
        }
        return STATUS_OK;
    }
    if (arguments->operands.count > 0) {
        return FAIL(error, STATUS_BAD_INPUT, "tune: give paths or --config, not both");
    }
    TRY(config_load(config, path, error));
    return config->dataset.files.count > 0
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%s:1: the key 'files' is missing", path);
}

/* These add to what a config says. */
static Status read_file_options(const Arguments *arguments, Dataset *dataset, Error *error) {
    dataset->per_file |= arguments_has(arguments, &option_per_file);
    dataset->skip_unreadable |= arguments_has(arguments, &option_skip_unreadable);
    ARRAY_FOR_EACH(given, &arguments->given) {
        if (given->option == &option_exclude) {
            TRY(file_names_add(&dataset->excludes, given->value));
        }
    }
    return options_cutting(arguments, &dataset->cutting, error);
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Request request = {.dry = arguments_has(arguments, &option_dry_run)};
    TRY_OUT(read_config(arguments, &request.config, error));
    TRY_OUT(options_override(arguments, &request.config, error));
    TRY_OUT(read_file_options(arguments, &request.config.dataset, error));
    status = request_run(&request, arguments, error);
out:
    config_free(&request.config);
    return status;
}

const Command command_tune = {
    .name = "tune",
    .operands = "[PATH]...",
    .summary = "Find the best D and M for your own files, folders or standard input, read as one "
               "sequence.",
    .example = "simulate tune backups/ --per-file --exclude .cache --out results/backups\n"
               "tar -c src | simulate tune --scheme variable,multi -M 4:12",
    .options =
        (const Option *const[]){&option_out, &option_config, &option_per_file, &option_exclude,
                                &option_skip_unreadable, OPTIONS_OF_SWEEPS, &option_anchor,
                                &option_max_chunk, &option_threads, &option_simd, &option_format,
                                &option_no_plots, &option_fresh, &option_dry_run,
                                &option_overcommit, &option_json, &option_quiet, NULL},
    .most_operands = SIZE_MAX,
    .run = run,
};
