/* The --text form of chunk, encode and decode: 0/1 text on standard input and output. */
#ifndef SIM_CLI_TEXT_MODE_H
#define SIM_CLI_TEXT_MODE_H

#include "sim/cli/command.h"

extern const Option option_text;

Status text_mode_chunk(const Arguments *arguments, Error *error);
Status text_mode_encode(const Arguments *arguments, Error *error);
Status text_mode_decode(const Arguments *arguments, Error *error);

#endif
