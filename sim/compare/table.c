#include "sim/base/terminal.h"
#include "sim/compare/report.h"
#include "sim/report/tables.h"

#include <math.h>
#include <string.h>

enum { MOST_DECIMALS = 15 };

static bool is_predicted(const ResultRow *row) {
    return isnan(row->rate.mean) && !isnan(row->predicted.ratio);
}

static bool is_bounded(const ResultRow *row) {
    return isnan(row->rate.mean) && !is_predicted(row) && !isnan(row_headline(row)->bound);
}

static Text value_text(Place place) {
    const ResultRow *row = place.row;
    if (place.from->results.of_files) {
        return table_share(row);
    }
    return is_predicted(row) ? text_format("~%s", table_predicted(row).text)
           : is_bounded(row) ? text_format("<%s", text_ratio(row_headline(row)->bound).text)
                             : table_ratio(row);
}

/* As many as give `size` that many digits. */
static int decimals_for(double size, int digits) {
    return size > 0 ? (int)fmin(fmax(digits - 1 - floor(log10(size)), 0), MOST_DECIMALS) : 0;
}

static Text signed_text(double value, int decimals) {
    return value == 0 ? text_format("0") : text_format("%+.*f", decimals, value);
}

EntryCells entry_cells(const Entry *entry) {
    const ResultRow *row = entry->place.row;
    const Difference *difference = &entry->difference;
    Interval ratio = difference->ratio;
    EntryCells cells = {text_format("%s, %s", row->scheme->name, table_setting(row).text),
                        value_text(entry->place), .change = {"-"}, .interval = {"-"},
                        .basis =
                            entry_is_baseline(entry) ? "baseline" : basis_names[difference->basis]};
    if (isfinite(difference->share)) {
        double points = 100 * difference->share;
        cells.change =
            text_format("%s points", signed_text(points, decimals_for(fabs(points), 3)).text);
    } else if (ratio.high > ratio.low) {
        int decimals = decimals_for(ratio.high - ratio.low, 2);
        double scale = pow(10, decimals);
        cells.change = signed_text(ratio.mean, decimals);
        cells.interval =
            text_format("%s .. %s", signed_text(floor(ratio.low * scale) / scale, decimals).text,
                        signed_text(ceil(ratio.high * scale) / scale, decimals).text);
    } else if (isfinite(ratio.mean)) {
        cells.change = signed_text(ratio.mean, decimals_for(fabs(ratio.mean), 3));
    }
    return cells;
}

static bool fill(const void *context, size_t index, Text *cells) {
    const Entry *entry = &((const Comparison *)context)->entries.data[index];
    EntryCells own = entry_cells(entry);
    const Text all[] = {text_format("%zu", entry->source + 1),
                        entry->place.from->name,
                        own.setting,
                        own.value,
                        own.change,
                        own.interval,
                        text_format("%s", own.basis)};
    memcpy(cells, all, sizeof all);
    return true;
}

static void print_heading(const Comparison *comparison, FILE *stream) {
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        const Results *results = &input->results;
        terminal_line(stream, "%s%s: %s%s", input->name.text,
                      input == input->baseline ? " (baseline)" : "",
                      *results->title != '\0' ? results->title : input->path.text,
                      results->partial ? " (PARTIAL)" : "");
    }
    fputc('\n', stream);
    for (size_t i = 0; i < comparison->sources.count; i++) {
        terminal_line(stream, "  %s%s",
                      comparison->sources.count > 1 ? text_format("#%zu  ", i + 1).text : "",
                      comparison->sources.data[i].point->label.text);
    }
    fputc('\n', stream);
}

/* Each reason once. They are static texts, and there are few. */
static void print_notes(const Comparison *comparison, FILE *stream) {
    const char *told[16];
    size_t count = 0;
    bool predicted = false, bounded = false;
    ARRAY_FOR_EACH(entry, &comparison->entries) {
        const char *why = entry->difference.why;
        size_t i = 0;
        while (i < count && strcmp(told[i], why) != 0) {
            i++;
        }
        if (i == count && *why != '\0' && count < COUNT_OF(told)) {
            told[count++] = why;
            terminal_line(stream, "  No %s where %s.",
                          entry->difference.basis == BASIS_NONE ? "change" : "interval", why);
        }
        predicted |= is_predicted(entry->place.row);
        bounded |= is_bounded(entry->place.row);
    }
    if (predicted) {
        terminal_line(stream, "  ~ is predicted, and ? marks a prediction that is not reliable.");
    }
    if (bounded) {
        terminal_line(stream, "  < is an upper bound.");
    }
}

void comparison_print(const Comparison *comparison, FILE *stream) {
    bool files = false, sources = false;
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        *(input->results.of_files ? &files : &sources) = true;
    }
    const TerminalColumn columns[] = {
        {comparison->sources.count > 1 ? "#" : NULL, .names_row = true},
        {"results", .names_row = true},
        {"setting", .names_row = true},
        {.heading = !files    ? "R/R*"
                    : sources ? "R/R* or size"
                              : "size"},
        {"change", .starts_part = true},
        {.heading = sources ? "95% interval" : NULL},
        {.heading = "basis"},
    };
    print_heading(comparison, stream);
    terminal_table(
        &(TerminalTable){columns, COUNT_OF(columns), comparison->entries.count, fill, comparison},
        stream);
    terminal_line(stream, "  A change is from the baseline's row above it.");
    print_notes(comparison, stream);
}
