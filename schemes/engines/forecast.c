#include "schemes/engines/forecast.h"

#include <math.h>

/* The expected number of different values among `draws` from `values` equally likely ones. */
static double distinct_among(double draws, double values) {
    return -values * expm1(-draws / values);
}

static void forecast_fixed(Forecast *forecast, const Source *source, uint64_t D) {
    double B = (double)source->B, L = source->law.mean, K = forecast->symbols;
    bool aligned = source->law.kind == LAW_CONSTANT && source->law.shortest % D == 0;
    double offsets = aligned ? 1 : (double)D;
    forecast->body_chunks = distinct_among(B, (double)source->A * offsets) * L / (double)D;
    forecast->seam_chunks = aligned ? 0 : B * fmin(1, L / (double)D);
    forecast->seam_distinct = forecast->seam_chunks;
    if (D <= source->law.shortest) {
        forecast->seam_distinct = fmin(forecast->seam_chunks, K * K * offsets);
    }
}

static void forecast_by_content(Forecast *forecast, const Source *source, const Setting *setting) {
    double K = forecast->symbols;
    forecast->body_chunks = forecast->alphabet_bits / forecast->mean_chunk;
    double chunks = forecast->sequence_bits / forecast->mean_chunk;
    forecast->seam_chunks = fmin(setting->seam_chunks * (double)source->B, 2 * chunks + 1);
    forecast->seam_distinct = forecast->seam_chunks;
    if (8 * forecast->mean_chunk <= source->law.shortest) {
        forecast->seam_distinct = fmin(forecast->seam_chunks, 4 * K * K);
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
    if (setting->period != 0) {
        forecast_fixed(&forecast, source, setting->period);
    } else if (setting->seam_chunks != 0) {
        forecast_by_content(&forecast, source, setting);
    } else { /* for all that is known, no chunk repeats */
        forecast.body_chunks = forecast.sequence_bits / forecast.mean_chunk;
    }
    if (source->edits != NULL) {
        forecast_edits(&forecast, source, setting);
    }
    double chance[CHUNKER_MOST_SHORT + 1] = {0};
    if (setting->chunker->short_lengths != NULL) {
        setting->chunker->short_lengths(setting, chance);
    }
    for (uint32_t n = 1; n <= short_bits; n++) {
        if (chance[n] > 0) {
            double count = forecast.body_chunks * chance[n];
            forecast.short_chunks += count;
            forecast.short_distinct += distinct_among(count, ldexp(chance[n], (int)n));
        }
    }
    return forecast;
}
