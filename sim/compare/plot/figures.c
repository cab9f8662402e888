/* Chooses the figures that fit a comparison. */
#include "sim/compare/plot/kinds.h"

static void add_finding(Gallery *gallery, const Comparison *comparison, const Compared *input) {
    Quantity change = quantity_make(input->results.of_files, true);
    size_t rows = 0, lower = 0, higher = 0;
    ARRAY_FOR_EACH(entry, &comparison->entries) {
        if (entry->place.from == input && entry->base.row != NULL) {
            Interval value = quantity_at(&change, entry);
            rows++;
            lower += (change.of_files ? value.mean : value.high) < 0;
            higher += (change.of_files ? value.mean : value.low) > 0;
        }
    }
    gallery_add_finding(
        gallery,
        text_format("Rows of %.100s compared with %.100s: %zu. %s lower in %zu, and higher in %zu.",
                    input->name.text, input->baseline->name.text, rows,
                    change.of_files ? "The size is" : "By its 95% interval, R/R* is", lower, higher)
            .text);
}

Status comparison_plot(Gallery *gallery, const Comparison *comparison, Error *error) {
    Status status = STATUS_OK;
    Charts settings = {0}, sources = {0}, files = {0};
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        if (input != input->baseline) {
            add_finding(gallery, comparison, input);
        }
    }
    TRY_OUT(charts_of_settings(&settings, comparison, false));
    TRY_OUT(charts_of_sources(&sources, comparison));
    TRY_OUT(charts_of_settings(&files, comparison, true));
    TRY_OUT(compare_plot_charts(gallery, comparison, &settings, "against_setting", error));
    TRY_OUT(compare_plot_charts(gallery, comparison, &sources, "against_source", error));
    TRY_OUT(compare_plot_list(gallery, comparison, false,
                              settings.list.count + sources.list.count > 0, error));
    TRY_OUT(compare_plot_charts(gallery, comparison, &files, "against_chunk_length", error));
    status = compare_plot_list(gallery, comparison, true, files.list.count > 0, error);
out:
    charts_free(&settings);
    charts_free(&sources);
    charts_free(&files);
    return status;
}
