/* --help, from the commands' descriptors. */
#ifndef SIM_CLI_HELP_H
#define SIM_CLI_HELP_H

#include "sim/cli/command.h"

void help_command(const Command *command, FILE *stream);

/* Every command with its example, and the options of `simulate CONFIG`. */
void help_overview(FILE *stream);

#endif
