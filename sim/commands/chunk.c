#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"

const Command command_chunk = {
    .name = "chunk",
    .operands = "",
    .summary = "Cut a sequence into chunks and print one a line.",
    .example = "echo 1001100 | simulate chunk --text --scheme variable -M 2",
    .options = (const Option *const[]){&option_text, &option_scheme, &option_M, &option_D,
                                       &option_anchor, &option_max_chunk, NULL},
    .run = text_mode_chunk,
};
