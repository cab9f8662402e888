#include "sim/plot/pages/index.h"
#include "sim/cli/options.h"
#include "sim/plot/manifest.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

static const Option option_note = {"--note", "TEXT", "Show this at the top of the page.", false};

static bool has_gallery(const char *parent, const char *name) {
    Path path;
    Error unused;
    return name[0] != '.' &&
           path_join(&path, parent, name, "/" MANIFEST_NAME, &unused) == STATUS_OK &&
           access(path.text, F_OK) == 0;
}

static Status index_all(const char *parent, const char *note, Error *error) {
    struct dirent **found = NULL;
    int count = scandir(parent, &found, NULL, alphasort);
    if (count < 0) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: cannot read: %s", parent, strerror(errno));
    }
    const char **names = array_zeroed((size_t)count, sizeof *names);
    size_t used = 0;
    for (int i = 0; names != NULL && i < count; i++) {
        names[used] = found[i]->d_name;
        used += has_gallery(parent, names[used]);
    }
    Status status = names == NULL ? STATUS_NO_MEMORY
                    : used > 0    ? index_write(parent, names, used, note, error)
                                  : FAIL(error, STATUS_BAD_INPUT,
                                         "%s: none of the folders in it holds results", parent);
    for (int i = 0; i < count; i++) {
        free(found[i]);
    }
    free(found);
    free(names);
    return status;
}

static Status run(const Arguments *arguments, Error *error) {
    const char *const *operands = arguments->operands.data;
    const char *note = arguments_value(arguments, &option_note);
    size_t named = arguments->operands.count - 1;
    if (named > 0) {
        TRY(index_write(operands[0], operands + 1, named, note, error));
    } else {
        TRY(index_all(operands[0], note, error));
    }
    if (!arguments_has(arguments, &option_quiet)) {
        notice("open %s/index.html", operands[0]);
    }
    return STATUS_OK;
}

const Command command_index = {
    .name = "index",
    .operands = "DIR [FOLDER]...",
    .summary = "Write DIR/index.html, which shows the figures of the named folders in DIR, or of "
               "all of them, with their captions, numbers and commands.",
    .example = "simulate index results",
    .options = (const Option *const[]){&option_note, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
