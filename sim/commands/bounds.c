#include "sim/cli/request.h"

static Status run(const Arguments *arguments, Error *error) {
    return request_run_config((Request){.formulas_only = true, .bounds_only = true}, arguments,
                              error);
}

const Command command_bounds = {
    .name = "bounds",
    .operands = "[CONFIG]",
    .summary = "Evaluate the entropy bracket and the theorems for a config, drawing no trials.",
    .example = "simulate bounds configs/running_example.json -M 6:20",
    .options =
        (const Option *const[]){OPTIONS_OF_SOURCE, &option_out, OPTIONS_OF_SWEEPS, &option_format,
                                &option_no_plots, &option_json, &option_quiet, NULL},
    .most_operands = 1,
    .run = run,
};
