/* R/R* against the mean chunk length that occurs: a curve for each chunker, in a panel for each
 * coder. */
#include "sim/plot/curves.h"
#include "sim/plot/kinds.h"
#include "sim/report/tables.h"
#include "sim/results/curve.h"

#include <math.h>

enum { MOST_COLUMNS = 3, PANEL_PIXELS = 400, HEIGHT = 340 };

#define CAPTION                                                                                    \
    " Each is drawn at the mean length of its chunks. The table splits R/R* − 1 into the "       \
    "chunker's part, which is how far the distinct chunks alone exceed R*, and the coder's part, " \
    "which is the rest of the code."

typedef struct {
    const Results *results;
    const ResultPoint *point;
    ARRAY(size_t) coders; /* of the panels: their places in the registry */
} Comparison;

static bool starts_drawn_curve(const ResultRow *row, const ResultPoint *point) {
    return row_starts_curve(row, point) && !isnan(row->mean_chunk);
}

bool plot_compares_chunkers(const ResultPoint *point) {
    const Chunker *swept = NULL;
    bool differ = false, cuts_bytes = false;
    ARRAY_FOR_EACH(row, &point->rows) {
        if (starts_drawn_curve(row, point) && row_starts_sweep(row, point)) {
            differ |= swept != NULL && swept != row->setting.chunker;
            swept = row->setting.chunker;
            cuts_bytes |= swept->cuts_bytes;
        }
    }
    return differ && cuts_bytes;
}

/* A chunker has one colour in every panel: that of the label at its place in the registry. */
static int colour_of(const Chunker *chunker) {
    int place = 0;
    while (chunkers[place] != chunker) {
        place++;
    }
    return SCHEME_COUNT + place;
}

static void add_table_row(Figure *figure, const ResultRow *row) {
    double stored = row->ratio.mean * row->parts[PART_NEW_CHUNKS] / row->rate.mean;
    Text parts =
        text_format(isnan(stored) ? "-\t-" : "%.3f\t%.3f", stored - 1, row->ratio.mean - stored);
    figure_add_row(figure, text_format("%s\t%s\t%.1f\t%s\t%s\t%s", row->scheme->name,
                                       table_setting_in_bytes(row).text, row->mean_chunk / 8,
                                       table_ratio(row).text, table_interval(row).text, parts.text)
                               .text);
}

static Status add_curve(Curves *curves, Figure *figure, const ResultRow *first,
                        const ResultPoint *point) {
    Curve curve = {.scheme = colour_of(first->setting.chunker), .key = plot_curve_label(first)};
    ARRAY_FOR_EACH(earlier, &curves->list) {
        curve.variant += earlier->scheme == curve.scheme;
    }
    TRY(ARRAY_PUSH(&curves->list, curve));
    Curve *added = &curves->list.data[curves->list.count - 1];
    for (const ResultRow *row = curve_start(first, point); row != NULL;
         row = row_neighbour(row, point, +1)) {
        if (!isnan(row->mean_chunk)) {
            TRY(ARRAY_PUSH(&added->points, (CurvePoint){row->mean_chunk / 8, row}));
            add_table_row(figure, row);
        }
    }
    return STATUS_OK;
}

static Text panel_name(const void *subject, size_t index) {
    return text_format("%s", coders[((const Comparison *)subject)->coders.data[index]]->name);
}

static Status write_panel(Panel *panel, const void *subject, size_t index) {
    Status status = STATUS_OK;
    const Comparison *comparison = subject;
    const ResultPoint *point = comparison->point;
    const Coder *coder = coders[comparison->coders.data[index]];
    Curves curves = {.x_bytes = true};
    ARRAY_FOR_EACH(row, &point->rows) {
        if (row->setting.coder == coder && starts_drawn_curve(row, point)) {
            TRY_OUT(add_curve(&curves, panel->figure, row, point));
        }
    }
    panel->title = text_format("coder %s", coder->name);
    panel->x_label = text_format("mean chunk length");
    panel->height = HEIGHT;
    curves_write(panel, &curves);
out:
    curves_free(&curves);
    return status;
}

static Status draw(Gallery *gallery, Comparison comparison, const char *name, Error *error) {
    Status status = STATUS_OK;
    for (size_t i = 0; coders[i] != NULL; i++) {
        bool used = false;
        ARRAY_FOR_EACH(row, &comparison.point->rows) {
            used |= row->setting.coder == coders[i] && starts_drawn_curve(row, comparison.point);
        }
        if (used) {
            TRY_OUT(ARRAY_PUSH(&comparison.coders, i));
        }
    }
    int columns = (int)min_u64(comparison.coders.count, MOST_COLUMNS);
    Text caption = text_format("%s" CAPTION, plot_shown_caption(SHOWN_MEASURED));
    status =
        plot_panels(gallery, comparison.results,
                    (PanelFigure){.name = name,
                                  .subtitle = comparison.point->label.text,
                                  .caption = caption.text,
                                  .table_heading = "scheme\tsetting\tmean chunk in bytes\tR/R*\t"
                                                   "95% interval\tchunker's part\tcoder's part",
                                  .width = PANEL_PIXELS * (columns > 1 ? columns : 2),
                                  .columns = columns,
                                  .count = comparison.coders.count,
                                  .subject = &comparison,
                                  .panel_name = panel_name,
                                  .write = write_panel},
                    error);
out:
    free(comparison.coders.data);
    return status;
}

Status plot_chunkers(Gallery *gallery, const Results *results, Error *error) {
    size_t drawn = 0;
    for (size_t index = 0; index < results->points.count; index++) {
        const ResultPoint *point = &results->points.data[index];
        if (!plot_compares_chunkers(point)) {
            continue;
        }
        if (drawn++ == KIND_MOST_FIGURES) {
            gallery_warn(gallery,
                         text_format("only the first %d points get a plot of their chunkers",
                                     KIND_MOST_FIGURES));
            break;
        }
        Text name = text_format(results->points.count > 1 ? "chunkers_%zu" : "chunkers", index);
        TRY(draw(gallery, (Comparison){.results = results, .point = point}, name.text, error));
    }
    return STATUS_OK;
}
