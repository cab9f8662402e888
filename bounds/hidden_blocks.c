#include "bounds/hidden_blocks.h"

#include "bounds/copy_counts.h"
#include "bounds/interleaving.h"
#include "bounds/kept_places.h"
#include "bounds/matching.h"

/* The lengths that are tried for the head of a symbol grow by about one part in this many. */
enum { HEAD_GROWTH = 16 };

/* A bound on how much likelier an event about three symbols is because they differ. */
#define THREE_DISTINCT 3.0

/* Doubt that is this share of the entropy is not worth the tables that would narrow it. */
#define SLIGHT_SHARE 0x1p-12

/* What a reader who looks for the first n bits of the symbols is told about a block. */
static double doubt_with_heads(const Source *source, const Survival *survival, double n) {
    const Edits *edits = source->edits;
    double head = ceil(n / edits->align), places = survival->block_places, least = INFINITY;
    double spliced = chance_of_any(active_splice_chance(edits), head);
    double inserted = head * edits->splice * edits->insert.mean;
    double choice = source_choice_entropy(source);
    for (int i = 0; i < MATCHING_THRESHOLDS; i++) {
        Matching matching = matching_make(n, fmin(edits->flip, 1 - edits->flip), n, i);
        double told = spliced + (1 - spliced) * matching.missed;
        double alarms = THREE_DISTINCT * (double)source->A * places * matching.lucky;
        least = fmin(least, interleaving_bits(told, places) + told * choice +
                                interleaving_bits(told, told * head + inserted) +
                                interleaving_bits(alarms, 1));
    }
    return least;
}

double hidden_from_heads(const Source *source, const Survival *survival) {
    double least = INFINITY;
    for (uint32_t n = 1; n <= source->law.shortest; n += 1 + n / HEAD_GROWTH) {
        least = fmin(least, doubt_with_heads(source, survival, n));
    }
    return least;
}

/* What a reader who looks up each place of a block in the symbols is told to put its errors right.
 */
static double misread_places(const Source *source, const Survival *survival) {
    const Edits *edits = source->edits;
    double candidates = (double)source->A * source->law.longest / edits->align;
    double misread = survival->block_places * matching_confusion(edits->align,
                                                                 fmin(edits->flip, 1 - edits->flip),
                                                                 THREE_DISTINCT * candidates);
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
