#include "sim/cli/options.h"
#include "sim/compare/report.h"

#include <unistd.h>

static Status draw(const Comparison *comparison, const char *folder, unsigned formats,
                   const char *command, Error *error) {
    Gallery gallery = gallery_start(folder, formats, "Comparison", NULL, command);
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        gallery_add_name(&gallery, input->name.text);
        for (size_t i = 0; i < input->results.scheme_count; i++) {
            gallery_add_name(&gallery, input->results.schemes[i].name);
        }
    }
    gallery_link(&gallery, COMPARISON_JSON, COMPARISON_JSON);
    gallery_link(&gallery, COMPARISON_CSV, COMPARISON_CSV);
    return gallery_finish(&gallery, comparison_plot(&gallery, comparison, error), error);
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    bool quiet = arguments_has(arguments, &option_quiet);
    Comparison comparison = {0};
    unsigned formats = 0;
    int lock = -1;
    Path folder;
    TRY(options_formats(arguments, &formats, error));
    TRY(options_folder(arguments, "comparison", "", &folder, error));
    TRY_OUT(
        comparison_make(&comparison, arguments->operands.data, arguments->operands.count, error));
    TRY_OUT(comparison_check_folder(&comparison, folder.text, error));
    TRY_OUT(folder_lock(folder.text, &lock, error));
    TRY_OUT(comparison_write(&comparison, folder.text, error));
    if (arguments_has(arguments, &option_json)) {
        TRY_OUT(file_print(folder.text, COMPARISON_JSON, stdout, error));
    } else if (!quiet) {
        comparison_print(&comparison, stdout);
        putchar('\n');
    }
    (void)fflush(stdout);
    TRY_OUT(draw(&comparison, folder.text, formats, arguments->line, error));
    if (!quiet) {
        notice("the comparison is in %s", folder.text);
    }
out:
    comparison_free(&comparison);
    if (lock >= 0) {
        close(lock);
    }
    return status;
}

const Command command_compare = {
    .name = "compare",
    .operands = "RESULTS RESULTS...",
    .summary =
        "Show several results, each a results.json or its folder, in one table and on common "
        "axes, with their differences from the first.",
    .example = "simulate compare results/m6 results/m8 --out results/m6_m8",
    .options = (const Option *const[]){&option_out, &option_json, &option_format, &option_no_plots,
                                       &option_quiet, NULL},
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
