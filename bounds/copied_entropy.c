#include "bounds/copied_entropy.h"

#include "bounds/copy_counts.h"
#include "model/base/elementary.h"
#include "model/base/sum.h"

/* What the sequence reveals of one bit of every symbol, if a block keeps that bit with chance
 * `survival`. Both ends are concave in that chance. */
static Bracket revealed_of_alphabet(const Source *source, double survival) {
    const Edits *edits = source->edits;
    double B = (double)source->B, untabled = 1 - edits->revealed[edits->copies];
    Sum lower = {0}, beyond = {0};
    for (size_t i = 0; i < source_class_count(source); i++) {
        PopularityClass class = source_class(source, i);
        double r = class.chance * survival;
        sum_add(&lower, class.count * mean_revealed(edits, B, r));
        sum_add(&beyond, B > edits->copies ? class.count * fmin(1, B * r / edits->copies) : 0);
    }
    return (Bracket){sum_value(&lower), sum_value(&lower) + untabled * sum_value(&beyond)};
}

/* What the copies of a bin's bits reveal is at least the chord, and at most the value at the mean.
 */
Copied copied_entropy(const Source *source, const Survival *survival) {
    Copied copied = {0};
    for (size_t i = 0; i < survival->bin_count; i++) {
        const SurvivalBin *bin = &survival->bins[i];
        Bracket revealed = revealed_of_alphabet(source, bin->mean);
        if (bin->least < bin->most) {
            revealed.lower = bin->share * revealed_of_alphabet(source, bin->most).lower +
                             (1 - bin->share) * revealed_of_alphabet(source, bin->least).lower;
        }
        copied.noise += (double)source->B * bin->surviving * binary_entropy(source->edits->flip);
        copied.revealed.lower += bin->bits * revealed.lower;
        copied.revealed.upper += bin->bits * revealed.upper;
    }
    return copied;
}
