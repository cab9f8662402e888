#include "sim/cli/request.h"

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Request request = {.formulas_only = true};
    TRY_OUT(options_config(arguments, arguments->operands.data[0], &request.config, error));
    status = request_run(&request, arguments, error);
out:
    config_free(&request.config);
    return status;
}

const Command command_predict = {
    .name = "predict",
    .operands = "CONFIG",
    .summary = "Predict the rates for a config, beside its bounds, drawing no trials.",
    .example = "simulate predict configs/running_example.json -M 1:20",
    .options = (const Option *const[]){&option_out, OPTIONS_OF_SWEEPS, &option_format,
                                       &option_no_plots, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
