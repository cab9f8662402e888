#include "schemes/forecast.h"

#include <math.h>

/* The expected number of different values among `draws` from `values` equally likely ones. */
static double distinct_among(double draws, double values) {
    return -values * expm1(-draws / values);
}

/* chance[n] = P(a chunk of random bits has n bits), from the law of the zeros that end a string
 * with no anchor yet. */
static void chunk_length_law(const Setting *setting, double chance[FORECAST_MAX_SHORT + 1]) {
    uint64_t M = setting->parameter;
    if (!setting->scheme->anchored) {
        chance[M <= FORECAST_MAX_SHORT ? M : 0] = 1;
        return;
    }
    double zeros[SCHEME_MAX_M + 1] = {1};
    for (uint64_t n = setting->shortest - M + 1; n <= FORECAST_MAX_SHORT; n++) {
        double open = 0;
        for (uint64_t k = M; k > 0; k--) {
            open += zeros[k - 1];
            zeros[k] = zeros[k - 1] / 2;
        }
        zeros[0] = open / 2;
        chance[n] = zeros[M];
    }
}

static void forecast_fixed(Forecast *forecast, const Source *source, uint64_t D) {
    double B = (double)source->B, L = source->law.mean, K = forecast->symbols;
    bool aligned = source->law.kind == LAW_CONSTANT && source->law.shortest % D == 0;
    double offsets = aligned ? 1 : (double)D;
    forecast->mean_chunk = (double)D;
    forecast->body_chunks = distinct_among(B, (double)source->A * offsets) * L / (double)D;
    forecast->seam_chunks = aligned ? 0 : B * fmin(1, L / (double)D);
    forecast->seam_distinct = forecast->seam_chunks;
    if (D <= source->law.shortest) {
        forecast->seam_distinct = fmin(forecast->seam_chunks, K * K * offsets);
    }
}

static void forecast_anchored(Forecast *forecast, const Source *source, const Setting *setting) {
    double M = (double)setting->parameter, K = forecast->symbols;
    double per_seam = setting->scheme->joins ? 1.5 : 1.1;
    forecast->mean_chunk = (double)setting->shortest - M + exp2(M + 1) - 2;
    forecast->body_chunks = forecast->alphabet_bits / forecast->mean_chunk;
    double chunks = forecast->sequence_bits / forecast->mean_chunk;
    forecast->seam_chunks = fmin(per_seam * (double)source->B, 2 * chunks + 1);
    forecast->seam_distinct = forecast->seam_chunks;
    if (8 * forecast->mean_chunk <= source->law.shortest) {
        forecast->seam_distinct = fmin(forecast->seam_chunks, 4 * K * K);
    }
}

Forecast forecast_make(const Source *source, const Setting *setting, uint32_t short_bits) {
    Forecast forecast = {
        .symbols = fmax(1, distinct_among((double)source->B, (double)source->A)),
        .sequence_bits = (double)source->B * source->law.mean,
    };
    forecast.alphabet_bits = forecast.symbols * source->law.mean;
    if (setting->scheme->anchored) {
        forecast_anchored(&forecast, source, setting);
    } else {
        forecast_fixed(&forecast, source, setting->parameter);
    }
    double chance[FORECAST_MAX_SHORT + 1] = {0};
    chunk_length_law(setting, chance);
    for (uint32_t n = 1; n <= short_bits; n++) {
        if (chance[n] > 0) {
            double count = forecast.body_chunks * chance[n];
            forecast.short_chunks += count;
            forecast.short_distinct += distinct_among(count, ldexp(chance[n], (int)n));
        }
    }
    return forecast;
}
