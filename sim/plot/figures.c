#include "sim/plot/figures.h"

#include "sim/plot/kinds.h"
#include "sim/plot/summary.h"
#include "sim/report/tables.h"

#include <stdlib.h>

Status figures_add(Gallery *gallery, const Results *results, Error *error) {
    TRY(summary_add(gallery, results));
    if (results->of_files) {
        return plot_files(gallery, results, error);
    }
    if (results->plot == PLOT_ACCURACY && results->measured) {
        return plot_accuracy(gallery, results, error);
    }
    if (results->map.count > 0) {
        return plot_map(gallery, results, error);
    }
    TRY(plot_chunkers(gallery, results, error));
    TRY(plot_heat_maps(gallery, results, error));
    TRY(plot_sweeps(gallery, results, error));
    TRY(plot_growth(gallery, results, error));
    return plot_ratios(gallery, results, error);
}

/* The gallery borrows the folder. */
static Status start(Gallery *gallery, const Results *results, const char *folder, unsigned formats,
                    const char *command) {
    const char *title = results->title, *description = results->description;
    Text untitled = text_format("Results");
    char *heading = NULL;
    if (results->of_files) {
        untitled = text_format("Tuning on %s", table_files(results, "").text);
        description = *description != '\0' ? description : NULL;
    }
    if (asprintf(&heading, "%s%s", *title != '\0' ? title : untitled.text,
                 results->partial ? " (partial)" : "") < 0) {
        return STATUS_NO_MEMORY;
    }
    *gallery = gallery_start(folder, formats, heading, description, command);
    free(heading);
    for (size_t i = 0; i < results->scheme_count; i++) {
        gallery_add_name(gallery, results->schemes[i].name);
    }
    gallery_link(gallery, "results.json", "results.json");
    gallery_link(gallery, "results.csv", "results.csv");
    return STATUS_OK;
}

Status figures_draw(const Results *results, const char *folder, unsigned formats,
                    const char *command, Error *error) {
    Gallery gallery;
    TRY(start(&gallery, results, folder, formats, command));
    return gallery_finish(&gallery, figures_add(&gallery, results, error), error);
}

Status figures_print(const Results *results, const char *folder, unsigned formats, Look look,
                     Text *names, Error *error) {
    Gallery gallery;
    TRY(start(&gallery, results, folder, formats, ""));
    gallery.look = look;
    Status status = figures_add(&gallery, results, error);
    *names = gallery.drawn;
    if (status == STATUS_OK && look.panel != NULL && *names->text == '\0') {
        status =
            FAIL(error, STATUS_BAD_INPUT, "--panel: there is no '%s'; expected " ALL_PANELS ", %s",
                 text_excerpt(look.panel).text, gallery.panel_names.text);
    }
    return gallery_finish(&gallery, status, error);
}
