#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { COLUMNS = 7 };

typedef struct {
    Text cells[COLUMNS];
} Line;

typedef struct {
    Line heading;
    int least_widths[COLUMNS];
    size_t first_flush_right; /* the columns before this one are flush left */
    bool best_only;
    Line (*line)(const ResultRow *row);
} TableStyle;

static Line source_line(const ResultRow *row) {
    const BoundCheck *check = row_headline(row);
    bool only_unmeasured = isnan(row->ratio.mean) && !isnan(check->bound);
    return (Line){{
        text_format("%s", row->setting.scheme->name),
        table_setting(row),
        table_ratio(row),
        table_interval(row),
        text_ratio(row_bound(row, "theorem")),
        text_format(isnan(check->bound) ? "%s" : "%s %s", text_ratio(check->bound).text,
                    check->name),
        text_format("%s", only_unmeasured ? "-" : verdict_names[row_verdict(row)]),
    }};
}

static Line file_line(const ResultRow *row) {
    double mean = row->mean_chunk / 8;
    return (Line){{
        text_format("%s", row->setting.scheme->name),
        table_setting_in_bytes(&row->setting),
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
                 {"theorem"},
                 {"bound"},
                 {"verdict"}}},
    .first_flush_right = COLUMNS,
    .line = source_line,
};

static const TableStyle file_style = {
    .heading = {{{"scheme"},
                 {"best setting"},
                 {"encoded bits"},
                 {"in bytes"},
                 {"of input"},
                 {"mean chunk"},
                 {"dictionary"}}},
    .least_widths = {8, 27, 14, 10, 8, 10, 10},
    .first_flush_right = 2,
    .best_only = true,
    .line = file_line,
};

static void widen(size_t widths[COLUMNS], Line line) {
    for (size_t i = 0; i < COLUMNS; i++) {
        widths[i] = max_u64(widths[i], strlen(line.cells[i].text));
    }
}

static void print_line(const TableStyle *style, const size_t widths[COLUMNS], Line line,
                       FILE *stream) {
    for (size_t i = 0; i < COLUMNS; i++) {
        int width = (int)max_u64(widths[i], (uint64_t)style->least_widths[i]);
        if (i < style->first_flush_right) {
            width = i + 1 < COLUMNS ? -width : 0;
        }
        fprintf(stream, "  %*s", width, line.cells[i].text);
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
        fprintf(stream,
                "  %s: searched M = %" PRIu64 "..%" PRIu64 " on %" PRIu64 " other trial%s%s\n",
                row->setting.scheme->name, search->first_value,
                search->first_value + search->rates.count - 1, search->trials,
                search->trials == 1 ? "" : "s",
                search->smaller_out_of_reach ? "; a smaller M would take too much memory" : "");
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

static void print_source(const ResultPoint *point, bool measured, FILE *stream) {
    static const char *const notes[ENDING_COUNT] = {"", "", " (precision reached)",
                                                    " (the most allowed; precision not reached)"};
    fprintf(stream, "\n%s\n  entropy %.1f .. %.1f bits", point->label.text,
            floor(10 * point->entropy.lower) / 10, ceil(10 * point->entropy.upper) / 10);
    if (measured) {
        fprintf(stream, ", %" PRIu64 " trial%s%s", point->trials, point->trials == 1 ? "" : "s",
                notes[point->ending]);
    }
    fputc('\n', stream);
    print_rows(&source_style, point, stream);
    print_reasons(point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        print_search(row, stream);
    }
}

/* A best value at the end of its sweep may have a better one beyond it. */
static void print_hint(const ResultPoint *point, const ResultRow *row, FILE *stream) {
    const Scheme *scheme = row->setting.scheme;
    bool first = row == point->rows.data || row[-1].setting.scheme != scheme;
    bool last = row + 1 == point->rows.data + point->rows.count || row[1].setting.scheme != scheme;
    if (first != last && row->rate.mean < row[first ? 1 : -1].rate.mean &&
        setting_main(&row->setting) != (first ? 1 : scheme_main(scheme)->most)) {
        fprintf(stream, "  %s: the best %s is the %s tried; -%s sets other values\n", scheme->name,
                scheme_main(scheme)->name, first ? "smallest" : "largest",
                scheme_main(scheme)->name);
    }
}

static void print_files(const Results *results, const ResultPoint *point, FILE *stream) {
    fprintf(stream, "%s (%.0f bits), anchor %s\n\n", point->label.text, point->input_bits,
            results->anchor);
    print_rows(&file_style, point, stream);
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row_chosen_as(row, RULE_BEST)) {
            print_hint(point, row, stream);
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
