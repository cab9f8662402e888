#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { COLUMNS = 8, PREDICTED_COLUMN = 4 };

typedef struct {
    Text cells[COLUMNS];
} Line;

typedef struct {
    Line heading;
    size_t least_widths[COLUMNS];
    size_t first_flush_right; /* the columns before this one are flush left */
    unsigned hidden;          /* a bit for each column that is left out */
    bool best_only;
    Line (*line)(const ResultRow *row);
} TableStyle;

static Line source_line(const ResultRow *row) {
    const BoundCheck *check = row_headline(row);
    bool only_unmeasured = isnan(row->ratio.mean) && !isnan(check->bound);
    return (Line){{
        text_format("%s", row->scheme->name),
        table_setting(row),
        text_format("%s%s", table_ratio(row).text, row->strata.list.count > 0 ? "*" : ""),
        table_interval(row),
        table_predicted(row),
        text_ratio(row_bound(row, "theorem")),
        text_format(isnan(check->bound) ? "%s" : "%s %s", text_ratio(check->bound).text,
                    check->name),
        text_format("%s", only_unmeasured ? "-" : verdict_names[row_verdict(row)]),
    }};
}

static Line file_line(const ResultRow *row) {
    double mean = row->mean_chunk / 8;
    return (Line){{
        text_format("%s", row->scheme->name),
        table_setting_in_bytes(row),
        text_format("%.0f", row->rate.mean),
        text_bytes(row->rate.mean / 8),
        table_share(row),
        isnan(mean)  ? text_format("-")
        : mean < 100 ? text_format("%.3g B", mean)
                     : text_bytes(mean),
        text_format("%.0f", row->dictionary),
    }};
}

static const TableStyle source_style = {
    .heading = {{{"scheme"},
                 {"setting"},
                 {"R/R*"},
                 {"95% interval"},
                 {"predicted"},
                 {"theorem"},
                 {"bound"},
                 {"verdict"}}},
    .first_flush_right = COLUMNS,
    .line = source_line,
};

static const TableStyle file_style = {
    .heading = {{{"scheme"},
                 {""},
                 {"encoded bits"},
                 {"in bytes"},
                 {"of input"},
                 {"mean chunk"},
                 {"dictionary"}}},
    .least_widths = {8, 27, 14, 10, 8, 10, 10},
    .first_flush_right = 2,
    .hidden = 1U << (COLUMNS - 1),
    .best_only = true,
    .line = file_line,
};

static size_t characters_in(const char *text) {
    size_t count = 0;
    for (; *text != '\0'; text++) {
        count += (*text & 0xc0) != 0x80;
    }
    return count;
}

static void widen(size_t widths[COLUMNS], Line line) {
    for (size_t i = 0; i < COLUMNS; i++) {
        widths[i] = max_u64(widths[i], characters_in(line.cells[i].text));
    }
}

static void print_line(const TableStyle *style, const size_t widths[COLUMNS], Line line,
                       FILE *stream) {
    for (size_t i = 0; i < COLUMNS; i++) {
        const char *cell = line.cells[i].text;
        if (style->hidden >> i & 1) {
            continue;
        }
        int width =
            (int)(max_u64(widths[i], style->least_widths[i]) + strlen(cell) - characters_in(cell));
        if (i < style->first_flush_right) {
            width = i + 1 < COLUMNS ? -width : 0;
        }
        fprintf(stream, "  %*s", width, cell);
    }
    fputc('\n', stream);
}

static void print_rows(const TableStyle *style, const ResultPoint *point, FILE *stream) {
    size_t widths[COLUMNS] = {0};
    widen(widths, style->heading);
    ARRAY_FOR_EACH(row, &point->rows) {
        if (!style->best_only || row_chosen_as(row, RULE_BEST)) {
            widen(widths, style->line(row));
        }
    }
    print_line(style, widths, style->heading, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        if (!style->best_only || row_chosen_as(row, RULE_BEST)) {
            print_line(style, widths, style->line(row), stream);
        }
    }
}

static void print_search(const ResultRow *row, FILE *stream) {
    const ResultSearch *search = &row->search;
    if (search->rates.count > 0) {
        fprintf(
            stream, "  %s: searched M = %" PRIu64 "..%" PRIu64 " on %" PRIu64 " other trial%s%s\n",
            row->scheme->name, search->first_value, search->first_value + search->rates.count - 1,
            search->trials, search->trials == 1 ? "" : "s",
            search->smaller_out_of_reach ? "; a smaller M would take too much memory" : "");
    }
    if (search->ties.count > 0) {
        fprintf(stream, "  %s: the search cannot tell M = %.0f from", row->setting.scheme->name,
                row_parameter(row));
        ARRAY_FOR_EACH(tie, &search->ties) {
            fprintf(stream, "%s %" PRIu64, tie == search->ties.data ? "" : ",", *tie);
        }
        fputc('\n', stream);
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
        fprintf(stream, "  no interval: %s\n", neediest->why_none.text);
    }
    if (stratified > 0) {
        fputs("  * from further trials, in strata by the number of costly symbols\n", stream);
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
            fprintf(stream, "  %s: %s\n", verdict_names[check->verdict], check->why);
        }
    }
}

static void print_lowest(const ResultRow *lowest, const ResultPoint *point, FILE *stream) {
    Text caveat = table_caveat(lowest, point);
    fprintf(stream, "  %s: %s at %s%s%s", lowest->scheme->name, table_rank(lowest, point),
            setting_words(&lowest->setting, MAIN_PARAMETER | lowest->scheme->varied, false).text,
            *caveat.text != '\0' ? "; " : "", caveat.text);
    if (lowest->scheme->paper != NULL && lowest_look_further(lowest, point) != NULL) {
        fprintf(stream, ", and -%s sets other values", scheme_main(lowest->scheme->paper)->name);
    }
    fputc('\n', stream);
}

static void print_source(const ResultPoint *point, bool measured, FILE *stream) {
    static const char *const notes[ENDING_COUNT] = {
        "",
        "",
        " (precision reached)",
        " (the most allowed; precision not reached)",
        " (more would not help: the entropy bracket limits the precision)",
        " (as many as auto spends; --trials N runs more)"};
    fprintf(stream, "\n%s\n  entropy %.1f .. %.1f bits", point->label.text,
            floor(10 * point->entropy.lower) / 10, ceil(10 * point->entropy.upper) / 10);
    if (measured) {
        fprintf(stream, ", %" PRIu64 " trial%s%s", point->trials, point->trials == 1 ? "" : "s",
                notes[point->ending]);
    }
    fputc('\n', stream);
    bool predicts = false, doubts = false;
    ARRAY_FOR_EACH(row, &point->rows) {
        predicts |= !isnan(row->predicted.ratio);
        doubts |= !isnan(row->predicted.ratio) && !row->predicted.reliable;
    }
    TableStyle style = source_style;
    style.hidden = predicts ? 0 : 1U << PREDICTED_COLUMN;
    print_rows(&style, point, stream);
    if (doubts) {
        fputs("  ? not reliable: the predicted R - R* may be off by more than 10%\n", stream);
    }
    print_estimate_notes(point, stream);
    print_reasons(point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        const ResultRow *lowest =
            row_starts_sweep(row, point) ? curve_lowest(row->scheme, &row->setting, point) : NULL;
        if (lowest != NULL && lowest->bits.count > 0) {
            print_lowest(lowest, point, stream);
        }
        print_search(row, stream);
    }
}

static void print_files(const Results *results, const ResultPoint *point, FILE *stream) {
    fprintf(stream, "%s\n\n",
            table_files(results, text_format(" (%.0f bits)", point->input_bits).text).text);
    TableStyle style = file_style;
    style.heading.cells[1] = table_best_heading(point);
    print_rows(&style, point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row_chosen_as(row, RULE_BEST) && lowest_look_further(row, point) != NULL) {
            print_lowest(row, point, stream);
        }
    }
}

void table_print(const Results *results, FILE *stream) {
    if (*results->title != '\0' || results->partial || !results->of_files) {
        fprintf(stream, "%s%s\n", *results->title != '\0' ? results->title : "Results",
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
