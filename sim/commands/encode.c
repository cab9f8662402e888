#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"

const Command command_encode = {
    .name = "encode",
    .operands = "",
    .summary = "Encode a sequence with the paper's code.",
    .example = "echo 1001100 | simulate encode --text --scheme fixed -D 2",
    .options = (const Option *const[]){&option_text, &option_scheme, &option_M, &option_D, NULL},
    .run = text_mode_encode,
};
