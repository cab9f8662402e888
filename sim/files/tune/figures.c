#include "sim/files/tune/figures.h"

#include "sim/files/tune/report.h"
#include "sim/report/results.h"

#include <math.h>

enum { WIDTH = 880, TITLE_COLUMNS = 90, MOST_BAR_LABELS = 16 };

static const char *const parts[] = {"new_chunks", "pointers", "run_lengths", "flags", "header"};

typedef struct {
    const cJSON *entries;
    double input_bits;
    Text subject;
    const cJSON *best[SCHEME_COUNT]; /* of the schemes that there are, in order */
    size_t scheme_count;
} Findings;

bool tune_results_recognised(const cJSON *results) {
    return json_get(json_get(results, "config"), "files") != NULL;
}

static bool is_count(double value, double least) {
    return value >= least && value <= 0x1p64 && value == floor(value);
}

static bool is_sound(const cJSON *entry, double input_bits) {
    const cJSON *bin = NULL;
    double least = input_bits > 0, sum = 0, chunks = 0;
    bool sound = is_count(results_parameter(entry), 1) && is_count(tune_bits(entry), least) &&
                 is_count(json_number(entry, "dictionary"), least);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        double bits = json_number(json_get(entry, "breakdown"), parts[i]);
        sound = sound && is_count(bits, 0);
        sum += bits;
    }
    cJSON_ArrayForEach(bin, json_get(entry, "histogram")) {
        sound = sound && is_count(json_number(bin, "from"), 1) &&
                is_count(json_number(bin, "chunks"), 1);
        chunks += json_number(bin, "chunks");
    }
    return sound && sum == tune_bits(entry) && chunks == json_number(entry, "chunks") &&
           (chunks > 0) == (input_bits > 0);
}

static bool findings_read(Findings *findings, const cJSON *results) {
    const cJSON *point = tune_point(results), *config = json_get(results, "config"), *entry = NULL;
    *findings = (Findings){
        .entries = json_get(point, "schemes"),
        .input_bits = json_number(json_get(point, "source"), "bits"),
        .subject =
            text_format("%s, anchor %s", json_text(point, "label"), json_text(config, "anchor")),
    };
    cJSON_ArrayForEach(entry, findings->entries) {
        size_t i = 0;
        if (!is_sound(entry, findings->input_bits)) {
            return false;
        }
        while (i < findings->scheme_count &&
               results_scheme(findings->best[i]) != results_scheme(entry)) {
            i++;
        }
        if (i == findings->scheme_count || tune_bits(entry) <= tune_bits(findings->best[i])) {
            findings->best[i] = entry;
        }
        findings->scheme_count += i == findings->scheme_count;
    }
    return findings->scheme_count > 0 && is_count(findings->input_bits, 0);
}

static double mean_bytes(const Findings *findings, const cJSON *entry) {
    return findings->input_bits / 8 / json_number(entry, "chunks");
}

static double percent(const Findings *findings, double bits) {
    return 100 * bits / findings->input_bits;
}

static Text setting_of(const cJSON *entry) {
    return parameter_describe(results_scheme(entry), results_parameter(entry));
}

/* What every script of tune knows. A panel or a curve i, from 1, is a scheme. */
static Status start(const Findings *findings, Figure *figure, const char *name, int height,
                    const char *what) {
    TRY(figure_start(figure, name, WIDTH, height));
    figure_set_wrapped(figure, "heading", text_format("%s: %s", what, findings->subject.text).text,
                       TITLE_COLUMNS);
    fprintf(figure->script, "n = %zu\narray ids[n]\narray best[n]\narray best_share[n]\n",
            findings->scheme_count);
    for (size_t i = 0; i < findings->scheme_count; i++) {
        figure_set_number(figure, text_format("ids[%zu]", i + 1).text,
                          results_scheme(findings->best[i])->id);
        figure_set_text(figure, text_format("best[%zu]", i + 1).text,
                        setting_of(findings->best[i]).text);
        figure_set_text(figure, text_format("best_share[%zu]", i + 1).text,
                        tune_share(findings->best[i]).text);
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

static Status draw_curves(Gallery *gallery, const Findings *findings, bool of_size, Error *error) {
    Figure figure;
    const cJSON *entry = NULL;
    double least = INFINITY, most = 0, top = 0;
    TRY(start(findings, &figure, of_size ? "tune_size" : "tune_dictionary", 540,
              of_size ? "Encoded size" : "Size of the dictionary"));
    figure_add_row(&figure, of_size ? "scheme\tbest setting\tencoded bits\tof the input"
                                    : "scheme\tbest setting\tentries\tthey hold");
    for (size_t i = 0; i < findings->scheme_count; i++) {
        const cJSON *best = findings->best[i];
        double stored = json_number(json_get(best, "breakdown"), "new_chunks") / 8;
        cJSON_ArrayForEach(entry, findings->entries) {
            double x = mean_bytes(findings, entry);
            double y =
                of_size ? percent(findings, tune_bits(entry)) : json_number(entry, "dictionary");
            if (results_scheme(entry) == results_scheme(best)) {
                fprintf(figure.data, "%.9g\t%.9g\t%d\n", x, y, entry == best);
                least = fmin(least, x);
                most = fmax(most, x);
                top = fmax(top, y);
            }
        }
        fputs("\n\n", figure.data);
        figure_add_row(&figure,
                       text_format("%s\t%s\t%.0f\t%s", json_text(best, "scheme"),
                                   setting_of(best).text,
                                   of_size ? tune_bits(best) : json_number(best, "dictionary"),
                                   of_size ? tune_share(best).text : text_bytes(stored).text)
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

static Status draw_breakdown(Gallery *gallery, const Findings *findings, Error *error) {
    Figure figure;
    const cJSON *entry = NULL;
    TRY(start(findings, &figure, "tune_breakdown", 80 + 240 * (int)findings->scheme_count,
              "Where the bits go"));
    figure_add_row(&figure,
                   "scheme\tbest setting\tnew chunks\tpointers\trun lengths\tflags\theader");
    figure_set_number(&figure, "most_labels", MOST_BAR_LABELS);
    for (size_t i = 0; i < findings->scheme_count; i++) {
        const cJSON *best = findings->best[i];
        Text row = text_format("%s\t%s", json_text(best, "scheme"), setting_of(best).text);
        cJSON_ArrayForEach(entry, findings->entries) {
            if (results_scheme(entry) != results_scheme(best)) {
                continue;
            }
            double sum = 0;
            fprintf(figure.data, "%.0f", results_parameter(entry));
            for (size_t part = 0; part < COUNT_OF(parts); part++) {
                double bits = json_number(json_get(entry, "breakdown"), parts[part]);
                fprintf(figure.data, "\t%.9g", percent(findings, sum += bits));
                if (entry == best) {
                    text_append(&row, "\t%.0f", bits);
                }
            }
            fputc('\n', figure.data);
        }
        fputs("\n\n", figure.data);
        figure_add_row(&figure, row.text);
    }
    return gallery_draw(gallery, &figure, "plots/tune/breakdown.gp",
                        "What the code of every setting is spent on; the table is in bits.", error);
}

static Status draw_histograms(Gallery *gallery, const Findings *findings, Error *error) {
    Figure figure;
    double least = INFINITY, most = 0;
    TRY(start(findings, &figure, "tune_chunks", 80 + 240 * (int)findings->scheme_count,
              "Chunk lengths at the best settings"));
    figure_add_row(&figure, "scheme\tbest setting\tchunks\tmean bytes\tlongest bytes");
    fputs("array mean[n]\n", figure.script);
    for (size_t i = 0; i < findings->scheme_count; i++) {
        const cJSON *best = findings->best[i], *bin = NULL;
        double chunks = json_number(best, "chunks");
        cJSON_ArrayForEach(bin, json_get(best, "histogram")) {
            double from = json_number(bin, "from") / 8;
            fprintf(figure.data, "%.17g\t%.9g\n", from, 100 * json_number(bin, "chunks") / chunks);
            least = fmin(least, from);
            most = fmax(most, from);
        }
        fputs("\n\n", figure.data);
        figure_set_number(&figure, text_format("mean[%zu]", i + 1).text,
                          mean_bytes(findings, best));
        figure_add_row(&figure,
                       text_format("%s\t%s\t%.0f\t%.6g\t%.15g", json_text(best, "scheme"),
                                   setting_of(best).text, chunks, mean_bytes(findings, best),
                                   json_number(best, "longest_chunk") / 8)
                           .text);
    }
    set_length_axis(&figure, least, 2 * most);
    return gallery_draw(
        gallery, &figure, "plots/tune/chunks.gp",
        "Chunk lengths, by octave. The mean is that of the chunks, not of the bins.", error);
}

static Status draw_all(Gallery *gallery, const Findings *findings, Error *error) {
    if (findings->input_bits == 0) {
        Figure figure;
        TRY(start(findings, &figure, "tune_size", 160, "Encoded size"));
        return gallery_draw(gallery, &figure, "plots/tune/empty.gp", "The input is empty.", error);
    }
    TRY(draw_curves(gallery, findings, true, error));
    TRY(draw_breakdown(gallery, findings, error));
    TRY(draw_histograms(gallery, findings, error));
    return draw_curves(gallery, findings, false, error);
}

Status tune_figures_draw(const cJSON *results, const char *folder, unsigned formats,
                         const char *command, Error *error) {
    const cJSON *config = json_get(results, "config");
    const char *title = json_text(config, "title");
    Findings findings;
    if (!findings_read(&findings, results)) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "%s/results.json: points[0] is damaged: a count is missing or does not add up",
                    folder);
    }
    Gallery gallery = gallery_start(
        folder, formats,
        *title != '\0' ? title : text_format("Tuning on %s", findings.subject.text).text,
        cJSON_GetStringValue(json_get(config, "description")), command);
    gallery_link(&gallery, "results.json", "results.json");
    gallery_link(&gallery, "results.csv", "results.csv");
    return gallery_finish(&gallery, draw_all(&gallery, &findings, error), error);
}
