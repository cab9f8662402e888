#include "sim/cli/request.h"

static const Option option_dry_run = {
    "--dry-run", NULL, "List the points with estimated memory and time, and stop.", false};

static Status run(const Arguments *arguments, Error *error) {
    return request_run_config((Request){.dry = arguments_has(arguments, &option_dry_run)},
                              arguments, error);
}

const Command command_run = {
    .name = "run",
    .operands = "[CONFIG]",
    .summary =
        "Run a config, which - reads from standard input, or the source of -A, -B and -L: measure "
        "the rates, check the bounds, write results and plots. The word run may be left out.",
    .example =
        "simulate configs/running_example.json\n"
        "simulate -A 1000 -B 1e4 -L 5e3..15e3\n"
        "simulate configs/tiny.json --scheme multi -M 1:6 --trials 100 --out results/short_anchors",
    .options =
        (const Option *const[]){OPTIONS_OF_SOURCE, &option_out, &option_seed, &option_trials,
                                OPTIONS_OF_SWEEPS, &option_threads, &option_engine, &option_simd,
                                &option_format, &option_no_plots, &option_fresh, &option_dry_run,
                                &option_json, &option_quiet, NULL},
    .most_operands = 1,
    .run = run,
};
