#include "sim/plot/figures.h"

#include "sim/base/embedded.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"

#include <string.h>

enum { HEADING_LINE = 24, HEADING_CHARACTER = 9 };

void plot_name_schemes(Figure *figure, const Results *results) {
    fprintf(figure->script, "last_scheme = %zu\narray labels[last_scheme + 1]\n",
            results->scheme_count - 1);
    for (size_t i = SCHEME_COUNT; i < results->scheme_count; i++) {
        figure_set_text(figure, text_format("labels[%zu]", i + 1).text, results->schemes[i].name);
    }
}

Text plot_axis_title(const Setting *setting) {
    const Parameter *parameter = setting_parameter(setting, 0);
    size_t article = strncmp(parameter->help, "the ", strlen("the ")) == 0 ? strlen("the ") : 0;
    return text_format("%s, %s%s", parameter->name, parameter->help + article,
                       parameter->unit != UNIT_NONE ? " in bits" : "");
}

Status plot_start(Figure *figure, const Results *results, const char *name, const char *subheading,
                  int width, int height) {
    const char *title = results->title;
    size_t columns = (size_t)width / HEADING_CHARACTER;
    int top = 30 + HEADING_LINE * figure_wrapped_lines(title, columns);
    TRY(figure_start(figure, name, width, top + height));
    figure_set_wrapped(figure, "heading", title, columns);
    figure_set_text(figure, "subheading",
                    text_format("%s%s", subheading,
                                results->partial ? " (PARTIAL: the run did not finish)" : "")
                        .text);
    plot_name_schemes(figure, results);
    figure_set_number(figure, "top", top);
    fprintf(figure->script, "\n%s\n", embedded_text("plots/results.gp"));
    return STATUS_OK;
}

Status figures_add(Gallery *gallery, const Results *results, Error *error) {
    if (results->of_files) {
        return plot_files(gallery, results, error);
    }
    if (results->plot == PLOT_ACCURACY && results->measured) {
        return plot_accuracy(gallery, results, error);
    }
    if (results->map.count > 0) {
        return plot_map(gallery, results, error);
    }
    TRY(plot_sweeps(gallery, results, error));
    TRY(plot_growth(gallery, results, error));
    return plot_ratios(gallery, results, error);
}

Status figures_draw(const Results *results, const char *folder, unsigned formats,
                    const char *command, Error *error) {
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
    Gallery gallery = gallery_start(folder, formats, heading, description, command);
    free(heading);
    gallery_link(&gallery, "results.json", "results.json");
    gallery_link(&gallery, "results.csv", "results.csv");
    Status status = formats != 0 ? figures_add(&gallery, results, error) : STATUS_OK;
    return gallery_finish(&gallery, status, error);
}
