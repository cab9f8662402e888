#include "sim/cli/options.h"
#include "sim/cli/text_mode.h"
#include "sim/files/container/container.h"

#include <errno.h>
#include <string.h>

static Status refuse_setting(const Arguments *arguments, Error *error) {
    const Option *const unused[] = {OPTIONS_OF_SETTING};
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        if (arguments_has(arguments, unused[i])) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: goes only with --text; an encoded file names its own setting",
                        unused[i]->flag);
        }
    }
    return STATUS_OK;
}

static Status extract(Container *container, Target *target, Error *error) {
    uint64_t room = UINT64_MAX;
    TRY(target_open(target, error));
    Status status = target_find_room(target, container->bytes, &room, error);
    if (status == STATUS_OK) {
        status = container_extract(container, target->sink, room, error);
    }
    return target_close(target, status, error);
}

static Status run(const Arguments *arguments, Error *error) {
    const char *path = NULL;
    ContainerOptions options = {.quiet = arguments_has(arguments, &option_quiet)};
    Container container;
    Target target;
    if (arguments_has(arguments, &option_text)) {
        return text_mode_decode(arguments, error);
    }
    TRY(refuse_setting(arguments, error));
    TRY(options_threads(arguments, &options.threads, error));
    TRY(options_input(arguments, &path, error));
    TRY(options_target(arguments, path, &target, error));
    options.is_final = target.kind != TARGET_FILE;
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (stream == NULL) {
        return input_refuse(path, errno, error);
    }
    Text name = input_name(path);
    Status status = container_read(&container, stream, name.text, options, error);
    if (stream != stdin) {
        fclose(stream);
    }
    if (status == STATUS_OK) {
        status = extract(&container, &target, error);
    }
    container_free(&container);
    return status;
}

const Command command_decode = {
    .name = "decode",
    .operands = "[FILE]",
    .summary = "Decode what encode wrote. Only --text needs to be told the setting.",
    .example = "simulate decode data.dup -o data.tar\n"
               "echo 001111101010010 | simulate decode --text --scheme fixed -D 2",
    .options = (const Option *const[]){&option_output, &option_force, &option_threads,
                                       &option_quiet, &option_text, OPTIONS_OF_SETTING, NULL},
    .most_operands = 1,
    .run = run,
};
