#include "bounds/first_copies.h"

#include "bounds/edit_facts.h"
#include "model/base/elementary.h"

#include <math.h>

/* Adds what the copies reveal of so many `bits` of every symbol, which is concave in their chance
 * to survive. */
static void add_revealed(FirstCopies *copies, const Source *source, double bits, double survival) {
    const Edits *edits = source->edits;
    CopyCounts holding = copy_counts(source, survival);
    double by_blocks = 0, by_tracks = 0;
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        by_blocks += (copies[n].blocks - copies[n - 1].blocks) *
                     (mean_revealed(edits, n, survival) - mean_revealed(edits, n - 1, survival));
        by_tracks +=
            holding.at_least[n] * (mean_revealed(edits, n, 1) - mean_revealed(edits, n - 1, 1));
        copies[n].blocks_revealed += bits * by_blocks;
        copies[n].revealed += bits * by_tracks;
    }
}

/* The bits that tell one of the places at which a key of a symbol with this chance is found. */
static double match_bits(const Source *source, double chance) {
    return 1 + elementary_log2(1 + (double)source->B * chance);
}

/* Adds the stretches of a class of symbols that start in a bin. A block that keeps a place is a
 * witness there with the chance `unbroken`. */
static void add_stretches(FirstCopies *copies, const Source *source, const SurvivalBin *bin,
                          PopularityClass class, double unbroken) {
    double places = class.count * bin->bits / source->edits->align, B = (double)source->B;
    double r = class.chance * bin->least * unbroken, match = match_bits(source, class.chance);
    double exactly = r < 1 ? elementary_exp((B - 1) * elementary_log1p(-r)) : 1;
    double held = 0, alone = exactly, witnessed = 0;
    double pieces = places * bin->resumed * B * class.chance * bin->mean;
    CopyCounts holding = copy_counts_of_symbol(source, class.chance, bin->mean);
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        held += holding.at_least[n];
        copies[n].places += places * held;
        copies[n].resumed += places * bin->resumed * held;
        copies[n].matches += places * bin->resumed * held * match;
        copies[n].listed += pieces * alone;
        copies[n].marked += pieces * witnessed;
        exactly *= r < 1 ? fmax(B - n, 0) / n * r / (1 - r) : 0;
        witnessed += exactly;
    }
}

void first_copies_init(FirstCopies *copies, const Source *source, const Survival *survival,
                       uint32_t key) {
    CopyCounts blocks = copy_counts(source, 1);
    double active = active_splice_chance(source->edits);
    double unbroken = 1 - chance_of_any(active, 3.0 * key);
    copies[0] = (FirstCopies){0};
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        double count = copies[n - 1].blocks + blocks.at_least[n];
        copies[n] = (FirstCopies){.blocks = count, .listed = count * active * 3 * key};
    }
    for (size_t i = 0; i < survival->bin_count; i++) {
        const SurvivalBin *bin = &survival->bins[i];
        if (bin->share > 0) {
            add_revealed(copies, source, bin->bits * bin->share, bin->most);
        }
        add_revealed(copies, source, bin->bits * (1 - bin->share), bin->least);
        for (size_t j = 0; j < source_class_count(source); j++) {
            add_stretches(copies, source, bin, source_class(source, j), unbroken);
        }
    }
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES;
         n++) { /* the pieces that are too short for a key */
        copies[n].listed += copies[n].marked * chance_of_any(active, 2.0 * key);
    }
}
