#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"

const Command command_chunk = {
    .name = "chunk",
    .operands = "",
    .summary = "Cut a sequence into chunks and print one a line.",
    .example = "echo 1001100 | simulate chunk --text --scheme variable -M 2",
    .options = (const Option *const[]){&option_text, OPTIONS_OF_SETTING, NULL},
    .run = text_mode_chunk,
};
