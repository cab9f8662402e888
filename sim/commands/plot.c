#include "sim/cli/options.h"
#include "sim/plot/figures.h"
#include "sim/plot/manifest.h"

#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

/* The command that made the results, if the folder still knows it. */
static Status draw(const Arguments *arguments, const Results *results, const char *home,
                   const char *folder, Error *error) {
    unsigned formats = 0;
    int lock = -1;
    Manifest earlier;
    Error unused;
    TRY(options_formats(arguments, &formats, error));
    TRY(folder_lock(folder, &lock, error));
    bool known = manifest_read(&earlier, home, &unused) == STATUS_OK;
    Status status =
        figures_draw(results, folder, formats, known ? earlier.command : arguments->line, error);
    manifest_free(&earlier);
    close(lock);
    return status;
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    const char *operand = arguments->operands.data[0];
    const char *out = arguments_value(arguments, &option_out);
    Results results = {0};
    struct stat found;
    Path path;
    bool is_folder = stat(operand, &found) == 0 && S_ISDIR(found.st_mode);
    TRY_OUT(path_join(&path, is_folder ? operand : "", is_folder ? "results.json" : operand, "",
                      error));
    TRY_OUT(results_read(&results, path.text, error));
    const char *home = dirname(path.text);
    TRY_OUT(draw(arguments, &results, home, out != NULL ? out : home, error));
    if (!arguments_has(arguments, &option_quiet)) {
        notice("plots are in %s", out != NULL ? out : home);
    }
out:
    results_free(&results);
    return status;
}

const Command command_plot = {
    .name = "plot",
    .operands = "RESULTS",
    .summary = "Redraw the plots of a results.json, or of the folder that holds it, without "
               "simulating. They go beside it unless --out says otherwise.",
    .example = "simulate plot results/running_example --format pdf,png",
    .options = (const Option *const[]){&option_out, &option_format, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
