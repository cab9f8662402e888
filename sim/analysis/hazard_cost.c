#include "sim/analysis/hazard_cost.h"

#include <math.h>

static int by_step(const void *left, const void *right) {
    uint32_t a = ((const Hazard *)left)->step, b = ((const Hazard *)right)->step;
    return (a > b) - (a < b);
}

/* Fixed-length cuts keep to multiples of any step that divides D and all lengths of the alphabet.
 * The steps that typical lengths have in common with D are found from a few fixed draws. */
static size_t list_steps(uint64_t D, const Law *law, Hazard *hazards) {
    uint32_t lengths[HAZARD_LENGTH_DRAWS];
    size_t count = 0, kept = 0;
    Random random;
    random_init(&random, (RandomKey){{0, 0}}, RANDOM_OTHER);
    for (size_t i = 0; i < HAZARD_LENGTH_DRAWS; i++) {
        lengths[i] = law_draw(law, &random);
        for (size_t j = 0; j <= i; j++) {
            uint64_t step = common_divisor(common_divisor(D, lengths[i]), lengths[j]);
            hazards[count++] = (Hazard){.step = (uint32_t)step};
        }
    }
    qsort(hazards, count, sizeof *hazards, by_step);
    for (size_t i = 0; i < count; i++) {
        if (hazards[i].step > (kept > 0 ? hazards[kept - 1].step : 1)) {
            hazards[kept++] = hazards[i];
        }
    }
    return kept;
}

size_t hazards_list(const Setting *setting, const Law *law, Hazard hazards[HAZARDS_MOST]) {
    if (setting->anchor != 0) {
        hazards[0] = (Hazard){.anchor = (uint32_t)setting->anchor};
        return 1;
    }
    return setting->period != 0 ? list_steps(setting->period, law, hazards) : 0;
}

/* The expected number of `draws` that repeat an earlier one, among `kinds` equally likely. */
static double repeats_among(double draws, double kinds) {
    return kinds > 1 ? fmax(draws - expected_distinct(kinds, draws), 0) : fmax(draws - 1, 0);
}

/* A chunk that starts in one symbol with an anchor and ends in the next such takes in the j
 * anchorless ones between. It is stored unless those j + 2 symbols came in that order before. */
static HazardCost cost_of_anchorless(const Facts *f, uint32_t M, double share) {
    double K = f->distinct, edges = fmin(ldexp(4, (int)M), f->L);
    double stored = f->B * (share * f->L + (1 - share) * edges) + K * (1 - share) * (f->L - edges);
    double chunks = f->B * (1 - share) * (1 - share),
           kinds = f->A * f->A * (1 - share) * (1 - share);
    double at_edges = 0, saved = 0;
    for (int j = 0; j < 64 && chunks > 1e-6 * kinds; j++) {
        double repeats = repeats_among(chunks, kinds);
        stored -= repeats * (j * f->L + edges);
        saved += repeats;
        at_edges += (chunks - repeats) * edges;
        chunks *= share;
        kinds *= f->A * share;
    }
    /* A symbol's head and tail are two exponential lengths, until they make up all of it. */
    double spread = sqrt((1 - edges / f->L) / (2 * K));
    return (HazardCost){stored,
                        hypot(at_edges * spread, edges * sqrt(fmin(saved, at_edges / edges)))};
}

/* A block is stored unless its symbol came before at the same offset from a cut. In step there are
 * D / step offsets. Each symbol out of step moves to another set of them, where the blocks stay
 * for 1 / share draws. */
static HazardCost cost_of_losing_step(const Facts *f, double D, double step, double share) {
    double places = f->distinct * D / step;
    double blocks = f->B - repeats_among(f->B, f->A * D / step);
    double anywhere = f->B - repeats_among(f->B, f->A * D);
    blocks += (anywhere - blocks) * places * share / (places * share + 1);
    return (HazardCost){blocks * f->L,
                        f->L * sqrt(fmax(fmin(blocks - f->distinct, f->B - blocks), 0))};
}

HazardCost hazard_cost(const Setting *setting, const Facts *facts, Hazard hazard, double share) {
    HazardCost cost = hazard.anchor != 0
                          ? cost_of_anchorless(facts, hazard.anchor, share)
                          : cost_of_losing_step(facts, (double)setting->period, hazard.step, share);
    double again = cost.stored / facts->L - facts->distinct;
    cost.noise = hypot(cost.noise, again * facts->length_deviation / sqrt(facts->distinct)) + 1;
    return cost;
}

double hazard_cost_of_symbol(const Setting *setting, const Facts *facts, Hazard hazard,
                             double share) {
    if (hazard.anchor != 0) {
        return share * facts->B * facts->L;
    }
    return hazard_cost(setting, facts, hazard, share).stored -
           hazard_cost(setting, facts, hazard, 0).stored;
}
