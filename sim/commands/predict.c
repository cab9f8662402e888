#include "sim/cli/request.h"

static Status run(const Arguments *arguments, Error *error) {
    return request_run_config((Request){.formulas_only = true}, arguments, error);
}

const Command command_predict = {
    .name = "predict",
    .operands = "[CONFIG]",
    .summary = "Predict the rates for a config, beside its bounds, drawing no trials.",
    .example = "simulate predict configs/running_example.json -M 1:20",
    .options =
        (const Option *const[]){OPTIONS_OF_SOURCE, &option_out, OPTIONS_OF_SWEEPS, &option_format,
                                &option_no_plots, &option_json, &option_quiet, NULL},
    .most_operands = 1,
    .run = run,
};
