#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"
#include "sim/files/container/container.h"

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    const char *path = NULL;
    ContainerOptions options = {.quiet = arguments_has(arguments, &option_quiet)};
    Setting setting;
    Inputs inputs = {0};
    Target target;
    if (arguments_has(arguments, &option_text)) {
        return text_mode_encode(arguments, error);
    }
    TRY(options_coded_setting(arguments, ANCHOR_GEAR, &setting, error));
    TRY(options_threads(arguments, &options.threads, error));
    TRY(options_input(arguments, &path, error));
    TRY_OUT(inputs_add_file(&inputs, path, error));
    TRY_OUT(options_target(arguments, path, &target, error));
    TRY_OUT(target_open(&target, error));
    options.is_final = target.kind != TARGET_FILE;
    status = container_write(&setting, &inputs, target.sink, options, error);
    status = target_close(&target, status, error);
out:
    inputs_free(&inputs);
    return status;
}

const Command command_encode = {
    .name = "encode",
    .operands = "[FILE]",
    .summary = "Encode a file or standard input with the paper's code, or another coder's.",
    .example = "simulate encode data.tar -o data.dup --scheme multi -M 6\n"
               "echo 1001100 | simulate encode --text --scheme fixed -D 2",
    .options = (const Option *const[]){&option_output, &option_force, OPTIONS_OF_SETTING,
                                       &option_threads, &option_quiet, &option_text, NULL},
    .most_operands = 1,
    .run = run,
};
