/* What a setting is expected to make of a source. It sizes tables and estimates memory and time;
 * no measured value depends on it. */
#ifndef SCHEMES_ENGINES_FORECAST_H
#define SCHEMES_ENGINES_FORECAST_H

#include "bounds/prediction/lengths.h"
#include "model/source.h"
#include "schemes/scheme.h"

typedef struct {
    double symbols;       /* that occur */
    double alphabet_bits; /* in those symbols */
    double sequence_bits;
    double mean_chunk;     /* bits */
    double body_chunks;    /* inside symbols, counting a symbol once (once per offset, for fixed) */
    double short_chunks;   /* those of them that are short */
    double short_distinct; /* the different contents among those */
    double seam_chunks;    /* in the sequence: those that touch a seam or depend on one */
    double seam_distinct;  /* the different ones among them, on the high side */
} Forecast;

/* Of a setting with a period or an anchor. */
static inline CutRule setting_cut_rule(const Setting *setting) {
    return (CutRule){setting->period, setting->anchor,
                     setting->anchor != 0 ? setting->shortest : 0};
}

/* A chunk is short if it has at most `short_bits` <= LENGTHS_EXACT bits. */
Forecast forecast_make(const Source *source, const Setting *setting, uint32_t short_bits);

#endif
