#include "bounds/prediction/chances.h"

#include "bounds/facts.h"

#include <math.h>

/* A bin keeps its share and its number of members, so that it is exact both before any of them has
 * repeated and after all have. The last keeps its mean chance instead, which decides how often one
 * of its members repeats. Until they are closed, bins hold that second sum in place of a chance. */
static void add(Chances *open, double chance, double share) {
    int exponent = 0;
    double fraction = frexp(chance, &exponent);
    size_t place = chance < open->rare ? CHANCES_MOST - 1
                   : chance >= 1       ? 0
                                       : (size_t)(-2 * exponent) + (fraction < M_SQRT1_2);
    open->bins[place].share += share;
    open->bins[place].chance += chance < open->rare ? share * chance : share / chance;
}

static void close_into(Chances *chances, const Chances *open) {
    double total = 0;
    for (size_t i = 0; i < CHANCES_MOST; i++) {
        total += open->bins[i].share;
    }
    chances->rare = open->rare;
    chances->mean = 0;
    chances->count = 0;
    for (size_t i = 0; i < CHANCES_MOST; i++) {
        ChanceBin bin = open->bins[i];
        if (bin.share > 0) {
            double chance = i + 1 < CHANCES_MOST ? bin.share / bin.chance : bin.chance / bin.share;
            bin = (ChanceBin){fmin(fmax(chance, 0x1p-900), 1), bin.share / total};
            chances->bins[chances->count++] = bin;
            chances->mean += bin.share * bin.chance;
        }
    }
}

void chances_of_symbols(Chances *chances, double A, double B, const Popularity *popularity) {
    Chances open = {.rare = ldexp(1 / B, -RARE_BITS)};
    if (popularity == NULL) {
        add(&open, 1 / A, 1);
    } else {
        ARRAY_FOR_EACH(class, &popularity->classes) {
            add(&open, class->chance, fmax(class->count, 0) * class->chance);
        }
    }
    close_into(chances, &open);
}

void chances_multiply(Chances *product, const Chances *a, const Chances *b) {
    Chances open = {.rare = a->rare};
    for (const ChanceBin *x = a->bins; x < a->bins + a->count; x++) {
        for (const ChanceBin *y = b->bins; y < b->bins + b->count; y++) {
            add(&open, x->chance * y->chance, x->share * y->share);
        }
    }
    close_into(product, &open);
}

void chances_widen(Chances *wide, const Chances *symbols, double alike) {
    Chances open = {.rare = symbols->rare};
    for (const ChanceBin *x = symbols->bins; x < symbols->bins + symbols->count; x++) {
        add(&open, x->chance + (1 - x->chance) * alike, x->share);
    }
    close_into(wide, &open);
}

void chances_add_share(Chances *chances, size_t bin, double share) {
    if (1 + share > 0x1p-40) {
        chances->bins[bin].share += share;
        chances->mean = (chances->mean + share * chances->bins[bin].chance) / (1 + share);
        for (size_t i = 0; i < chances->count; i++) {
            chances->bins[i].share /= 1 + share;
        }
    }
}

double chances_distinct(const Chances *chances, double draws) {
    double distinct = 0;
    for (const ChanceBin *x = chances->bins; x < chances->bins + chances->count; x++) {
        distinct += x->share * expected_distinct(1 / x->chance, draws);
    }
    return fmin(distinct, draws);
}

/* With a Poisson number of draws the symbols occur independently. A fixed number takes away the
 * part that is due to that number. */
double chances_distinct_variance(const Chances *chances, double draws) {
    double variance = 0, fresh = 0;
    for (const ChanceBin *x = chances->bins; x < chances->bins + chances->count; x++) {
        double missing = exp(-draws * x->chance);
        variance += x->share / x->chance * missing * -expm1(-draws * x->chance);
        fresh += x->share * missing;
    }
    return fmax(variance - draws * fresh * fresh, 0);
}

double chances_seen(const Chances *chances, double draws) {
    double seen = 0;
    for (const ChanceBin *x = chances->bins; x < chances->bins + chances->count; x++) {
        seen += x->share * x->chance * fmin(expected_distinct(1 / x->chance, draws), draws);
    }
    return seen;
}
