#include "sim/base/number.h"
#include "sim/cli/options.h"
#include "sim/plot/figures.h"
#include "sim/plot/panel.h"
#include "sim/results/selection.h"

#include <libgen.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_INCHES = 30 };

static const Option option_panel = {
    "--panel", "NAME",
    "Draw this panel alone, 3.5in wide and with no title; " ALL_PANELS " draws each one so.",
    false};
static const Option option_width = {"--width", "LENGTH",
                                    "Draw at this width, as in 3.5in, 89mm or 8.9cm.", false};
static const Option option_no_title = {"--no-title", NULL, "Leave the titles out.", false};
static const Option option_grey = {"--grey", NULL, "Draw in shades of grey.", false};
static const Option option_only = {"--scheme", "NAMES",
                                   "Draw only these schemes, as in variable,multi.", true};

static Status read_width(const char *typed, int *pixels, Error *error) {
    const struct {
        const char *name;
        double to_an_inch;
    } units[] = {{"in", 1}, {"cm", 2.54}, {"mm", 25.4}};
    int digits = (int)strspn(typed, "0123456789.");
    double length = 0, width = NAN;
    Text cause;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcmp(typed + digits, units[i].name) == 0 &&
            number_parse_real(text_format("%.*s", digits, typed).text, &length, &cause)) {
            width = round(PIXELS_PER_INCH * length / units[i].to_an_inch);
        }
    }
    if (!(width >= LEAST_PANEL_PIXELS && width <= MOST_INCHES * PIXELS_PER_INCH)) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "--width: expected %.2fin to %din, or that in cm or mm, not '%s'",
                    (double)LEAST_PANEL_PIXELS / PIXELS_PER_INCH, MOST_INCHES,
                    text_excerpt(typed).text);
    }
    *pixels = (int)width;
    return STATUS_OK;
}

static Status read_look(const Arguments *arguments, Look *look, Error *error) {
    const char *panel = arguments_value(arguments, &option_panel);
    const char *width = arguments_value(arguments, &option_width);
    *look = (Look){.panel = panel,
                   .width = panel != NULL ? COLUMN_PIXELS : 0,
                   .untitled = panel != NULL || arguments_has(arguments, &option_no_title),
                   .grey = arguments_has(arguments, &option_grey)};
    look->for_print =
        look->untitled || look->grey || width != NULL || arguments_has(arguments, &option_only);
    return width != NULL ? read_width(width, &look->width, error) : STATUS_OK;
}

/* The gallery keeps the command that made the results, if their folder still knows it. */
static Status redraw(const Arguments *arguments, const Results *results, const char *home,
                     const char *folder, unsigned formats, Error *error) {
    Manifest earlier;
    Error unused;
    bool known = manifest_read(&earlier, home, &unused) == STATUS_OK;
    Status status =
        figures_draw(results, folder, formats, known ? earlier.command : arguments->line, error);
    manifest_free(&earlier);
    return status;
}

static Status draw(const Arguments *arguments, const Results *results, const char *home, Look look,
                   Error *error) {
    const char *out = arguments_value(arguments, &option_out);
    unsigned formats = 0;
    int lock = -1;
    Path folder;
    Text names = {""};
    TRY(path_join(&folder, out == NULL && look.for_print ? home : "",
                  out != NULL      ? out
                  : look.for_print ? PRINT_FOLDER
                                   : home,
                  "", error));
    TRY(options_formats(arguments, &formats, error));
    TRY(folder_lock(folder.text, &lock, error));
    Status status = look.for_print
                        ? figures_print(results, folder.text, formats, look, &names, error)
                        : redraw(arguments, results, home, folder.text, formats, error);
    close(lock);
    if (status == STATUS_OK && !arguments_has(arguments, &option_quiet)) {
        notice("plots are in %s%s%s", folder.text, look.for_print ? ": " : "", names.text);
    }
    return status;
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    const char *operand = arguments->operands.data[0];
    const char *only = arguments_value(arguments, &option_only);
    Results results = {0};
    struct stat found;
    Path path;
    Look look;
    Text cause;
    bool is_folder = stat(operand, &found) == 0 && S_ISDIR(found.st_mode);
    TRY_OUT(read_look(arguments, &look, error));
    TRY_OUT(path_join(&path, is_folder ? operand : "", is_folder ? "results.json" : operand, "",
                      error));
    TRY_OUT(results_read(&results, path.text, error));
    if (only != NULL && !results_keep_schemes(&results, only, &cause)) {
        TRY_OUT(FAIL(error, STATUS_BAD_INPUT, "%s: %s", option_only.flag, cause.text));
    }
    status = draw(arguments, &results, dirname(path.text), look, error);
out:
    results_free(&results);
    return status;
}

const Command command_plot = {
    .name = "plot",
    .operands = "RESULTS",
    .summary = "Redraw the plots of a results.json, or of the folder that holds it, without "
               "simulating. They go beside it or, with a look of your choice, in " PRINT_FOLDER
               "/ there, unless --out says otherwise.",
    .example = "simulate plot results/running_example --format pdf,png\n"
               "simulate plot results/running_example --panel ratios --scheme multi --grey",
    .options =
        (const Option *const[]){&option_out, &option_format, &option_panel, &option_width,
                                &option_no_title, &option_grey, &option_only, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
