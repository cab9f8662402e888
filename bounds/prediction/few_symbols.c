#include "bounds/prediction/few_symbols.h"

#include "bounds/prediction/census.h"
#include "model/hazard.h"

#include <math.h>

/* Mean lengths in bits. */
typedef struct {
    double anchorless; /* of a symbol without an anchor */
    double edges;      /* of the two ends of any other, outside its first and last anchor */
    double body;       /* of the rest of it */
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
        sum.body += bin->chance * (some * bin->length - edges);
    }
    return (Shape){without > 0 ? sum.anchorless / without : 0, sum.edges / with, sum.body / with};
}

/* With a `share` of the symbols anchorless. A chunk from one symbol with an anchor to the next such
 * takes in the j between, and is saved if those j + 2 symbols came in that order before. */
static double bits_saved(const Facts *f, const Shape *shape, double share) {
    double saved = (f->B - f->distinct) * (1 - share) * shape->body;
    double chance = (1 - share) * (1 - share), tuples = f->A * f->A;
    for (int j = 0; j < CENSUS_MOST_SEAMS && f->B > j + 1 && tuples < 1e4 * f->B; j++) {
        double places = f->B - j - 1, repeats = places - expected_distinct(tuples, places);
        saved += chance * repeats * (shape->edges + j * shape->anchorless);
        chance *= share;
        tuples *= f->A;
    }
    return saved;
}

double few_symbols_bits(const Facts *facts, const Law *law, uint32_t M) {
    Exposure exposure;
    exposure_init(&exposure, (Hazard){.anchor = M}, law);
    double p = exposure.chance;
    if (p <= 0 || p >= 1 || facts->A >= 0x1p32 ||
        facts->A * p * (1 - p) > COUNT_LAW_MOST_VARIANCE) {
        return 0;
    }
    Shape shape = shape_of(law, &exposure.anchorless);
    CountLaw counts = count_law_make((uint64_t)facts->A, p);
    double at_mean = bits_saved(facts, &shape, p), bits = 0;
    for (uint32_t i = 0; i < counts.size; i++) {
        if (counts.chance[i] > 1e-18) {
            bits += counts.chance[i] *
                    (at_mean - bits_saved(facts, &shape, (counts.first + i) / facts->A));
        }
    }
    return bits;
}
