#include "sim/plot/summary.h"

#include "sim/plot/kinds.h"
#include "sim/report/tables.h"
#include "sim/results/series.h"

#include <gsl/gsl_statistics.h>
#include <math.h>

enum { MOST_SENTENCES = 2, MOST_NAMED = 3, MOST_SCHEMES = SCHEME_COUNT + CONFIG_MAX_SCHEMES };

/* What a sentence says of each scheme. It names those of the lowest rank. */
typedef struct {
    Text words[MOST_SCHEMES];
    double ranks[MOST_SCHEMES];
    size_t count;
} Clauses;

static void add_clause(Clauses *clauses, double rank, Text words) {
    clauses->words[clauses->count] = words;
    clauses->ranks[clauses->count++] = rank;
}

static void add_sentence(Gallery *gallery, Text sentence, Clauses *clauses) {
    size_t named = min_u64(clauses->count, MOST_NAMED);
    for (size_t i = 0; i < named; i++) {
        size_t next = gsl_stats_min_index(clauses->ranks, 1, clauses->count);
        text_append(&sentence, "%s%s",
                    i == 0          ? " "
                    : i + 1 < named ? ", "
                                    : " and ",
                    clauses->words[next].text);
        clauses->ranks[next] = INFINITY;
    }
    if (named > 0) {
        text_append(&sentence, named < clauses->count ? ", the lowest of %zu schemes." : ".",
                    clauses->count);
        gallery_add_finding(gallery, sentence.text);
    }
}

static double value_of(Shown shown, const ResultRow *row) {
    return row != NULL ? shown_ratio(shown, row, row_headline(row)->name).mean : NAN;
}

/* To the digits that the table gives it. */
static Text value_text(Shown shown, const ResultRow *row) {
    return shown == SHOWN_MEASURED ? table_ratio(row) : text_ratio(value_of(shown, row));
}

/* Of all the scheme's settings at the point, or NULL. */
static const ResultRow *lowest_row(Shown shown, const ResultPoint *point,
                                   const ResultScheme *scheme) {
    const ResultRow *lowest = NULL;
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row->scheme == scheme &&
            value_of(shown, row) < (lowest != NULL ? value_of(shown, lowest) : INFINITY)) {
            lowest = row;
        }
    }
    return lowest;
}

static void summarize_point(Gallery *gallery, const Results *results, const ResultPoint *point,
                            Shown shown) {
    Clauses clauses = {0};
    for (size_t i = 0; i < results->scheme_count; i++) {
        const ResultRow *row = lowest_row(shown, point, &results->schemes[i]);
        if (row != NULL) {
            add_clause(&clauses, value_of(shown, row),
                       text_format(
                           "%s for %s at %s", value_text(shown, row).text,
                           plot_scheme_label(row->scheme),
                           setting_words(&row->setting, MAIN_PARAMETER | row->scheme->varied, false)
                               .text));
        }
    }
    add_sentence(gallery,
                 text_format("With %s, the lowest %s of the settings tried is", point->label.text,
                             shown_name(shown)),
                 &clauses);
}

static void add_range(Clauses *clauses, Shown shown, const ResultRow *from, const ResultRow *to) {
    if (from != NULL && to != NULL) {
        add_clause(clauses, value_of(shown, to),
                   text_format("from %s to %s for %s", value_text(shown, from).text,
                               value_text(shown, to).text, plot_scheme_label(to->scheme)));
    }
}

static void summarize_group(Gallery *gallery, const Results *results, const Group *group, Axis axis,
                            Shown shown) {
    const ResultPoint *first = group->points.data[0],
                      *last = group->points.data[group->points.count - 1];
    Clauses clauses = {0};
    for (size_t i = 0; i < results->scheme_count; i++) {
        add_range(&clauses, shown, lowest_row(shown, first, &results->schemes[i]),
                  lowest_row(shown, last, &results->schemes[i]));
    }
    add_sentence(
        gallery,
        text_format(
            "With %s, as %s goes from %.10g to %.10g, the lowest %s of the settings tried goes",
            group->label.text, axis == AXIS_LENGTH ? "E(L)" : axis_names[axis],
            axis_position(axis, first), axis_position(axis, last), shown_name(shown)),
        &clauses);
}

static void summarize_all(Gallery *gallery, const Results *results, Shown shown) {
    Clauses clauses = {0};
    for (size_t i = 0; i < results->scheme_count; i++) {
        const ResultRow *least = NULL, *most = NULL;
        ARRAY_FOR_EACH(point, &results->points) {
            const ResultRow *row = lowest_row(shown, point, &results->schemes[i]);
            least = least == NULL || value_of(shown, row) < value_of(shown, least) ? row : least;
            most = most == NULL || value_of(shown, row) > value_of(shown, most) ? row : most;
        }
        add_range(&clauses, shown, least, most);
    }
    add_sentence(gallery,
                 text_format("Over %zu sources, the lowest %s of the settings tried ranges",
                             results->points.count, shown_name(shown)),
                 &clauses);
}

static Status summarize_ratios(Gallery *gallery, const Results *results) {
    Status status = STATUS_OK;
    Shown shown = results_shown(results);
    Layout layout = {0};
    if (results->points.count <= MOST_SENTENCES) {
        ARRAY_FOR_EACH(point, &results->points) {
            summarize_point(gallery, results, point, shown);
        }
        return STATUS_OK;
    }
    TRY_OUT(layout_init(&layout, results));
    bool of_curves = layout.groups.count >= 1 && layout.groups.count <= MOST_SENTENCES;
    ARRAY_FOR_EACH(group, &layout.groups) {
        of_curves &= group->points.count > 1;
    }
    for (size_t i = 0; of_curves && i < layout.groups.count; i++) {
        summarize_group(gallery, results, &layout.groups.data[i], layout.axis, shown);
    }
    if (!of_curves) {
        summarize_all(gallery, results, shown);
    }
out:
    layout_free(&layout);
    return status;
}

static Status summarize_accuracy(Gallery *gallery, const Results *results) {
    Status status = STATUS_OK;
    ARRAY(double) errors = {0};
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            double error = fabs(plot_prediction_error(row));
            if (!isnan(error)) {
                TRY_OUT(ARRAY_PUSH(&errors, error));
            }
        }
    }
    if (errors.count > 0) {
        gallery_add_finding(
            gallery,
            text_format("Over the %zu settings where it is reliable, the predicted R/R* − 1 is "
                        "off the measured one by a median of %.2f%%, and by %.1f%% at most.",
                        errors.count, gsl_stats_median(errors.data, 1, errors.count),
                        gsl_stats_max(errors.data, 1, errors.count))
                .text);
    }
out:
    free(errors.data);
    return status;
}

static void summarize_map(Gallery *gallery, const Results *results) {
    Clauses clauses = {0};
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        double least = NAN, most = NAN;
        ARRAY_FOR_EACH(cell, &results->map) {
            if (cell->scheme->id == id && !isnan(cell->ratio)) {
                least = fmin(least, cell->M);
                most = fmax(most, cell->M);
            }
        }
        if (!isnan(least)) {
            add_clause(&clauses, most,
                       text_format("from %.0f to %.0f for %s", least, most,
                                   plot_scheme_label(&results->schemes[id])));
        }
    }
    add_sentence(gallery, text_format("Over the map, the predicted best M ranges"), &clauses);
}

static void summarize_files(Gallery *gallery, const ResultPoint *point) {
    Clauses clauses = {0};
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row_chosen_as(row, RULE_BEST) && !isnan(row->share) && clauses.count < MOST_SCHEMES) {
            add_clause(&clauses, row->share,
                       text_format("%s for %s at %s", table_share(row).text,
                                   plot_scheme_label(row->scheme),
                                   table_setting_in_bytes(row).text));
        }
    }
    add_sentence(gallery,
                 text_format("As a share of the input, the shortest code of the settings tried is"),
                 &clauses);
}

static void count_checks(Gallery *gallery, const Results *results) {
    uint64_t held = 0, open = 0;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            ARRAY_FOR_EACH(check, &row->checks) {
                held += check->verdict == VERDICT_HOLDS;
                open += check->verdict == VERDICT_INCONCLUSIVE && results->measured;
            }
        }
    }
    gallery_set_checks(gallery, (ManifestChecks){held, open, results_violations(results)});
}

Status summary_add(Gallery *gallery, const Results *results) {
    count_checks(gallery, results);
    if (results->of_files) {
        summarize_files(gallery, results->points.data);
    } else if (results->plot == PLOT_ACCURACY && results->measured) {
        return summarize_accuracy(gallery, results);
    } else if (results->map.count > 0) {
        summarize_map(gallery, results);
    } else {
        return summarize_ratios(gallery, results);
    }
    return STATUS_OK;
}
