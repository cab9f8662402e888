#include "bounds/prediction/counts.h"

#include "bounds/prediction/census.h"
#include "model/base/portable.h"

ChunkCounts counts_make(uint64_t A, uint64_t B, const Law *law, CutRule cuts) {
    Chances even;
    Lengths symbols;
    Census census;
    Stock stock;
    Phases phases = cuts.period != 0 ? phases_even(law, cuts.period) : ONE_PHASE;
    lengths_of_symbols(&symbols, law);
    chances_of_symbols(&even, (double)A, (double)B, NULL);
    census_init(&census, &even, (double)B, &symbols, cuts, &phases);
    census_after(&census, (double)B, &stock);
    double entries = stock.entries, inside = 0, across = 0;
    size_t kinds_inside = 0; /* they come first */
    for (size_t k = 0; k < census.count; k++) {
        double chunks = census_kind_chunks(&census, &census.kinds[k], NULL);
        if (census.kinds[k].seams > 0) {
            across += (double)B * chunks;
        } else {
            inside += stock.fresh[k] * chunks;
            kinds_inside++;
        }
    }
    census.count = kinds_inside;
    census_after(&census, (double)B, &stock);
    return (ChunkCounts){portable(inside), portable(across),
                         fmax(round(portable(entries) - portable(stock.entries)), 0)};
}

ShortCounts counts_of_short(CutRule cuts, double fresh, uint32_t bits) {
    Lengths lengths;
    ShortCounts counts = {0};
    lengths_of_chunks(&lengths, cuts, INFINITY);
    for (size_t i = 0; i < lengths.count && lengths.bins[i].length <= bits; i++) {
        LengthBin bin = lengths.bins[i];
        counts.all += fresh * bin.chance;
        counts.distinct += distinct_strings(fresh * bin.chance, ldexp(bin.chance, (int)bin.length));
    }
    return (ShortCounts){portable(counts.all), portable(counts.distinct)};
}
