#include "bounds/prediction/few_symbols.h"

#include "bounds/prediction/census.h"
#include "model/hazard.h"

#include <math.h>

/* Tuples that repeat less often than this save nothing. */
#define LEAST_REPEATS 1e-4

/* Whether a less likely symbol has an anchor changes little. */
#define POPULAR (1.0 / 128)

#define NEGLIGIBLE_CHANCE 1e-18

/* Mean lengths in bits. */
typedef struct {
    double anchorless; /* of a symbol without an anchor */
    double edges;      /* of the two ends of any other, outside its first and last anchor */
} Shape;

/* Anchors come as a Poisson process. */
static Shape shape_of(const Law *law, const Anchorless *anchorless) {
    Lengths symbols;
    Shape sum = {0};
    double without = 0, with = 0;
    lengths_of_symbols(&symbols, law);
    for (const LengthBin *bin = symbols.bins; bin < symbols.bins + symbols.count; bin++) {
        double z = anchorless->decay * bin->length, none = exp(-z), some = -expm1(-z);
        double edges = z < 1e-4 ? some * bin->length : 2 * (some - z * none) / anchorless->decay;
        without += bin->chance * none;
        with += bin->chance * some;
        sum.anchorless += bin->chance * none * bin->length;
        sum.edges += bin->chance * edges;
    }
    return (Shape){without > 0 ? sum.anchorless / without : 0, sum.edges / with};
}

/* A `share` of the blocks is anchorless. A chunk from one symbol with an anchor to the next such
 * takes in the j between, and is saved if those j + 2 symbols came in that order before. */
static double bits_saved(const Facts *f, const Shape *shape, const Chances *anchored,
                         const Chances *anchorless, double share) {
    Chances tuple;
    double saved = 0, chance = (1 - share) * (1 - share);
    chances_multiply(&tuple, anchored, anchored);
    for (int j = 0; j < CENSUS_MOST_SEAMS && f->B > j + 1 && tuple.mean * f->B > LEAST_REPEATS;
         j++) {
        double places = f->B - j - 1, repeats = places - chances_distinct(&tuple, places);
        saved += chance * repeats * (shape->edges + j * shape->anchorless);
        chance *= share;
        chances_multiply(&tuple, &tuple, anchorless);
    }
    return saved;
}

/* With equal popularity, only the number of anchorless symbols matters. Each has the chance p. */
static double saved_by_count(const Facts *f, const Shape *shape, const Chances *symbols, double p) {
    double at_mean = bits_saved(f, shape, symbols, symbols, p), more = 0;
    if (f->A >= 0x1p32 || f->A * p * (1 - p) > COUNT_LAW_MOST_VARIANCE) {
        return 0;
    }
    CountLaw counts = count_law_make((uint64_t)f->A, p);
    for (uint32_t i = 0; i < counts.size; i++) {
        if (counts.chance[i] > NEGLIGIBLE_CHANCE) {
            double share = (counts.first + i) / f->A;
            more += counts.chance[i] * (bits_saved(f, shape, symbols, symbols, share) - at_mean);
        }
    }
    return more;
}

/* Given that one symbol of a bin is anchorless or is not, with the others at their mean. */
static double saved_given(const Facts *f, const Shape *shape, const Chances *symbols, double p,
                          size_t bin, bool is_anchorless) {
    Chances anchored = *symbols, anchorless = *symbols;
    double own = fmin(symbols->bins[bin].chance, symbols->bins[bin].share);
    chances_add_share(&anchored, bin, is_anchorless ? -own : own * p / (1 - p));
    chances_add_share(&anchorless, bin, is_anchorless ? own * (1 - p) / p : -own);
    return bits_saved(f, shape, &anchored, &anchorless, p + own * (is_anchorless - p));
}

/* Otherwise the popular symbols are taken one at a time, and their effects added. */
static double saved_by_symbol(const Facts *f, const Shape *shape, const Chances *symbols,
                              double p) {
    double at_mean = bits_saved(f, shape, symbols, symbols, p), more = 0;
    for (size_t i = 0; i < symbols->count && symbols->bins[i].chance >= POPULAR; i++) {
        double mean = p * saved_given(f, shape, symbols, p, i, true) +
                      (1 - p) * saved_given(f, shape, symbols, p, i, false);
        more += symbols->bins[i].share / symbols->bins[i].chance * (mean - at_mean);
    }
    return more;
}

double few_symbols_bits(const Source *source, const Facts *facts, const Chances *symbols,
                        uint32_t M) {
    Exposure exposure;
    exposure_init(&exposure, (Hazard){.anchor = M}, &source->law);
    double p = exposure.chance;
    if (p <= NEGLIGIBLE_CHANCE || p >= 1) {
        return 0;
    }
    Shape shape = shape_of(&source->law, &exposure.anchorless);
    return source->popularity != NULL ? -saved_by_symbol(facts, &shape, symbols, p)
                                      : -saved_by_count(facts, &shape, symbols, p);
}
