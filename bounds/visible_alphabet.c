#include "bounds/visible_alphabet.h"

#include "bounds/first_copies.h"
#include "bounds/interleaving.h"
#include "bounds/matching.h"

/* The lengths that are tried for a key, in places, grow by about one part in this many, up to so
 * many bits. */
enum { KEY_GROWTH = 8, LONGEST_KEY = 4096 };

/* The shortest key is taken whose failed searches cost no more bits than this, each. */
#define SLIGHT_FAILURE 0.25

/* A search of the sequence for the places of a symbol that were read last. */
typedef struct {
    uint32_t places; /* w, or 0 if flips defeat every search */
    double failure;  /* the bits that put a search right */
} Search;

/* A symbols drawn with replacement all differ with at least the chance 2^`all_distinct`. */
static Search search_make(const Source *source, double all_distinct) {
    const Edits *edits = source->edits;
    double offsets = (double)source->B * longest_block_places(source);
    if (all_distinct < -1) { /* symbols this crowded are too short for a key */
        return (Search){0, 0};
    }
    double others = 2 * offsets;
    for (uint32_t w = 1; w == 1 || w * edits->align <= LONGEST_KEY; w += 1 + w / KEY_GROWTH) {
        double n = (double)w * edits->align, error = 1;
        for (int i = 0; i < MATCHING_THRESHOLDS; i++) {
            Matching matching = matching_make(n, fmin(edits->flip, 1 - edits->flip), n / 4, i);
            error = fmin(error, matching.missed + others * matching.lucky);
        }
        double failure = doubt_after_guess(error, offsets);
        if (failure <= SLIGHT_FAILURE) {
            return (Search){w, failure};
        }
    }
    return (Search){0, 0};
}

/* The bits that tell where so many things start in the sequence, and their symbols. */
static double starts_bits(const Source *source, const Survival *survival, double count) {
    return interleaving_bits(count, (double)source->B * survival->block_places) +
           count * elementary_log2((double)source->A);
}

/* The bits that tell the lengths of all stretches, and where those lie that start with a symbol and
 * so many others that are `listed`. */
static double stretch_list(const Source *source, const Survival *survival,
                           const FirstCopies *copies, double listed) {
    return interleaving_bits(copies->blocks + copies->resumed, copies->places) +
           starts_bits(source, survival, copies->blocks) + starts_bits(source, survival, listed) +
           listed * elementary_log2((double)source->law.longest / source->edits->align);
}

/* The same if searches find what they can. */
static double searched_list(const Source *source, const Survival *survival,
                            const FirstCopies *copies, Search search) {
    return stretch_list(source, survival, copies, copies->unsearched) + copies->blocks +
           copies->resumed * (1 + search.failure) + copies->matches;
}

double visible_alphabet(const Source *source, const Survival *survival, double runs,
                        double distinctness) {
    double A = (double)source->A, most = 0;
    double all_distinct = A * elementary_log1p(-ldexp(A - 1, -(int)source->law.shortest)) * M_LOG2E;
    Search search = search_make(source, all_distinct);
    FirstCopies by_count[MOST_FIRST_COPIES + 1];
    first_copies_init(by_count, source, survival, search.places);
    for (const FirstCopies *copies = by_count + 1; copies <= by_count + MOST_FIRST_COPIES;
         copies++) {
        double blocks = starts_bits(source, survival, copies->blocks) + copies->blocks * runs;
        double stretches = stretch_list(source, survival, copies, copies->resumed);
        most = fmax(most, distinctness + copies->blocks_revealed - blocks);
        most = fmax(most, distinctness + copies->revealed - stretches);
        if (search.places > 0) {
            most = fmax(most, all_distinct + copies->revealed -
                                  searched_list(source, survival, copies, search));
        }
    }
    return most;
}
