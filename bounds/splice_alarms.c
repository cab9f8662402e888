#include "bounds/splice_alarms.h"

#include "bounds/copied_entropy.h"
#include "model/base/elementary.h"

#include <math.h>

/* The most bits that are compared to find a splice. */
enum { WIDEST_TEST = 16 };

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

/* The expected number of places, at least, that are not deleted yet, lie the longest deletion and
 * `width` bits before their symbol's end, and come after a copy of those bits in one piece. */
static double testable_places(const Source *source, double survival, uint32_t width) {
    const Edits *edits = source->edits;
    uint32_t within = (width - 1) / edits->align;
    double good = survival * (1 - chance_of_any(edits->splice_chance, within));
    double places = (source->law.mean - edits->cut.longest - width) / edits->align;
    if (places <= 0 || good <= LEAST_GOOD) {
        return 0;
    }
    return places * survival *
           fmax((double)source->B - symbols_with_a_copy(source, good) / good, 0);
}

double splice_alarms_information(const Source *source, double survival) {
    const Edits *edits = source->edits;
    double most = 0;
    for (uint32_t width = 1; width <= WIDEST_TEST && edits->splice_chance < 1; width++) {
        most =
            fmax(most, testable_places(source, survival, width) * test_information(edits, width));
    }
    return most;
}
