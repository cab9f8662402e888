/* From the command line to the pipeline. */
#ifndef SIM_CLI_REQUEST_H
#define SIM_CLI_REQUEST_H

#include "sim/cli/options.h"
#include "sim/pipeline/pipeline.h"

extern const Option option_engine, option_fresh, option_overcommit;

/* Completes a request that has its config, `dry` and `formulas_only` from the flags, and runs it.
 */
Status request_run(Request *request, const Arguments *arguments, Error *error);

/* The same, after loading the config that the operand and the flags give. */
Status request_run_config(Request request, const Arguments *arguments, Error *error);

#endif
