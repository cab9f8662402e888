/* Sweeps the schemes over the files of a config, and leaves results, tables and plots. */
#ifndef SIM_PIPELINE_TUNE_H
#define SIM_PIPELINE_TUNE_H

#include "sim/cli/command.h"
#include "sim/config/config.h"

extern const Option option_overcommit;

/* The files are relative to the config's folder or, if `config->path` is NULL, as typed. With
 * `dry` it only lists the settings. */
Status tune_run(const Arguments *arguments, const Config *config, bool dry, Error *error);

#endif
