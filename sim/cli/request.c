#include "sim/cli/request.h"

#include <string.h>

const Option option_engine = {"--engine", "auto|blocks|stream",
                              "How trials are computed; the results are the same.", false};
const Option option_fresh = {"--fresh", NULL, "Discard the checkpoint and start over.", false};
const Option option_overcommit = {
    "--overcommit", NULL, "Try a setting even if it fits in memory only when chunks repeat.",
    false};

static Status refuse_source_options(const Arguments *arguments, const Config *config,
                                    Error *error) {
    const Option *const unused[] = {&option_seed, &option_trials, &option_engine};
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        if (arguments_has(arguments, unused[i])) {
            return FAIL(error, STATUS_BAD_INPUT, "%s: needs a random source, but %s names files",
                        unused[i]->flag, config->path);
        }
    }
    return STATUS_OK;
}

static Status read_method(const Arguments *arguments, Method *method, Error *error) {
    size_t engine = 0;
    TRY(arguments_choice(arguments, &option_engine, &engine, error));
    method->engine = engine_choices[engine];
    if (arguments_has(arguments, &option_threads)) {
        TRY(options_threads(arguments, &method->threads, error));
    }
    return options_simd(arguments, &method->simd, error);
}

/* Without --out, the results are named after the config, or else after the first input. */
static Status choose_folder(const Arguments *arguments, Request *request, Error *error) {
    const Config *config = &request->config;
    if (config->path != NULL) {
        const char *suffix = request->bounds_only ? "_bounds" : "_predicted";
        return options_folder(arguments, config->path, request->formulas_only ? suffix : "",
                              &request->folder, error);
    }
    const char *first = config->dataset.files.data[0];
    Path real;
    const char *name = strcmp(first, "-") == 0              ? "stdin"
                       : realpath(first, real.text) != NULL ? real.text
                                                            : first;
    return options_folder(arguments, name, "_tune", &request->folder, error);
}

Status request_run(Request *request, const Arguments *arguments, Error *error) {
    if (request->config.dataset.files.count > 0 && !request->formulas_only) {
        TRY(refuse_source_options(arguments, &request->config, error));
    } else {
        TRY(config_require_sources(&request->config, error));
    }
    request->command = arguments->line;
    request->fresh = arguments_has(arguments, &option_fresh);
    request->overcommit = arguments_has(arguments, &option_overcommit);
    request->json = arguments_has(arguments, &option_json);
    if (request->json && request->dry) {
        return FAIL(error, STATUS_BAD_INPUT, "--json: a dry run has no results to print");
    }
    request->quiet = arguments_has(arguments, &option_quiet);
    TRY(read_method(arguments, &request->method, error));
    TRY(options_formats(arguments, &request->formats, error));
    TRY(choose_folder(arguments, request, error));
    return pipeline_run(request, error);
}

Status request_run_config(Request request, const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    TRY_OUT(options_config(arguments, &request.config, error));
    status = request_run(&request, arguments, error);
out:
    config_free(&request.config);
    return status;
}
