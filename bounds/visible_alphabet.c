#include "bounds/visible_alphabet.h"

#include "bounds/edit_facts.h"
#include "bounds/first_copies.h"
#include "bounds/interleaving.h"
#include "bounds/matching.h"

/* The lengths that are tried for a key, in places, grow by about one part in this many, up to so
 * many bits. */
enum { KEY_GROWTH = 8, LONGEST_KEY = 4096 };

/* The shortest key is taken whose errors cost no more bits than this, a search. */
#define SLIGHT_ERRORS 0.5

/* A search of the sequence for some places of a symbol, its key. */
typedef struct {
    uint32_t places; /* w, or 0 if flips defeat every search */
    double errors;   /* g: the bits that put a search right */
} Search;

/* g, at the best threshold. */
static double search_errors(const Source *source, double places) {
    const Edits *edits = source->edits;
    double windows = (double)source->B * longest_block_places(source), least = INFINITY;
    double n = places * edits->align, differ = 2 * edits->flip * (1 - edits->flip);
    for (int i = 0; i < MATCHING_THRESHOLDS; i++) {
        Matching apart = matching_make(n, differ, n, i),
                 touching = matching_make(n, differ, n / 4, i);
        double failure = fmin(apart.missed + 2 * windows * apart.lucky, 1);
        least = fmin(least, doubt_after_guess(failure, windows) +
                                elementary_log2(1 + places * places * touching.lucky));
    }
    return least;
}

/* A symbols drawn with replacement all differ with at least the chance 2^`all_distinct`. */
static Search search_make(const Source *source, double all_distinct) {
    if (all_distinct < -1) { /* symbols this crowded are too short for a key */
        return (Search){0, 0};
    }
    for (uint32_t w = 1; w == 1 || w * source->edits->align <= LONGEST_KEY;
         w += 1 + w / KEY_GROWTH) {
        double errors = search_errors(source, w);
        if (errors <= SLIGHT_ERRORS) {
            return (Search){w, errors};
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
    return stretch_list(source, survival, copies, copies->listed) +
           interleaving_bits(copies->marked, copies->places) + copies->blocks +
           copies->resumed * (1 + search.errors) + copies->matches;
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
