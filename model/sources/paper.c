/* Section II-A: each block is any of the A symbols with equal chance. */
#include "model/sources/kind.h"

#include <math.h>

/* With K symbols seen so far, a uniform draw below K repeats that symbol and any other is new. */
static void draw_blocks(Trial *trial, Random *random, const atomic_bool *stop) {
    for (uint64_t b = 0; b < trial->source->B && !stop_requested(stop); b++) {
        trial_set_block(trial, b, gsl_rng_uniform_int(&random->gsl, trial->source->A));
    }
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
    .draw_blocks = draw_blocks,
    .information = information,
};
