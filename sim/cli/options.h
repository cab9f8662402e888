/* The options that several commands share, and what they come to. */
#ifndef SIM_CLI_OPTIONS_H
#define SIM_CLI_OPTIONS_H

#include "sim/base/files.h"
#include "sim/cli/scheme_options.h"
#include "sim/files/target.h"

enum { OPTIONS_MAX_THREADS = 1024 };

extern const Option option_out, option_quiet, option_threads, option_simd;
extern const Option option_no_plots, option_format, option_json;

/* These override a config. */
extern const Option option_seed, option_trials;

/* These override a config's source, or stand in for the config. */
extern const Option option_A, option_B, option_L;
#define OPTIONS_OF_SOURCE &option_A, &option_B, &option_L

/* These say where encode and decode write. */
extern const Option option_output, option_force;

/* Whether there is an operand, or one of OPTIONS_OF_SOURCE. */
bool options_have_config(const Arguments *arguments);

/* Loads the config that those give, and applies the overrides. Call config_free whatever the
 * status. */
Status options_config(const Arguments *arguments, Config *config, Error *error);

/* Applies the overrides alone. */
Status options_override(const Arguments *arguments, Config *config, Error *error);

/* --out, or else results/NAME, where NAME is the file name of `input` without its extension and
 * with `suffix`. If the flags stand in for the config, their values are its name. */
Status options_folder(const Arguments *arguments, const char *input, const char *suffix,
                      Path *folder, Error *error);

/* Whether the command's main output is files, and not standard output. */
bool options_write_files(const Arguments *arguments);

/* The operand, or "-" if there is none and standard input is not a terminal. */
Status options_input(const Arguments *arguments, const char **path, Error *error);

/* -o, or else standard output, for what is made of `input`. */
Status options_target(const Arguments *arguments, const char *input, Target *target, Error *error);

/* --threads, or else what OpenMP would use. */
Status options_threads(const Arguments *arguments, unsigned *threads, Error *error);

Status options_simd(const Arguments *arguments, Simd *simd, Error *error);

/* --format and --no-plots, as a set of FigureFormat bits. */
Status options_formats(const Arguments *arguments, unsigned *formats, Error *error);

#endif
