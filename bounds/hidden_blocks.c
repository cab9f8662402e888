#include "bounds/hidden_blocks.h"

#include "bounds/copy_counts.h"
#include "bounds/edit_facts.h"
#include "bounds/interleaving.h"
#include "bounds/kept_places.h"
#include "bounds/matching.h"

/* The lengths that are tried for the head of a symbol grow by about one part in this many. */
enum { HEAD_GROWTH = 16 };

/* Symbols share the code for their false matches if their chances are in the same octave, or below
 * so many. */
enum { OCTAVES = 48 };

/* Doubt that is this share of the entropy is not worth the tables that would narrow it. */
#define SLIGHT_SHARE 0x1p-12

typedef struct {
    double symbols, chance;
} Octave;

/* A bound on how much likelier an event about three symbols is because they differ. There are only
 * two of one bit. */
static double three_distinct(const Source *source) {
    double alike = ldexp(1, -(int)source->law.shortest);
    return source->law.shortest > 1 ? 1 / ((1 - alike) * (1 - 2 * alike)) : 2;
}

/* Which matches are false, if a block has so many for `each` symbol and so many more for its
 * `own`. */
static double false_matches(const Octave *octaves, double each, double own) {
    double bits = 0;
    for (const Octave *octave = octaves; octave < octaves + OCTAVES; octave++) {
        bits += interleaving_bits(octave->symbols * each + octave->chance * own, octave->chance);
    }
    return bits;
}

/* What a reader who looks for the first n bits of the symbols is told about a block, or `least` if
 * that is less. */
static double doubt_with_heads(const Source *source, const Survival *survival,
                               const Octave *octaves, double n, double least) {
    const Edits *edits = source->edits;
    double head = ceil(n / edits->align), places = survival->block_places;
    double spliced = chance_of_any(active_splice_chance(edits), head);
    double inserting =
        chance_of_any(edits->splice_chance * (1 - law_probability(&edits->insert, 0)), head);
    double skips =
        interleaving_bits(inserting, head * (inserting + edits->splice * edits->insert.mean));
    double each = source_choice_entropy(source) + elementary_log2(3);
    double flip = reader_flip_chance(edits), distinct = three_distinct(source);
    for (int i = 0; i < MATCHING_THRESHOLDS; i++) {
        Matching matching = matching_make(n, flip, n, i);
        double told = spliced + (1 - spliced) * matching.missed;
        double bits = interleaving_bits(told, places) + told * each + skips;
        if (bits >= least) {
            continue;
        }
        double own = told * (head - 1) * matching_make(n, flip, n / 2, i).lucky;
        least = fmin(least, bits + false_matches(octaves, distinct * places * matching.lucky,
                                                 distinct * own));
    }
    return least;
}

/* The one class of Zipf's quadrature with a negative count is left out, which errs upwards. */
double hidden_from_heads(const Source *source, const Survival *survival) {
    Octave octaves[OCTAVES] = {{0, 0}};
    for (size_t i = 0; i < source_class_count(source); i++) {
        PopularityClass class = source_class(source, i);
        if (class.count > 0 && class.chance > 0) {
            Octave *octave = &octaves[(size_t)fmin(fmax(-logb(class.chance), 0), OCTAVES - 1)];
            octave->symbols += class.count;
            octave->chance += class.count * class.chance;
        }
    }
    double least = INFINITY;
    for (uint32_t n = 1; n <= source->law.shortest; n += 1 + n / HEAD_GROWTH) {
        least = doubt_with_heads(source, survival, octaves, n, least);
    }
    return least;
}

/* What a reader who looks up each place of a block in the symbols is told to put its errors right.
 */
static double misread_places(const Source *source, const Survival *survival) {
    const Edits *edits = source->edits;
    double candidates = (double)source->A * source->law.longest / edits->align;
    double misread =
        survival->block_places * matching_confusion(edits->align, reader_flip_chance(edits),
                                                    three_distinct(source) * candidates);
    return interleaving_bits(misread, survival->block_places) +
           misread * elementary_log2(candidates + 1);
}

Status hidden_blocks(const Source *source, const Survival *survival, double rest, Bracket *hidden) {
    double heads = hidden_from_heads(source, survival), B = (double)source->B;
    double misread = misread_places(source, survival);
    double places = INFINITY, slight = SLIGHT_SHARE * rest;
    TRY(kept_places_most_hidden(source, survival->least, false, &places));
    bool worthwhile = fmin(places, heads) > slight;
    if (worthwhile && misread < heads) {
        TRY(kept_places_most_hidden(source, survival->least, true, &places));
    }
    *hidden = (Bracket){0, B * fmin(heads, misread + places)};
    return worthwhile ? kept_places_least_hidden(source, &hidden->lower) : STATUS_OK;
}
