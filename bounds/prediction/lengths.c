#include "bounds/prediction/lengths.h"

#include <math.h>

enum {
    CHAIN_STEPS = 192, /* by then the chance of a cut at the next bit has settled */
    SUM_BINS = 48
};

/* Each bin of the geometric tail is this much wider than the one before. */
#define BIN_GROWTH 1.125
#define NEGLIGIBLE_TAIL 1e-9

static void append(Lengths *lengths, double length, double chance) {
    if (chance > 0) {
        lengths->bins[lengths->count++] = (LengthBin){length, chance};
        lengths->mean += length * chance;
    }
}

/* After `start` bits, a share `open` of the chunks is uncut, and each bit cuts with chance `cut`.
 */
static void append_tail(Lengths *lengths, double start, double open, double cut, double scale) {
    double width = fmax(1, fmin(scale, 1 / cut) / 16), decay = log1p(-cut);
    while (open > NEGLIGIBLE_TAIL && lengths->count + 1 < LENGTHS_MOST) {
        double bits = floor(width), ends = -expm1(bits * decay);
        double mean = ends < 1e-4 ? (bits + 1) / 2 : 1 / cut - bits * (1 - ends) / ends;
        append(lengths, start + (bits == 1 ? 1 : mean), open * ends);
        open *= 1 - ends;
        start += bits;
        width *= BIN_GROWTH;
    }
    append(lengths, fmax(start, LENGTHS_EXACT) + 1 / cut, open);
}

/* open[n] is the chance that n bits hold no anchor. The first one ends at bit n > M if a 1 and M
 * zeros follow n - M - 1 such bits. The search starts M bits before the shortest chunk's end. */
void lengths_of_chunks(Lengths *lengths, CutRule cuts, double scale) {
    lengths->count = 0;
    lengths->mean = 0;
    if (cuts.period != 0) {
        append(lengths, (double)cuts.period, 1);
        return;
    }
    size_t M = cuts.anchor;
    double open[CHAIN_STEPS + 1], pattern = ldexp(1, -(int)M - 1);
    double skipped = (double)(cuts.shortest - M);
    for (size_t n = 0; n <= CHAIN_STEPS; n++) {
        double ends = n < M ? 0 : n == M ? 2 * pattern : pattern * open[n - M - 1];
        open[n] = n == 0 ? 1 : open[n - 1] - ends;
        if (n <= LENGTHS_EXACT) {
            append(lengths, skipped + (double)n, ends);
        }
    }
    append_tail(lengths, skipped + LENGTHS_EXACT, open[LENGTHS_EXACT],
                pattern * open[CHAIN_STEPS - M] / open[CHAIN_STEPS], scale);
}

/* Bins are even in the fourth root of the length, so that a few long lengths leave the short ones
 * apart. Until they are closed, they hold length times chance. */
typedef struct {
    LengthBin bins[SUM_BINS];
    size_t count;
    double first, range;
} Binning;

static Binning binning_make(double shortest, double longest, size_t count) {
    double first = sqrt(sqrt(shortest));
    return (Binning){.count = count, .first = first, .range = sqrt(sqrt(longest)) - first};
}

static void binning_add(Binning *binning, double length, double chance) {
    double place = binning->range > 0 ? (sqrt(sqrt(length)) - binning->first) / binning->range : 0;
    LengthBin *bin =
        &binning->bins[min_u64((size_t)(place * (double)binning->count), binning->count - 1)];
    bin->length += length * chance;
    bin->chance += chance;
}

static void binning_close(const Binning *binning, Lengths *lengths) {
    lengths->count = 0;
    lengths->mean = 0;
    for (const LengthBin *bin = binning->bins; bin < binning->bins + binning->count; bin++) {
        if (bin->chance > 0) {
            append(lengths, bin->length / bin->chance, bin->chance);
        }
    }
}

void lengths_of_symbols(Lengths *lengths, const Law *law) {
    lengths->count = 0;
    lengths->mean = 0;
    if (law->entry_count == 0) {
        uint64_t span = (law->longest - law->shortest) / law->step + 1;
        uint64_t count = min_u64(span, LENGTHS_OF_SYMBOLS);
        for (uint64_t i = 0; i < count; i++) {
            uint64_t first = span * i / count, end = span * (i + 1) / count;
            append(lengths, law->shortest + (double)((first + end - 1) * law->step) / 2,
                   (double)(end - first) / (double)span);
        }
        return;
    }
    Binning binning = binning_make(law->shortest, law->longest, LENGTHS_OF_SYMBOLS);
    for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count; entry++) {
        double length = law_of_entry(law, entry).mean;
        if (law->entry_count <= LENGTHS_OF_SYMBOLS) {
            append(lengths, length, entry->weight / law->total_weight);
        } else {
            binning_add(&binning, length, entry->weight / law->total_weight);
        }
    }
    if (law->entry_count > LENGTHS_OF_SYMBOLS) {
        binning_close(&binning, lengths);
    }
}

void lengths_add(Lengths *sum, const Lengths *a, const Lengths *b) {
    Binning binning =
        binning_make(a->bins[0].length + b->bins[0].length,
                     a->bins[a->count - 1].length + b->bins[b->count - 1].length, SUM_BINS);
    for (const LengthBin *x = a->bins; x < a->bins + a->count; x++) {
        for (const LengthBin *y = b->bins; y < b->bins + b->count; y++) {
            binning_add(&binning, x->length + y->length, x->chance * y->chance);
        }
    }
    binning_close(&binning, sum);
}

double lengths_chance_within(const Lengths *lengths, double x) {
    double chance = 0;
    for (size_t i = 0; i < lengths->count && lengths->bins[i].length <= x; i++) {
        chance += lengths->bins[i].chance;
    }
    return chance;
}

double lengths_shortfall(const Lengths *lengths, double x) {
    double shortfall = 0;
    for (size_t i = 0; i < lengths->count && lengths->bins[i].length < x; i++) {
        shortfall += lengths->bins[i].chance * (x - lengths->bins[i].length);
    }
    return shortfall;
}
