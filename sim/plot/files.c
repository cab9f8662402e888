/* The figures of settings measured on files. */
#include "sim/plot/bars.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"

#include <math.h>

enum { WIDTH = 880, SMALL_HEIGHT = 150, FEW_PANELS = 3 };

/* In the index's table. */
static const CodePart listed[] = {PART_NEW_CHUNKS, PART_POINTERS, PART_RUN_LENGTHS, PART_FLAGS,
                                  PART_HEADER};

typedef struct {
    const Results *results;
    const ResultPoint *point;
    ARRAY(ResultRow) best; /* of each scheme, in order; what they point to is borrowed */
} FileSweeps;

static double mean_bytes(const FileSweeps *sweeps, const ResultRow *row) {
    return sweeps->point->input_bits / 8 / row->chunks;
}

static double percent(const FileSweeps *sweeps, double bits) {
    return 100 * bits / sweeps->point->input_bits;
}

static Text caveat_of(const FileSweeps *sweeps, const ResultRow *best) {
    Text caveat = table_caveat(best, sweeps->point);
    return *caveat.text != '\0' ? text_format("; %s", caveat.text) : caveat;
}

/* "multi-chunk: best at M = 4" */
static Text best_words(const FileSweeps *sweeps, const ResultRow *best) {
    return text_format("%s: %s at %s", plot_scheme_label(best->scheme),
                       table_rank(best, sweeps->point), table_setting_in_bytes(best).text);
}

static void add_row(Panel *panel, const FileSweeps *sweeps, const ResultRow *best, Text rest) {
    figure_add_row(panel->figure, text_format("%s\t%s%s\t%s", best->scheme->name,
                                              table_setting_in_bytes(best).text,
                                              caveat_of(sweeps, best).text, rest.text)
                                      .text);
}

/* Between the powers of two around these lengths in bytes. */
static void write_length_axis(Panel *panel, double least, double most) {
    panel->right = lettering_width("KiB", TYPE_USUAL);
    tics_write(panel->figure, "x",
               &(AxisRange){0.999 * exp2(ceil(log2(least)) - 1),
                            1.001 * exp2(floor(log2(most)) + 1), .bytes = true,
                            .pixels = panel_inner_width(panel)});
}

static void write_curves(Panel *panel, const FileSweeps *sweeps, bool of_size) {
    Figure *figure = panel->figure;
    const ResultPoint *point = sweeps->point;
    double least = INFINITY, most = 0, bottom = INFINITY, top = 0;
    fprintf(figure->script, "count = %zu\narray schemes[count]\n", sweeps->best.count);
    ARRAY_FOR_EACH(best, &sweeps->best) {
        ARRAY_FOR_EACH(row, &point->rows) {
            double x = mean_bytes(sweeps, row);
            double y = of_size ? percent(sweeps, row->rate.mean) : row->dictionary;
            if (row->scheme == best->scheme) {
                /* One blank line breaks the line between two curves of a scheme. */
                bool follows = row > point->rows.data && row[-1].scheme == row->scheme;
                fputs(follows && row_starts_curve(row, point) ? "\n" : "", figure->data);
                fprintf(figure->data, "%.9g\t%.9g\t%d\n", x, y, row_chosen_as(row, RULE_BEST));
                least = fmin(least, x);
                most = fmax(most, x);
                bottom = fmin(bottom, y);
                top = fmax(top, y);
            }
        }
        figure_end_block(figure);
        fprintf(figure->script, "schemes[%d] = %d\n", figure->blocks,
                plot_scheme(sweeps->results, best->scheme));
        panel_key(panel, true,
                  text_format("%s%s%s%s", best_words(sweeps, best).text, of_size ? ", " : "",
                              of_size ? table_share(best).text : "", caveat_of(sweeps, best).text)
                      .text);
        Text amount = of_size ? table_share(best) : text_bytes(best->parts[PART_NEW_CHUNKS] / 8);
        add_row(panel, sweeps, best,
                text_format("%.0f\t%s", of_size ? best->rate.mean : best->dictionary, amount.text));
    }
    AxisRange y = of_size ? (AxisRange){0, 1.08 * top, .linear = true, .pixels = panel->height}
                          : axis_around(bottom, top, false, panel->height);
    y.upright = true;
    y.whole = !of_size;
    panel->script = "plots/tune/curves.gp";
    panel->x_label = text_format("mean chunk length");
    panel->y_label =
        text_format("%s", of_size ? "encoded size, % of the input" : "distinct chunks");
    panel->left = tics_write(figure, "y", &y);
    write_length_axis(panel, least, most);
    fprintf(figure->script, "y_linear = %d\n", y.linear);
    panel_note(panel, "Each scheme's shortest code is ringed.");
}

static Status write_size(Panel *panel, const void *subject, size_t index) {
    (void)index;
    write_curves(panel, subject, true);
    return STATUS_OK;
}

static Status write_dictionary(Panel *panel, const void *subject, size_t index) {
    (void)index;
    write_curves(panel, subject, false);
    return STATUS_OK;
}

static Status write_breakdown(Panel *panel, const void *subject, size_t index) {
    Status status = STATUS_OK;
    const FileSweeps *sweeps = subject;
    const ResultRow *best = &sweeps->best.data[index];
    ARRAY(Bar) bars = {0};
    Text cells = {""};
    ARRAY_FOR_EACH(row, &sweeps->point->rows) {
        const double *parts = row->parts;
        if (row_on_curve(row, best->scheme, &best->setting)) {
            TRY_OUT(ARRAY_PUSH(&bars,
                               (Bar){row_parameter(row),
                                     {percent(sweeps, parts[PART_NEW_CHUNKS]),
                                      percent(sweeps, parts[PART_RUN_LENGTHS]),
                                      percent(sweeps, parts[PART_POINTERS]),
                                      percent(sweeps, parts[PART_FLAGS] + parts[PART_HEADER])}}));
        }
    }
    for (size_t i = 0; i < COUNT_OF(listed); i++) {
        text_append(&cells, "%s%.0f", i > 0 ? "\t" : "", best->parts[listed[i]]);
    }
    add_row(panel, sweeps, best, cells);
    panel->scheme = plot_scheme(sweeps->results, best->scheme);
    panel->title = text_format("%s, %s", best_words(sweeps, best).text, table_share(best).text);
    panel->x_label = plot_axis_title(&best->setting);
    panel->y_label = text_format("%% of the input");
    panel->height = panel->alone ? panel->height : SMALL_HEIGHT;
    status = bars_write(panel, bars.data, bars.count,
                        (const char *[]){"new chunks", "run lengths", "pointers", "flags, header"});
out:
    free(bars.data);
    return status;
}

static Status write_histogram(Panel *panel, const void *subject, size_t index) {
    const FileSweeps *sweeps = subject;
    const ResultRow *own = &sweeps->best.data[index];
    Figure *figure = panel->figure;
    double least = INFINITY, most = 0, top = 1, mean = mean_bytes(sweeps, own);
    fputs("# where an octave starts, in bytes\t% of the chunks\n", figure->data);
    ARRAY_FOR_EACH(best, &sweeps->best) { /* the panels share their x */
        for (int octave = 0; octave < RESULTS_OCTAVES; octave++) {
            double from = ldexp(1, octave) / 8;
            double share = 100 * (double)best->histogram[octave] / best->chunks;
            least = share > 0 ? fmin(least, from) : least;
            most = share > 0 ? fmax(most, from) : most;
            if (share > 0 && best == own) {
                fprintf(figure->data, "%.17g\t%.9g\n", from, share);
                top = fmax(top, share);
            }
        }
    }
    figure_end_block(figure);
    add_row(panel, sweeps, own,
            text_format("%.0f\t%.6g\t%.15g", own->chunks, mean, (double)own->longest_chunk / 8));
    panel->script = "plots/tune/chunks.gp";
    panel->scheme = plot_scheme(sweeps->results, own->scheme);
    panel->title =
        text_format("%s, %s", plot_scheme_label(own->scheme), table_setting_in_bytes(own).text);
    panel->x_label = text_format("chunk length; a bar includes its left edge");
    panel->y_label = text_format("%% of the chunks");
    panel->height = panel->alone ? panel->height : SMALL_HEIGHT;
    panel->left = tics_write(
        figure, "y",
        &(AxisRange){0, 1.001 * top, .linear = true, .upright = true, .pixels = panel->height});
    write_length_axis(panel, least, 2 * most);
    figure_set_number(figure, "scheme", panel->scheme);
    figure_set_number(figure, "mean", mean);
    panel_key(panel, true, text_format(mean < 1000 ? "mean, %.4g B" : "mean, %.0f B", mean).text);
    return STATUS_OK;
}

static Status write_empty(Panel *panel, const void *subject, size_t index) {
    (void)subject;
    (void)index;
    panel->script = "plots/tune/empty.gp";
    panel->height = LINE_PIXELS;
    panel_note(panel, "The input is empty: every setting encodes it in 0 bits.");
    return STATUS_OK;
}

static Text panel_name(const void *subject, size_t index) {
    return text_format("%s", ((const FileSweeps *)subject)->best.data[index].scheme->name);
}

/* Those with a `panel_name` have a panel for each scheme. Two columns go before `table_heading`. */
static const PanelFigure figures[] = {
    {"tune_size", "Encoded size",
     .caption = "The encoded size of every setting, against its mean chunk length.",
     .table_heading = "encoded bits\tof the input", .write = write_size},
    {"tune_breakdown", "Where the bits go",
     .caption = "What the code of every setting is spent on; the table is in bits.",
     .table_heading = "new chunks\tpointers\trun lengths\tflags\theader", .panel_name = panel_name,
     .write = write_breakdown},
    {"tune_chunks", "Chunk lengths of the shortest codes",
     .caption = "Chunk lengths, by octave. The mean is that of the chunks, not of the bins.",
     .table_heading = "chunks\tmean bytes\tlongest bytes", .panel_name = panel_name,
     .write = write_histogram},
    {"tune_dictionary", "Size of the dictionary",
     .caption = "The number of distinct chunks under every setting.",
     .table_heading = "entries\tthey hold", .write = write_dictionary},
};

static const PanelFigure figure_of_nothing = {
    "tune_size", "Encoded size", .caption = "The input is empty.", .write = write_empty};

static Status draw(Gallery *gallery, const FileSweeps *sweeps, PanelFigure figure, Error *error) {
    Text files = table_files(sweeps->results, "");
    Text heading = text_format("scheme\t%s\t%s", table_best_heading(sweeps->point).text,
                               figure.table_heading != NULL ? figure.table_heading : "");
    figure.subtitle = files.text;
    figure.table_heading = heading.text;
    figure.partial = sweeps->results->partial;
    figure.width = WIDTH;
    figure.count = figure.panel_name != NULL ? sweeps->best.count : sweeps->best.count > 0;
    figure.columns = figure.count > FEW_PANELS ? 2 : 1;
    figure.subject = sweeps;
    return panels_draw(gallery, &figure, error);
}

Status plot_files(Gallery *gallery, const Results *results, Error *error) {
    Status status = STATUS_OK;
    FileSweeps sweeps = {.results = results, .point = results->points.data};
    bool empty = sweeps.point->input_bits == 0;
    ARRAY_FOR_EACH(row, &sweeps.point->rows) {
        if (row_chosen_as(row, RULE_BEST)) {
            TRY_OUT(ARRAY_PUSH(&sweeps.best, *row));
        }
    }
    for (size_t i = 0; i < (empty ? 1 : COUNT_OF(figures)); i++) {
        TRY_OUT(draw(gallery, &sweeps, empty ? figure_of_nothing : figures[i], error));
    }
out:
    free(sweeps.best.data);
    return status;
}
