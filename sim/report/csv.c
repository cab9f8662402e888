/* results.csv (docs/results.md). Each cell is given with its heading, so the two stay in step. */
#include "sim/base/files.h"
#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef ARRAY(const char *) Names;

typedef struct {
    FILE *stream;
    bool of_headings; /* the values are passed over */
    size_t point;     /* its number */
    size_t cells;
    const Names *parameters; /* that need a column of their own */
    bool varied;             /* some source has align, popularity or edits */
    bool has_mean_chunk;     /* some row of a source has one */
} Line;

/* Whether it is now for the caller to write the value. */
static bool start_cell(Line *line, const char *heading) {
    fprintf(line->stream, "%s%s", line->cells++ > 0 ? "," : "", line->of_headings ? heading : "");
    return !line->of_headings;
}

/* For the program's own words, which need no quotes. */
static void add_word(Line *line, const char *heading, const char *word) {
    if (start_cell(line, heading)) {
        fputs(word, line->stream);
    }
}

static void add_number(Line *line, const char *heading, double value) {
    add_word(line, heading, isnan(value) ? "" : text_exact(value).text);
}

static void add_interval(Line *line, const char *heading, Interval interval) {
    add_number(line, heading, interval.mean);
    add_number(line, text_format("%s_low", heading).text, interval.low);
    add_number(line, text_format("%s_high", heading).text, interval.high);
}

static void add_names(Line *line, const ResultPoint *point, const ResultRow *row) {
    if (start_cell(line, "source")) {
        quote_csv(point->label.text, line->stream);
    }
    if (row->scheme->paper != NULL) {
        add_word(line, "scheme", row->scheme->name);
    } else if (start_cell(line, "scheme")) {
        quote_csv(row->scheme->name, line->stream);
    }
}

static void add_parameter(Line *line, const char *heading, const ResultRow *row, const char *name) {
    size_t i = setting_index(&row->setting, name);
    bool has_it = i < setting_count(&row->setting);
    if (has_it && row->setting.values[i] > UINT64_C(1) << 53) { /* a double would round it */
        add_word(line, heading, text_format("%" PRIu64, row->setting.values[i]).text);
    } else {
        add_number(line, heading, has_it ? (double)row->setting.values[i] : NAN);
    }
}

static void add_parts(Line *line, const ResultRow *row) {
    for (CodePart part = 0; part < PART_COUNT; part++) {
        add_number(line, part_names[part], row->parts[part]);
    }
}

static Text chosen_as(const ResultRow *row) {
    Text text = {""};
    for (Rule rule = 0; rule <= CHOSEN_LISTED; rule++) {
        if (row_chosen_as(row, rule)) {
            text_append(&text, "%s%s", *text.text != '\0' ? " " : "", chosen_as_name(rule));
        }
    }
    return text;
}

static void add_source_cells(Line *line, const Results *results, const ResultPoint *point,
                             const ResultRow *row) {
    static const char *const bounds[] = {
        "theorem", "coarse", "fine", "constant_coarse", "constant_fine", "bracket", "few_symbols"};
    add_number(line, "point", (double)line->point);
    add_names(line, point, row);
    add_word(line, "chosen_as", chosen_as(row).text);
    add_number(line, "A", point->A);
    add_number(line, "B", point->B);
    add_number(line, "mean_length", point->mean_length);
    add_parameter(line, "D", row, "D");
    add_parameter(line, "M", row, "M");
    add_number(line, "trials", results->measured ? (double)row->bits.count : NAN);
    add_number(line, "entropy_lower", point->entropy.lower);
    add_number(line, "entropy_upper", point->entropy.upper);
    add_interval(line, "rate", row->rate);
    add_interval(line, "ratio", row->ratio);
    add_parts(line, row);
    add_number(line, "restored", row->restored);
    add_number(line, "chunks", row->chunks);
    add_number(line, "dictionary", row->dictionary);
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        add_number(line, text_format("bound_%s", bounds[i]).text, row_bound(row, bounds[i]));
    }
    add_word(line, "verdict", verdict_names[row_verdict(row)]);
    add_word(line, "partial", results->partial ? "true" : "false");
}

static void add_predicted_cells(Line *line, const ResultPrediction *predicted) {
    add_number(line, "predicted_rate", predicted->rate);
    add_number(line, "predicted_ratio", predicted->ratio);
    for (CodePart part = 0; part < PART_COUNT; part++) {
        add_number(line, text_format("predicted_%s", part_names[part]).text,
                   predicted->parts[part]);
    }
    const char *reliable = predicted->reliable ? "true" : "false";
    add_word(line, "predicted_reliable", isnan(predicted->rate) ? "" : reliable);
}

static void add_file_cells(Line *line, const Results *results, const ResultPoint *point,
                           const ResultRow *row) {
    add_names(line, point, row);
    add_word(line, "anchor",
             row->scheme->paper != NULL && row->setting.period == 0 ? results->anchor : "");
    add_word(line, "best", row_chosen_as(row, RULE_BEST) ? "true" : "false");
    add_parameter(line, "D", row, "D");
    add_parameter(line, "M", row, "M");
    add_parameter(line, "max_chunk", row, "max_chunk");
    add_number(line, "share", row->share);
    add_number(line, "container_bytes",
               row->container_bytes > 0 ? (double)row->container_bytes : NAN);
    add_number(line, "chunks", row->chunks);
    add_number(line, "dictionary", row->dictionary);
    add_number(line, "mean_chunk", row->mean_chunk);
    add_number(line, "longest_chunk", (double)row->longest_chunk);
    add_word(line, "bits", text_format("%.0f", row->rate.mean).text);
    add_parts(line, row);
}

static void write_line(Line line, const Results *results, const ResultPoint *point,
                       const ResultRow *row) {
    (results->of_files ? add_file_cells : add_source_cells)(&line, results, point, row);
    add_word(&line, "chunker", row->setting.chunker->name);
    add_word(&line, "coder", row->setting.coder->name);
    for (size_t i = 0; i < line.parameters->count; i++) {
        const char *name = line.parameters->data[i];
        add_parameter(&line, text_format("parameter_%s", name).text, row, name);
    }
    if (!results->of_files) {
        add_predicted_cells(&line, &row->predicted);
    }
    if (line.varied) {
        add_number(&line, "align", point->align);
        add_number(&line, "exponent", point->exponent);
        add_number(&line, "flip", point->flip);
        add_number(&line, "splice", point->splice);
    }
    if (line.has_mean_chunk) {
        add_number(&line, "mean_chunk", row->mean_chunk);
    }
    fputc('\n', line.stream);
}

/* Adds the row's parameters that have no column yet. */
static Status list_parameters(Names *names, const ResultRow *row, bool of_files) {
    for (size_t p = 0; p < setting_count(&row->setting); p++) {
        const char *name = setting_parameter(&row->setting, p)->name;
        bool has_column = strcmp(name, "D") == 0 || strcmp(name, "M") == 0 ||
                          (of_files && strcmp(name, "max_chunk") == 0);
        for (size_t i = 0; i < names->count; i++) {
            has_column |= strcmp(names->data[i], name) == 0;
        }
        if (!has_column) {
            TRY(ARRAY_PUSH(names, name));
        }
    }
    return STATUS_OK;
}

Status table_write_csv(const Results *results, const char *folder, Error *error) {
    Status status = STATUS_OK;
    Output output;
    Names parameters = {0};
    ResultRow blank = result_row_make(results->schemes, setting_make(SCHEME_FIXED, 1));
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            TRY_OUT(list_parameters(&parameters, row, results->of_files));
        }
    }
    TRY_OUT(output_open_in(&output, folder, "results.csv", error));
    Line line = {output.stream, .of_headings = true, .parameters = &parameters};
    ARRAY_FOR_EACH(point, &results->points) {
        line.varied |= point->varied;
        ARRAY_FOR_EACH(row, &point->rows) {
            line.has_mean_chunk |= !results->of_files && !isnan(row->mean_chunk);
        }
    }
    write_line(line, results, &(ResultPoint){0}, &blank);
    line.of_headings = false;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            write_line(line, results, point, row);
        }
        line.point++;
    }
    status = output_commit(&output, error);
out:
    free(parameters.data);
    return status;
}
