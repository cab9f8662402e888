/* Section II-A: each block is any of the A symbols with equal chance. */
#include "model/sources/kind.h"

#include <math.h>

/* With K symbols seen so far, a uniform draw below K repeats that symbol and any other is new. */
static uint32_t draw_block(const Trial *trial, uint64_t b, Random *random) {
    (void)b;
    return (uint32_t)min_u64(gsl_rng_uniform_int(&random->gsl, trial->source->A), trial->distinct);
}

static double chance_of_new(const Source *source, uint32_t k) {
    return (double)(source->A - k) / (double)source->A;
}

/* A repeat has probability 1/A. */
static double information(const Trial *trial, const atomic_bool *stop) {
    const Source *source = trial->source;
    double repeats = (double)(source->B - trial->distinct) * log2((double)source->A);
    return trial_information(trial, repeats, chance_of_new, stop);
}

const SourceKind source_kind_paper = {
    .name = "paper",
    .draw_block = draw_block,
    .information = information,
};
