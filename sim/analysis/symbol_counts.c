#include "sim/analysis/symbol_counts.h"

#include "model/base/elementary.h"

#include <math.h>

static SymbolCounts counts_of_popularity(const Popularity *popularity, double B) {
    SymbolCounts counts = {.distinct = popularity_distinct(popularity, B)};
    counts.effective = fmin(popularity->effective, counts.distinct);
    counts.new_seam = elementary_exp(-B / (popularity->effective * popularity->effective));
    ARRAY_FOR_EACH(class, &popularity->classes) {
        double occurs = chance_of_any(class->chance, B);
        counts.strays += occurs < 0.5 ? class->count * occurs : 0;
        counts.missing += occurs < 0.5 ? 0 : class->count * (1 - occurs);
        counts.fresh += class->count * class->chance * (1 - occurs);
    }
    /* Where nearly every block is new, it is a repeat that makes one symbol fewer. */
    counts.missing += B - counts.distinct < counts.strays ? B - counts.distinct : 0;
    return counts;
}

SymbolCounts symbol_counts_make(const Source *source, const Facts *f) {
    if (source->popularity != NULL) {
        return counts_of_popularity(source->popularity, f->B);
    }
    return (SymbolCounts){.distinct = f->distinct,
                          .effective = f->distinct,
                          .missing = fmax(fmin(f->A, f->B) - f->distinct, 0),
                          .fresh = exp(-f->B / f->A),
                          .new_seam = exp(-f->B / (f->A * f->A))};
}
