#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"

const Command command_decode = {
    .name = "decode",
    .operands = "",
    .summary = "Decode what encode wrote.",
    .example = "echo 001111101010010 | simulate decode --text --scheme fixed -D 2",
    .options = (const Option *const[]){&option_text, &option_scheme, &option_M, &option_D, NULL},
    .run = text_mode_decode,
};
