#include "sim/base/terminal.h"
#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool fill_source_row(const void *point, size_t index, Text *cells) {
    const ResultRow *row = &((const ResultPoint *)point)->rows.data[index];
    const BoundCheck *check = row_headline(row);
    bool only_unmeasured = isnan(row->ratio.mean) && !isnan(check->bound);
    const Text line[] = {
        text_format("%s", row->scheme->name),
        table_setting(row),
        text_format("%s%s", table_ratio(row).text, row->strata.list.count > 0 ? "*" : ""),
        table_interval(row),
        table_predicted(row),
        text_ratio(row_bound(row, "theorem")),
        text_format(isnan(check->bound) ? "%s" : "%s %s", text_ratio(check->bound).text,
                    check->name),
        text_format("%s", only_unmeasured ? "-" : verdict_names[row_verdict(row)]),
    };
    memcpy(cells, line, sizeof line);
    return true;
}

static void print_source_rows(const ResultPoint *point, bool predicts, FILE *stream) {
    const TerminalColumn columns[] = {
        {"scheme", .names_row = true},
        {"setting", .names_row = true},
        {.heading = "R/R*"},
        {.heading = "95% interval"},
        {.heading = predicts ? "predicted" : NULL},
        {"theorem", .starts_part = true},
        {.heading = "bound"},
        {.heading = "verdict"},
    };
    terminal_table(
        &(TerminalTable){columns, COUNT_OF(columns), point->rows.count, fill_source_row, point},
        stream);
}

static bool fill_file_row(const void *point, size_t index, Text *cells) {
    const ResultRow *row = &((const ResultPoint *)point)->rows.data[index];
    double mean = row->mean_chunk / 8;
    const Text line[] = {
        text_format("%s", row->scheme->name),
        table_setting_in_bytes(row),
        text_format("%.0f", row->rate.mean),
        text_bytes(row->rate.mean / 8),
        table_share(row),
        isnan(mean)  ? text_format("-")
        : mean < 100 ? text_format("%.3g B", mean)
                     : text_bytes(mean),
        text_format("%.0f", row->dictionary),
    };
    memcpy(cells, line, sizeof line);
    return row_chosen_as(row, RULE_BEST);
}

static void print_file_rows(const ResultPoint *point, FILE *stream) {
    Text best = table_best_heading(point);
    const TerminalColumn columns[] = {
        {"scheme", .names_row = true},
        {best.text, .names_row = true},
        {"encoded bits", .flush_right = true},
        {"in bytes", .flush_right = true},
        {"of input", .flush_right = true},
        {"mean chunk", .flush_right = true, .starts_part = true},
        {"dictionary", .flush_right = true},
    };
    terminal_table(
        &(TerminalTable){columns, COUNT_OF(columns), point->rows.count, fill_file_row, point},
        stream);
}

static void print_search(const ResultRow *row, FILE *stream) {
    const ResultSearch *search = &row->search;
    if (search->rates.count > 0) {
        terminal_line(
            stream, "  %s: searched M = %" PRIu64 "..%" PRIu64 " on %" PRIu64 " other trial%s%s",
            row->scheme->name, search->first_value, search->first_value + search->rates.count - 1,
            search->trials, search->trials == 1 ? "" : "s",
            search->smaller_out_of_reach ? "; a smaller M would take too much memory" : "");
    }
    if (search->ties.count > 0) {
        Text ties = {""};
        ARRAY_FOR_EACH(tie, &search->ties) {
            text_append(&ties, "%s %" PRIu64, tie == search->ties.data ? "" : ",", *tie);
        }
        terminal_line(stream, "  %s: the search cannot tell M = %.0f from%s", row->scheme->name,
                      row_parameter(row), ties.text);
    }
}

/* What sets the estimates of some rows apart. */
static void print_estimate_notes(const ResultPoint *point, FILE *stream) {
    const ResultRow *neediest = NULL;
    size_t stratified = 0;
    ARRAY_FOR_EACH(row, &point->rows) {
        stratified += row->strata.list.count > 0;
        if (row->trials_needed > (neediest != NULL ? neediest->trials_needed : 0)) {
            neediest = row;
        }
    }
    if (neediest != NULL) {
        terminal_line(stream, "  no interval: %s", neediest->why_none.text);
    }
    if (stratified > 0) {
        terminal_line(stream, "  * from further trials, in strata by the number of costly symbols");
    }
}

/* Each different reason once. */
static void print_reasons(const ResultPoint *point, FILE *stream) {
    ARRAY_FOR_EACH(row, &point->rows) {
        const BoundCheck *check = row_headline(row);
        const ResultRow *earlier = point->rows.data;
        while (strcmp(row_headline(earlier)->why, check->why) != 0) {
            earlier++;
        }
        bool only_unmeasured = row->bits.count == 0 && !isnan(check->bound);
        if (*check->why != '\0' && earlier == row && !only_unmeasured) {
            terminal_line(stream, "  %s: %s", verdict_names[check->verdict], check->why);
        }
    }
}

/* `curve` is the parameters that tell the row's curve from its scheme's others, if it is the lowest
 * of that curve alone. */
static void print_lowest(const ResultRow *lowest, const ResultPoint *point, unsigned curve,
                         FILE *stream) {
    Text caveat = table_caveat(lowest, point);
    if (lowest->scheme->paper != NULL && lowest_look_further(lowest, point) != NULL) {
        text_append(&caveat, ", and -%s sets other values",
                    scheme_main(lowest->scheme->paper)->name);
    }
    unsigned chosen = MAIN_PARAMETER | (lowest->scheme->varied & ~curve);
    terminal_line(stream, "  %s%s%s: %s at %s%s%s", lowest->scheme->name,
                  curve != 0 ? " with " : "", setting_words(&lowest->setting, curve, false).text,
                  table_rank(lowest, point), setting_words(&lowest->setting, chosen, false).text,
                  *caveat.text != '\0' ? "; " : "", caveat.text);
}

static void print_source(const ResultPoint *point, bool measured, FILE *stream) {
    static const char *const notes[ENDING_COUNT] = {
        "",
        "",
        " (precision reached)",
        " (the most allowed; precision not reached)",
        " (more would not help: the entropy bracket limits the precision)",
        " (as many as auto spends; --trials N runs more)"};
    Text trials = text_format(", %" PRIu64 " trial%s%s", point->trials,
                              point->trials == 1 ? "" : "s", notes[point->ending]);
    fputc('\n', stream);
    terminal_line(stream, "%s", point->label.text);
    terminal_line(stream, "  entropy %.1f .. %.1f bits%s", floor(10 * point->entropy.lower) / 10,
                  ceil(10 * point->entropy.upper) / 10, measured ? trials.text : "");
    bool predicts = false, doubts = false;
    ARRAY_FOR_EACH(row, &point->rows) {
        predicts |= !isnan(row->predicted.ratio);
        doubts |= !isnan(row->predicted.ratio) && !row->predicted.reliable;
    }
    print_source_rows(point, predicts, stream);
    if (doubts) {
        terminal_line(stream,
                      "  ? not reliable: the predicted R - R* may be off by more than 10%%");
    }
    print_estimate_notes(point, stream);
    print_reasons(point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        const ResultRow *lowest =
            row_starts_sweep(row, point) ? curve_lowest(row->scheme, &row->setting, point) : NULL;
        if (lowest != NULL && lowest->bits.count > 0) {
            print_lowest(lowest, point, lowest->scheme->varied, stream);
        }
        print_search(row, stream);
    }
}

static void print_files(const Results *results, const ResultPoint *point, FILE *stream) {
    terminal_line(stream, "%s",
                  table_files(results, text_format(" (%.0f bits)", point->input_bits).text).text);
    fputc('\n', stream);
    print_file_rows(point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row_chosen_as(row, RULE_BEST) && lowest_look_further(row, point) != NULL) {
            print_lowest(row, point, 0, stream);
        }
    }
}

void table_print(const Results *results, FILE *stream) {
    if (*results->title != '\0' || results->partial || !results->of_files) {
        terminal_line(stream, "%s%s", *results->title != '\0' ? results->title : "Results",
                      results->partial ? " (PARTIAL)" : "");
    }
    ARRAY_FOR_EACH(point, &results->points) {
        if (results->of_files) {
            print_files(results, point, stream);
        } else {
            print_source(point, results->measured, stream);
        }
    }
}
