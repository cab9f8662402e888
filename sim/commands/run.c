#include "sim/cli/request.h"

static const Option option_dry_run = {
    "--dry-run", NULL, "List the points with estimated memory and time, and stop.", false};

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Request request = {.dry = arguments_has(arguments, &option_dry_run)};
    TRY_OUT(options_config(arguments, arguments->operands.data[0], &request.config, error));
    status = request_run(&request, arguments, error);
out:
    config_free(&request.config);
    return status;
}

const Command command_run = {
    .name = "run",
    .operands = "CONFIG",
    .summary = "Run a config: measure the rates, check the bounds, write results and plots. The "
               "word run may be left out.",
    .example = "simulate configs/running_example.json\n"
               "simulate configs/tiny.json --scheme multi -M 1:6 --trials 100 --out results/mine",
    .options = (const Option *const[]){&option_out, &option_seed, &option_trials, OPTIONS_OF_SWEEPS,
                                       &option_threads, &option_engine, &option_simd,
                                       &option_format, &option_no_plots, &option_fresh,
                                       &option_dry_run, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
