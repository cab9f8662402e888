#include "sim/plot/kinds.h"
#include "sim/report/tables.h"

#include <math.h>

enum { WIDTH = 880, TITLE_COLUMNS = 90, MOST_BAR_LABELS = 16, KEY_LINE_PIXELS = 22 };

/* From the foot of a bar to its top. */
static const CodePart stacked[] = {PART_NEW_CHUNKS, PART_POINTERS, PART_RUN_LENGTHS, PART_FLAGS,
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

static void add_heading(Figure *figure, const FileSweeps *sweeps, const char *rest) {
    figure_add_row(
        figure, text_format("scheme\t%s\t%s", table_best_heading(sweeps->point).text, rest).text);
}

/* The first two cells of a row of the index's table. */
static Text name_cells(const FileSweeps *sweeps, const ResultRow *best) {
    return text_format("%s\t%s%s", best->scheme->name, table_setting_in_bytes(best).text,
                       caveat_of(sweeps, best).text);
}

/* What every script for files knows. A panel or a curve i, from 1, is a scheme. */
static Status start(const FileSweeps *sweeps, Figure *figure, const char *name, int height,
                    const char *what) {
    TRY(figure_start(figure, name, WIDTH, height));
    figure_set_wrapped(figure, "heading",
                       text_format("%s: %s", what, table_files(sweeps->results, "").text).text,
                       TITLE_COLUMNS);
    plot_name_schemes(figure, sweeps->results);
    fprintf(figure->script,
            "n = %zu\narray ids[n]\narray best[n]\narray best_share[n]\n"
            "array rank[n]\narray caveat[n]\n",
            sweeps->best.count);
    for (size_t i = 0; i < sweeps->best.count; i++) {
        const ResultRow *best = &sweeps->best.data[i];
        figure_set_number(figure, text_format("ids[%zu]", i + 1).text,
                          plot_scheme(sweeps->results, best->scheme));
        figure_set_text(figure, text_format("best[%zu]", i + 1).text,
                        table_setting_in_bytes(best).text);
        figure_set_text(figure, text_format("best_share[%zu]", i + 1).text, table_share(best).text);
        figure_set_text(figure, text_format("rank[%zu]", i + 1).text,
                        table_rank(best, sweeps->point));
        figure_set_text(figure, text_format("caveat[%zu]", i + 1).text,
                        caveat_of(sweeps, best).text);
    }
    return STATUS_OK;
}

/* Gives the script powers of two around these lengths in bytes, and names for them. */
static void set_length_axis(Figure *figure, double least, double most) {
    const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    int low = (int)ceil(log2(least)) - 1, high = (int)floor(log2(most)) + 1;
    int step = 1 + (high - low) / 11;
    fprintf(
        figure->script,
        "set logscale x 2\nset xrange [0.999 * 2.0**%d:1.001 * 2.0**%d]\nunset mxtics\nset xtics (",
        low, high);
    for (int log = low; log <= high; log += step) {
        int unit = log < 0 ? 0 : log / 10 % (int)COUNT_OF(units);
        fprintf(figure->script, "%s'%g %s' 2.0**%d", log > low ? ", " : "",
                ldexp(1, log - 10 * unit), units[unit], log);
    }
    fputs(")\n", figure->script);
}

static Status draw_curves(Gallery *gallery, const FileSweeps *sweeps, bool of_size, Error *error) {
    Figure figure;
    double least = INFINITY, most = 0, top = 0;
    TRY(start(sweeps, &figure, of_size ? "tune_size" : "tune_dictionary",
              540 +
                  KEY_LINE_PIXELS * (int)(max_u64(sweeps->best.count, SCHEME_COUNT) - SCHEME_COUNT),
              of_size ? "Encoded size" : "Size of the dictionary"));
    add_heading(&figure, sweeps, of_size ? "encoded bits\tof the input" : "entries\tthey hold");
    ARRAY_FOR_EACH(best, &sweeps->best) {
        ARRAY_FOR_EACH(row, &sweeps->point->rows) {
            double x = mean_bytes(sweeps, row);
            double y = of_size ? percent(sweeps, row->rate.mean) : row->dictionary;
            if (row->scheme == best->scheme) {
                /* One blank line breaks the line between two curves of a scheme. */
                bool follows = row > sweeps->point->rows.data && row[-1].scheme == row->scheme;
                fputs(follows && row_starts_curve(row, sweeps->point) ? "\n" : "", figure.data);
                fprintf(figure.data, "%.9g\t%.9g\t%d\n", x, y, row_chosen_as(row, RULE_BEST));
                least = fmin(least, x);
                most = fmax(most, x);
                top = fmax(top, y);
            }
        }
        fputs("\n\n", figure.data);
        Text amount = of_size ? table_share(best) : text_bytes(best->parts[PART_NEW_CHUNKS] / 8);
        figure_add_row(&figure,
                       text_format("%s\t%.0f\t%s", name_cells(sweeps, best).text,
                                   of_size ? best->rate.mean : best->dictionary, amount.text)
                           .text);
    }
    set_length_axis(&figure, least, most);
    figure_set_number(&figure, "top", top);
    figure_set_number(&figure, "of_size", of_size);
    return gallery_draw(gallery, &figure, "plots/tune/curves.gp",
                        of_size
                            ? "The encoded size of every setting, against its mean chunk length."
                            : "The number of distinct chunks under every setting.",
                        error);
}

static Status draw_breakdown(Gallery *gallery, const FileSweeps *sweeps, Error *error) {
    Figure figure;
    TRY(start(sweeps, &figure, "tune_breakdown", 80 + 240 * (int)sweeps->best.count,
              "Where the bits go"));
    add_heading(&figure, sweeps, "new chunks\tpointers\trun lengths\tflags\theader");
    figure_set_number(&figure, "most_labels", MOST_BAR_LABELS);
    fputs("array x_labels[n]\narray has_runs[n]\n", figure.script);
    ARRAY_FOR_EACH(best, &sweeps->best) {
        ptrdiff_t panel = best - sweeps->best.data + 1;
        figure_set_text(&figure, text_format("x_labels[%td]", panel).text,
                        plot_axis_title(&best->setting).text);
        figure_set_number(&figure, text_format("has_runs[%td]", panel).text,
                          best->parts[PART_RUN_LENGTHS] > 0);
        ARRAY_FOR_EACH(row, &sweeps->point->rows) {
            if (!row_on_curve(row, best->scheme, &best->setting)) {
                continue;
            }
            double sum = 0;
            fprintf(figure.data, "%.0f", row_parameter(row));
            for (size_t i = 0; i < COUNT_OF(stacked); i++) {
                fprintf(figure.data, "\t%.9g", percent(sweeps, sum += row->parts[stacked[i]]));
            }
            fputc('\n', figure.data);
        }
        fputs("\n\n", figure.data);
        Text cells = name_cells(sweeps, best);
        for (size_t i = 0; i < COUNT_OF(stacked); i++) {
            text_append(&cells, "\t%.0f", best->parts[stacked[i]]);
        }
        figure_add_row(&figure, cells.text);
    }
    return gallery_draw(gallery, &figure, "plots/tune/breakdown.gp",
                        "What the code of every setting is spent on; the table is in bits.", error);
}

static Status draw_histograms(Gallery *gallery, const FileSweeps *sweeps, Error *error) {
    Figure figure;
    double least = INFINITY, most = 0;
    TRY(start(sweeps, &figure, "tune_chunks", 80 + 240 * (int)sweeps->best.count,
              "Chunk lengths of the shortest codes"));
    add_heading(&figure, sweeps, "chunks\tmean bytes\tlongest bytes");
    fputs("array mean[n]\n", figure.script);
    for (size_t i = 0; i < sweeps->best.count; i++) {
        const ResultRow *best = &sweeps->best.data[i];
        for (int octave = 0; octave < RESULTS_OCTAVES; octave++) {
            double from = ldexp(1, octave) / 8, chunks = (double)best->histogram[octave];
            if (chunks > 0) {
                fprintf(figure.data, "%.17g\t%.9g\n", from, 100 * chunks / best->chunks);
                least = fmin(least, from);
                most = fmax(most, from);
            }
        }
        fputs("\n\n", figure.data);
        figure_set_number(&figure, text_format("mean[%zu]", i + 1).text, mean_bytes(sweeps, best));
        figure_add_row(&figure, text_format("%s\t%.0f\t%.6g\t%.15g", name_cells(sweeps, best).text,
                                            best->chunks, mean_bytes(sweeps, best),
                                            (double)best->longest_chunk / 8)
                                    .text);
    }
    set_length_axis(&figure, least, 2 * most);
    return gallery_draw(
        gallery, &figure, "plots/tune/chunks.gp",
        "Chunk lengths, by octave. The mean is that of the chunks, not of the bins.", error);
}

static Status draw_all(Gallery *gallery, const FileSweeps *sweeps, Error *error) {
    if (sweeps->point->input_bits == 0) {
        Figure figure;
        TRY(start(sweeps, &figure, "tune_size", 160, "Encoded size"));
        return gallery_draw(gallery, &figure, "plots/tune/empty.gp", "The input is empty.", error);
    }
    TRY(draw_curves(gallery, sweeps, true, error));
    TRY(draw_breakdown(gallery, sweeps, error));
    TRY(draw_histograms(gallery, sweeps, error));
    return draw_curves(gallery, sweeps, false, error);
}

Status plot_files(Gallery *gallery, const Results *results, Error *error) {
    Status status = STATUS_OK;
    FileSweeps sweeps = {.results = results, .point = results->points.data};
    ARRAY_FOR_EACH(row, &sweeps.point->rows) {
        if (row_chosen_as(row, RULE_BEST)) {
            TRY_OUT(ARRAY_PUSH(&sweeps.best, *row));
        }
    }
    status = draw_all(gallery, &sweeps, error);
out:
    free(sweeps.best.data);
    return status;
}
