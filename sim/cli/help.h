/* --help, from the commands' descriptors. */
#ifndef SIM_CLI_HELP_H
#define SIM_CLI_HELP_H

#include "model/parameter.h"
#include "sim/cli/command.h"

extern const char help_summary[], help_exit_statuses[];

/* Writes each line of a command's example after a prompt, with `program` in place of simulate and
 * the folder `configs` in place of configs. */
void help_example(const char *example, const char *program, const char *configs, int indent,
                  FILE *stream);

/* In an installed program, the examples name the installed configs. */
void help_command(const Command *command, FILE *stream);

/* Every command with its example, and the options of `simulate CONFIG`. */
void help_overview(FILE *stream);

/* "the longest chunk, in bits (8 to 1e15, a multiple of 8; default: 2^(M+3) bytes)" */
Text help_parameter(const Parameter *parameter);

/* Lists the chunkers and the coders, with their parameters. */
void help_pairs(FILE *stream);

/* Lists the families of length laws, and the kinds of source other than the paper's. */
void help_sources(FILE *stream);

#endif
