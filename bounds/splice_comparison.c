#include "bounds/splice_comparison.h"

#include "bounds/copy_counts.h"
#include "model/base/elementary.h"

#include <math.h>

/* The most bits that are compared to find a splice, and to find its sizes. */
enum { WIDEST_TEST = 16, WIDEST_SEARCH = 80 };

/* Copies that are good more seldom than this are not worth the rounding errors. */
#define LEAST_GOOD 1e-9

/* What comparing the `width` bits from a place on with an earlier copy says of a splice there. */
static double test_information(const Edits *edits, uint32_t width) {
    double q = edits->splice_chance, differ = 2 * edits->flip * (1 - edits->flip);
    uint32_t in_window = (width - 1) / edits->align,
             in_reach = (edits->cut.longest + width - 1) / edits->align;
    double false_alarm = 1 - (1 - chance_of_any(q, in_window)) * (1 - chance_of_any(differ, width));
    double unnoticed = ldexp(1, -(int)width);
    for (uint32_t size = 0; size < width; size++) {
        unnoticed += law_probability(&edits->insert, size) * law_probability(&edits->cut, size) *
                     (ldexp(1, -(int)size) - ldexp(1, -(int)width));
    }
    double alarm = (1 - chance_of_any(q, in_reach)) * (1 - unnoticed);
    return alarm <= false_alarm
               ? 0
               : binary_entropy(q * alarm + (1 - q) * false_alarm) - q * binary_entropy(alarm) -
                     (1 - q) * binary_entropy(false_alarm);
}

/* A bound on how many sizes a law has. */
static double sizes_of(const Edits *edits, const Law *law) {
    uint32_t steps = (law->longest - law->shortest) / edits->align;
    return steps + 1.0;
}

/* What the search for `width` bits that go on as in an earlier copy says of a splice's sizes. */
static double search_information(const Edits *edits, uint32_t width) {
    double inserts = sizes_of(edits, &edits->insert), cuts = sizes_of(edits, &edits->cut);
    double failure = edits->splice * (edits->cut.mean + width) + 2 * edits->flip * width +
                     ldexp(inserts * cuts, -(int)width);
    double doubt = binary_entropy(fmin(failure, 0.5)) + failure * elementary_log2(inserts * cuts) +
                   (inserts > 1 && cuts > 1 ? 2 : 0);
    return fmax(edits->insert.entropy + edits->cut.entropy - doubt, 0);
}

/* The expected number of places, at least, that are not deleted yet, lie the longest deletion and
 * `width` bits before their symbol's end, and come after a copy of `needed` bits in one piece. */
static double testable_places(const Source *source, double survival, uint32_t width,
                              uint32_t needed) {
    const Edits *edits = source->edits;
    uint32_t within = (needed - 1) / edits->align;
    double good = survival * (1 - chance_of_any(edits->splice_chance, within));
    double places = (source->law.mean - edits->cut.longest - width) / edits->align;
    return places > 0 && good > LEAST_GOOD
               ? places * survival *
                     fmax((double)source->B - copy_counts(source, good).at_least[1] / good, 0)
               : 0;
}

double splice_comparison_information(const Source *source, double survival) {
    const Edits *edits = source->edits;
    double places = 0, sizes = 0;
    if (edits->splice <= 0 || edits->splice_chance >= 1) {
        return 0;
    }
    for (uint32_t width = 1; width <= WIDEST_TEST; width++) {
        places = fmax(places, testable_places(source, survival, width, width) *
                                  test_information(edits, width));
    }
    for (uint32_t width = 4; width <= WIDEST_SEARCH; width += 4) {
        sizes = fmax(sizes, testable_places(source, survival, width, edits->cut.longest + width) *
                                search_information(edits, width));
    }
    return places + edits->splice_chance * sizes;
}
