#include "sim/plot/figures.h"

#include "sim/base/embedded.h"
#include "sim/plot/kinds.h"

enum { HEADING_LINE = 24, HEADING_CHARACTER = 9 };

Status plot_start(Figure *figure, const cJSON *results, const char *name, const char *subheading,
                  int width, int height) {
    const char *title = json_text(json_get(results, "config"), "title");
    size_t columns = (size_t)width / HEADING_CHARACTER;
    int top = 30 + HEADING_LINE * figure_wrapped_lines(title, columns);
    TRY(figure_start(figure, name, width, top + height));
    figure_set_wrapped(figure, "heading", title, columns);
    figure_set_text(figure, "subheading",
                    text_format("%s%s", subheading,
                                cJSON_IsTrue(json_get(results, "partial"))
                                    ? " (PARTIAL: the run did not finish)"
                                    : "")
                        .text);
    figure_set_number(figure, "top", top);
    fprintf(figure->script, "\n%s\n", embedded_text("plots/results.gp"));
    return STATUS_OK;
}

Status figures_draw(const cJSON *results, const char *folder, unsigned formats, const char *command,
                    Error *error) {
    Status (*const kinds[])(Gallery *, const cJSON *, Error *) = {plot_sweeps, plot_growth,
                                                                  plot_ratios};
    const cJSON *config = json_get(results, "config");
    const char *title = json_text(config, "title");
    char *heading = NULL;
    if (asprintf(&heading, "%s%s", *title != '\0' ? title : "Results",
                 cJSON_IsTrue(json_get(results, "partial")) ? " (partial)" : "") < 0) {
        return STATUS_NO_MEMORY;
    }
    Gallery gallery =
        gallery_start(folder, formats, heading, json_text(config, "description"), command);
    free(heading);
    gallery_link(&gallery, "results.json", "results.json");
    gallery_link(&gallery, "results.csv", "results.csv");
    Status status = STATUS_OK;
    for (size_t i = 0; i < COUNT_OF(kinds) && formats != 0 && status == STATUS_OK; i++) {
        status = kinds[i](&gallery, results, error);
    }
    return gallery_finish(&gallery, status, error);
}
