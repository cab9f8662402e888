#include "schemes/engines/forecast.h"

#include "bounds/prediction/counts.h"
#include "schemes/alignment.h"

#include <math.h>

/* The expected number of different values among `draws` from `values` equally likely ones. */
static double distinct_among(double draws, double values) {
    return -values * expm1(-draws / values);
}

/* The paper's chunkers. An engine also lists the chunks whose cuts depend on a seam. */
static void forecast_predicted(Forecast *forecast, const Source *source, const Setting *setting) {
    ChunkCounts counts = counts_make(source->A, source->B, &source->law, setting_cut_rule(setting));
    double listed = fmax(setting->seam_chunks, 1);
    forecast->body_chunks = counts.inside;
    if (source->popularity != NULL && setting->anchor != 0) { /* fewer symbols occur */
        forecast->body_chunks *=
            forecast->symbols / distinct_among((double)source->B, (double)source->A);
    }
    forecast->seam_chunks = listed * counts.across;
    forecast->seam_distinct = listed * counts.across_entries;
}

/* Any other chunker that says how many chunks a seam disturbs. */
static void forecast_by_content(Forecast *forecast, const Source *source, const Setting *setting) {
    double K = forecast->symbols;
    forecast->body_chunks = forecast->alphabet_bits / forecast->mean_chunk;
    double chunks = forecast->sequence_bits / forecast->mean_chunk;
    forecast->seam_chunks = fmin(setting->seam_chunks * (double)source->B, 2 * chunks + 1);
    forecast->seam_distinct = forecast->seam_chunks;
    if (fmax(8, 4 * setting->seam_chunks) * forecast->mean_chunk <= source->law.shortest) {
        forecast->seam_distinct =
            fmin(forecast->seam_chunks, fmax(4, setting->seam_chunks) * K * K);
    }
}

/* A chunk is new if an edit falls in it or just before it, or if a splice has moved fixed cuts. */
static void forecast_edits(Forecast *forecast, const Source *source, const Setting *setting) {
    const Edits *edits = source->edits;
    double chunks = forecast->sequence_bits / forecast->mean_chunk;
    double per_chunk =
        2 * forecast->mean_chunk * (fmin(edits->flip, 1 - edits->flip) + edits->splice);
    double share =
        setting->period != 0 && edits->splice > 0 ? 1 : per_chunk + 1 - 1 / source_growth(source);
    forecast->body_chunks = fmin(chunks, forecast->body_chunks + share * chunks);
}

Forecast forecast_make(const Source *source, const Setting *setting, uint32_t short_bits) {
    Forecast forecast = {
        .symbols = source->popularity != NULL
                       ? popularity_distinct(source->popularity, (double)source->B)
                       : fmax(1, distinct_among((double)source->B, (double)source->A)),
        .sequence_bits = (double)source->B * source->law.mean * source_growth(source),
    };
    forecast.alphabet_bits = forecast.symbols * source->law.mean;
    forecast.mean_chunk = setting->mean_length;
    bool is_predicted = setting->period != 0 || setting->anchor != 0;
    if (is_predicted) {
        forecast_predicted(&forecast, source, setting);
    } else if (setting->seam_chunks != 0 && !chunker_loses_step(setting->chunker, source)) {
        forecast_by_content(&forecast, source, setting);
    } else { /* for all that is known, no chunk repeats */
        forecast.body_chunks = forecast.sequence_bits / forecast.mean_chunk;
    }
    if (source->edits != NULL) {
        forecast_edits(&forecast, source, setting);
    }
    if (is_predicted) {
        ShortCounts counts =
            counts_of_short(setting_cut_rule(setting), forecast.body_chunks, short_bits);
        forecast.short_chunks = counts.all;
        forecast.short_distinct = counts.distinct;
    }
    return forecast;
}
