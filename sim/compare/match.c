#include "sim/compare/match.h"

#include "sim/base/json.h"

#include <string.h>
#include <xxhash.h>

uint64_t match_hash(const cJSON *value) {
    char *text = value != NULL ? cJSON_PrintUnformatted(value) : NULL;
    uint64_t hash = text != NULL ? XXH3_64bits(text, strlen(text)) : 0;
    cJSON_free(text);
    return hash;
}

Signature signature_of(const ResultPoint *point) {
    const cJSON *source = point->source, *edits = json_get(source, "edits");
    const cJSON *facets[SOURCE_FACETS] = {
        json_get(source, "A"),     json_get(source, "B"),          json_get(source, "length"),
        json_get(source, "align"), json_get(source, "popularity"), json_get(edits, "flip"),
        json_get(edits, "splice"), json_get(edits, "insert"),      json_get(edits, "delete")};
    Signature signature = {.whole = match_hash(source)};
    for (size_t i = 0; i < SOURCE_FACETS; i++) {
        signature.facets[i] = match_hash(facets[i]);
    }
    return signature;
}

/* The candidate with the highest score so far, unless another has as much. */
typedef struct {
    size_t index;
    unsigned score;
    bool unique;
} Best;

static void offer(Best *best, size_t index, unsigned score) {
    if (score >= best->score) {
        *best = (Best){index, score, score > best->score};
    }
}

size_t match_source(const Signature *source, const Signature *candidates, size_t count) {
    Best best = {0};
    for (size_t i = 0; i < count; i++) {
        unsigned score = 1;
        if (candidates[i].whole == source->whole) {
            return i;
        }
        for (size_t facet = 0; facet < SOURCE_FACETS; facet++) {
            score += candidates[i].facets[facet] == source->facets[facet];
        }
        offer(&best, i, score);
    }
    return best.unique ? best.index : count;
}

/* Each trait outweighs all that follow it. */
static unsigned likeness(const ResultRow *a, const ResultRow *b) {
    const Setting *x = &a->setting, *y = &b->setting;
    const bool traits[] = {
        setting_equals(x, y),
        strcasecmp(a->scheme->name, b->scheme->name) == 0,
        x->coder == y->coder,
        x->chunker == y->chunker,
        (a->chosen_as & b->chosen_as & ~(1U << CHOSEN_LISTED)) != 0,
        setting_main(x) == setting_main(y) &&
            strcmp(setting_parameter(x, 0)->name, setting_parameter(y, 0)->name) == 0,
    };
    unsigned score = 1;
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        score = 2 * score + traits[i];
    }
    return score;
}

const ResultRow *match_row(const ResultRow *row, const ResultPoint *point) {
    Best best = {0};
    for (size_t i = 0; i < point->rows.count; i++) {
        offer(&best, i, likeness(row, &point->rows.data[i]));
    }
    return best.unique ? &point->rows.data[best.index] : NULL;
}
