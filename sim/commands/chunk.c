#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"
#include "sim/files/chunk_list.h"

static Status run(const Arguments *arguments, Error *error) {
    const char *path = NULL;
    Simd simd = simd_best();
    Setting setting;
    Inputs inputs = {0};
    if (arguments_has(arguments, &option_text)) {
        return text_mode_chunk(arguments, error);
    }
    TRY(options_setting(arguments, ANCHOR_GEAR, &setting, error));
    TRY(options_simd(arguments, &simd, error));
    TRY(options_input(arguments, &path, error));
    Status status = inputs_add_file(&inputs, path, error);
    if (status == STATUS_OK) {
        status = chunk_list_print(&setting, &inputs, simd, error);
    }
    inputs_free(&inputs);
    return status;
}

const Command command_chunk = {
    .name = "chunk",
    .operands = "[FILE]",
    .summary = "Cut a file or standard input, and print each chunk's offset and length in bytes, "
               "and its hash.",
    .example = "simulate chunk data.tar --chunker fastcdc:min=2KiB,avg=8KiB,max=64KiB\n"
               "echo 1001100 | simulate chunk --text --scheme variable -M 2",
    .options = (const Option *const[]){OPTIONS_OF_SETTING, &option_simd, &option_text, NULL},
    .most_operands = 1,
    .run = run,
};
