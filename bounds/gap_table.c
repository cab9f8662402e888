#include "bounds/gap_table.h"

#include "bounds/interleaving.h"
#include "bounds/law_tail.h"

#include <string.h>

/* Smaller chances count as 0, which keeps their products clear of the slow, subnormal numbers. */
#define NEGLIGIBLE 1e-30

/* A cell is named by the exponent of its odds and the first three bits of their fraction. */
enum { CELL_SHIFT = 52 - 3, FIRST_CELL = (1023 - 32) * 8 };

static double unless_negligible(double chance) {
    return chance > NEGLIGIBLE ? chance : 0;
}

Status gap_table_init(GapTable *table, const Source *source, double q, uint32_t places) {
    enum { ARRAYS = 5 };
    size_t size = places + 1;
    double *all = array_zeroed(ARRAYS * size, sizeof *all);
    if (all == NULL) {
        return STATUS_NO_MEMORY;
    }
    *table = (GapTable){places, all, all + size, all + 2 * size, all + 3 * size, 1};
    double *drop = all + 4 * size, kept = 1;
    LawTail lengths = {.law = &source->law}, cuts = {.law = &source->edits->cut};
    for (uint32_t t = 0; t <= places; t++) {
        uint64_t bits = (uint64_t)t * source->edits->align;
        double cut = q * law_tail_above(&cuts, bits), longer = law_tail_above(&lengths, bits);
        drop[t] = unless_negligible(kept * cut);
        table->kept[t] = kept = unless_negligible(kept * (1 - cut));
        table->length[t] = bits <= source->law.longest
                               ? unless_negligible(law_probability(&source->law, (uint32_t)bits))
                               : 0;
        table->longer = longer;
    }
    table->none[0] = 1;
    for (uint32_t n = 1; n <= places; n++) {
        double none = 0;
        for (uint32_t t = 0; t < n; t++) {
            none += drop[t] * table->none[n - 1 - t];
        }
        table->none[n] = fmin(unless_negligible(none), table->none[n - 1]);
        table->first[n - 1] = table->none[n - 1] - table->none[n];
    }
    return STATUS_OK;
}

void gap_table_free(GapTable *table) {
    free(table->kept);
}

static void joins_add(Joins *joins, double within, double odds) {
    uint64_t bits = 0;
    memcpy(&bits, &odds, sizeof bits);
    struct JoinCell *cell =
        &joins
             ->cells[min_u64(max_u64(bits >> CELL_SHIFT, FIRST_CELL) - FIRST_CELL, JOIN_CELLS - 1)];
    cell->within += within;
    cell->across += within * odds;
    cell->least = odds < cell->least ? odds : cell->least;
    cell->most = odds > cell->most ? odds : cell->most;
}

void joins_init(Joins *joins, const GapTable *table, uint32_t shortest, uint32_t longest,
                bool upper) {
    for (size_t i = 0; i < JOIN_CELLS; i++) {
        joins->cells[i] = (struct JoinCell){.least = INFINITY};
    }
    double holding = 0; /* the chance of these lengths that have the second place */
    for (uint32_t to = longest - 1; to > 0; to--) {
        holding += to + 1 >= shortest ? table->length[to + 1] : 0;
        uint32_t places = upper ? (uint32_t)max_u64(shortest, to + 1) : longest;
        for (uint32_t from = 0; from < to && table->first[to] > 0; from++) {
            double gap = table->first[to - from - 1];
            double ends = table->none[places - from - 1] * table->first[to];
            if (gap > 0 && ends > 0) {
                joins_add(joins, holding * table->kept[from] * gap, ends / gap);
            }
        }
    }
}

/* mu(1, odds) is concave, so it is at most its value at a cell's mean and at least the chord. */
double joins_doubt(const Joins *joins, double factor, bool upper) {
    double doubt = 0;
    for (const struct JoinCell *cell = joins->cells; cell < joins->cells + JOIN_CELLS; cell++) {
        if (upper || cell->most <= cell->least) {
            doubt += interleaving_bits(cell->within, factor * cell->across);
        } else {
            double above = (cell->across - cell->within * cell->least) / (cell->most - cell->least);
            doubt += above * interleaving_bits(1, factor * cell->most) +
                     (cell->within - above) * interleaving_bits(1, factor * cell->least);
        }
    }
    return doubt;
}
