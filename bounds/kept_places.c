#include "bounds/kept_places.h"

#include "bounds/copy_counts.h"
#include "bounds/edit_facts.h"
#include "bounds/gap_table.h"
#include "bounds/interleaving.h"
#include "bounds/law_tail.h"
#include "bounds/survival.h"

/* Symbols of up to so many places are tabled. Those of P places share their joins with the next
 * P^2 / GROUPING lengths, and with more if few are that long, which keeps the pairs of places to
 * some tens of millions. */
enum { MOST_TABLED = 4096, GROUPING = 8192 };

/* Symbols share a band if their chances are in the same of so many equal parts. As the chances add
 * up to 1, few of the parts can be taken. The first holds all of the quadrature of Zipf's law. */
enum { CHANCE_PARTS = 1024, MOST_BANDS = 48 };

/* In bits, for each block that loses its first place. It is far above the errors of the tables. */
#define ROUNDING 0x1p-24

typedef struct {
    double least, most, total; /* of the chances of its symbols */
} Band;

/* The chain of kept places, as one of the two bounds sees it. */
typedef struct {
    const Source *source;
    bool upper;
    GapTable table;
    double log_plain;  /* of the chance that a place inserts nothing; 0 for the upper bound */
    double long_empty; /* stands in for the chance of an empty block beyond the table */
    double mean_empty, empty_variance, least_empty, most_empty; /* over the lengths */
    double collision;                                           /* the sum of the squared chances */
    Band bands[MOST_BANDS];
    size_t band_count;
} Chain;

static double plain_chance(const Chain *chain, uint32_t places) {
    return elementary_exp(places * chain->log_plain);
}

/* These two take one more than the table's places for all longer symbols. */
static double length_chance(const Chain *chain, uint32_t places) {
    return places <= chain->table.places ? chain->table.length[places] : chain->table.longer;
}

static double empty_chance(const Chain *chain, uint32_t places) {
    return places <= chain->table.places ? plain_chance(chain, places) * chain->table.none[places]
                                         : chain->long_empty;
}

static void gather_bands(Chain *chain) {
    double part = INFINITY;
    for (size_t i = 0; i < source_class_count(chain->source); i++) {
        PopularityClass class = source_class(chain->source, i);
        if (floor(class.chance * CHANCE_PARTS) < part) {
            part = floor(class.chance * CHANCE_PARTS);
            chain->bands[chain->band_count++] = (Band){class.chance, class.chance, 0};
        }
        Band *band = &chain->bands[chain->band_count - 1];
        band->least = fmin(band->least, class.chance);
        band->most = fmax(band->most, class.chance);
        band->total += class.count * class.chance;
        chain->collision += class.count * class.chance * class.chance;
    }
}

static void gather_empties(Chain *chain) {
    chain->least_empty = 1;
    for (uint32_t places = 1; places <= chain->table.places + 1; places++) {
        if (length_chance(chain, places) > 0) {
            chain->mean_empty += length_chance(chain, places) * empty_chance(chain, places);
            chain->least_empty = fmin(chain->least_empty, empty_chance(chain, places));
            chain->most_empty = fmax(chain->most_empty, empty_chance(chain, places));
        }
    }
    for (uint32_t places = 1; places <= chain->table.places + 1; places++) {
        double distance = empty_chance(chain, places) - chain->mean_empty;
        chain->empty_variance += length_chance(chain, places) * distance * distance;
    }
}

/* Two values of u and their weights. */
typedef struct {
    double values[2], weights[2];
} Rule;

/* Radau's rule for u, given that a symbol of the band is `empty` with this chance. It has u's mean
 * and variance and one end of its range, and so bounds the mean of each term. */
static Rule visible_rule(const Chain *chain, const Band *band, double empty) {
    double excess = empty - chain->mean_empty, least = 1 - chain->most_empty;
    double chance = (excess > 0) == chain->upper ? band->most : band->least;
    double mean = fmax(1 - chain->mean_empty - chance * excess, least);
    double own = chain->upper ? band->least : band->most;
    double variance = (chain->collision - own * own) * chain->empty_variance;
    double extreme = chain->upper ? chain->most_empty : chain->least_empty;
    double end = fmax(mean + (1 - band->least) * (chain->mean_empty - extreme), least);
    if (variance <= 0 || end == mean) {
        return (Rule){{mean, mean}, {1, 0}};
    }
    double reach = end - mean, weight = variance / (variance + reach * reach);
    return (Rule){{fmax(mean - variance / reach, least), end}, {1 - weight, weight}};
}

/* Where the empty blocks are, and their symbols. */
static double empties_doubt(const Chain *chain) {
    double doubt = 0, choice = source_choice_entropy(chain->source);
    for (uint32_t places = 1; places <= chain->table.places + 1; places++) {
        double chance = length_chance(chain, places), empty = empty_chance(chain, places);
        double visible = places <= chain->table.places ? 1 - empty : 1;
        for (size_t i = 0; i < chain->band_count && chance > 0; i++) {
            Rule rule = visible_rule(chain, &chain->bands[i], empty);
            for (size_t k = 0; k < COUNT_OF(rule.values); k++) {
                doubt -= chance * chain->bands[i].total * visible * rule.weights[k] *
                         elementary_log2(rule.values[k]);
            }
        }
        doubt += empty > 0 ? chance * empty * (choice - elementary_log2(empty)) : 0;
    }
    return doubt;
}

/* Which rising pairs of places lie in two blocks, for symbols of these lengths. */
static double group_joins_doubt(const Chain *chain, uint32_t shortest, uint32_t longest) {
    Joins joins;
    joins_init(&joins, &chain->table, shortest, longest, chain->upper);
    double empty = empty_chance(chain, chain->upper ? shortest : longest);
    double plain = plain_chance(chain, longest), doubt = 0;
    for (const Band *band = chain->bands; band < chain->bands + chain->band_count; band++) {
        Rule rule = visible_rule(chain, band, empty);
        for (size_t k = 0; k < COUNT_OF(rule.values); k++) {
            double factor = (chain->upper ? band->most : band->least) * plain / rule.values[k];
            doubt +=
                rule.weights[k] * band->total * plain * joins_doubt(&joins, factor, chain->upper);
        }
    }
    return doubt;
}

static double tabled_joins_doubt(const Chain *chain) {
    const GapTable *table = &chain->table;
    LawTail lengths = {.law = &chain->source->law};
    double doubt = 0;
    for (uint32_t shortest = 2; shortest <= table->places; shortest++) {
        if (table->length[shortest] > 0) {
            double rest =
                law_tail_above(&lengths, (shortest - 1) * (uint64_t)chain->source->edits->align);
            double more =
                shortest * shortest / (GROUPING * sqrt(fmax(rest, table->length[shortest])));
            uint32_t longest = (uint32_t)fmin(shortest + more, table->places);
            while (table->length[longest] <= 0) {
                longest--;
            }
            doubt += group_joins_doubt(chain, shortest, longest);
            shortest = longest;
        }
    }
    return doubt;
}

static uint32_t tabled_places(const Source *source) {
    uint32_t align = source->edits->align;
    return source->law.shortest / align <= MOST_TABLED
               ? (uint32_t)min_u64(source->law.longest / align, MOST_TABLED)
               : 1;
}

/* A bound on the chance that a block keeps none of the places of a symbol beyond the table, if it
 * keeps each with at least the chance `survival`. */
static double none_of_long(const Chain *chain, double survival) {
    const Edits *edits = chain->source->edits;
    double bits = fmax(chain->source->law.shortest, (chain->table.places + 1.0) * edits->align);
    return 1 - chance_of_any(survival, ceil(bits / fmax(edits->cut.longest, 1)));
}

/* The joins of symbols beyond the table, and what each block inserts before it keeps a place. */
static double crude_doubt(const Chain *chain, double survival) {
    const GapTable *table = &chain->table;
    const Edits *edits = chain->source->edits;
    double leading = 0, passed = 0, long_places = chain->source->law.mean / edits->align;
    for (uint32_t places = 1; places <= table->places; places++) {
        passed += table->none[places - 1];
        leading += table->length[places] * passed;
        long_places -= table->length[places] * places;
    }
    double beyond = fmax(long_places - table->longer * table->places, table->longer);
    leading += table->longer * passed + beyond * table->none[table->places];
    double doubt = interleaving_bits(1, leading * edits->splice * edits->insert.mean);
    double apart = table->longer * fmin(table->none[1], none_of_long(chain, survival * survival));
    for (const Band *band = chain->bands; band < chain->bands + chain->band_count; band++) {
        Rule rule = visible_rule(chain, band, chain->long_empty);
        double joined = apart * band->most *
                        (rule.weights[0] / rule.values[0] + rule.weights[1] / rule.values[1]);
        doubt += band->total * interleaving_bits(beyond + table->longer * table->places, joined);
    }
    return doubt;
}

Status kept_places_most_hidden(const Source *source, double survival, bool tabled, double *bits) {
    double lost = first_place_lost(source->edits);
    *bits = INFINITY;
    if (lost >= 1) {
        return STATUS_OK;
    }
    Chain chain = {.source = source, .upper = true};
    TRY(gap_table_init(&chain.table, source, source->edits->splice_chance,
                       tabled ? tabled_places(source) : 1));
    chain.long_empty = fmin(chain.table.none[chain.table.places], none_of_long(&chain, survival));
    gather_bands(&chain);
    gather_empties(&chain);
    *bits = empties_doubt(&chain) + tabled_joins_doubt(&chain) + crude_doubt(&chain, survival) +
            ROUNDING * lost;
    gap_table_free(&chain.table);
    return STATUS_OK;
}

/* Blocks with an insertion, and those of symbols beyond the table, count as shown in full. */
Status kept_places_least_hidden(const Source *source, double *bits) {
    const Edits *edits = source->edits;
    double q = edits->splice_chance, bare = q * law_probability(&edits->insert, 0);
    double lost = first_place_lost(edits), B = (double)source->B;
    *bits = 0;
    if (lost >= 1 || lost * bare <= 0) {
        return STATUS_OK;
    }
    Chain chain = {.source = source, .log_plain = elementary_log1p(bare - q)};
    TRY(gap_table_init(&chain.table, source, fmin(bare / (1 - q + bare), q),
                       tabled_places(source)));
    gather_bands(&chain);
    gather_empties(&chain);
    double each = empties_doubt(&chain) + tabled_joins_doubt(&chain) - ROUNDING * lost;
    double length = elementary_log2(B * source->law.longest / edits->align + 1);
    *bits = fmax(fmax(B - 1 / (1 - chain.most_empty), 0) * each - length, 0);
    gap_table_free(&chain.table);
    return STATUS_OK;
}
