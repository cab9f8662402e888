/* The counts that the list for the alphabet pays for, against tracks that follow drawn blocks by
 * the rule of docs/readers.md. Places are single bits here. */
#include "bounds/first_copies.h"
#include "tests/support/source_text.h"

#include <gsl/gsl_statistics_double.h>

enum { MOST_BLOCKS = 40, MOST_PLACES = 200, KEY = 1, TRIALS = 200 };

/* By place: how many places of its piece there are up to it and from it on, or 0 if it is deleted.
 */
typedef struct {
    uint32_t behind[MOST_PLACES], ahead[MOST_PLACES];
} Pieces;

static void draw_pieces(Pieces *pieces, const Edits *edits, uint32_t places, Random *random) {
    uint64_t resume = 0;
    for (uint32_t t = 0, behind = 0; t < places; t++) {
        if (gsl_rng_uniform(&random->gsl) < edits->splice_chance) {
            resume = max_u64(resume, t + law_draw(&edits->cut, random));
            behind = law_draw(&edits->insert, random) > 0 ? 0 : behind;
        }
        pieces->behind[t] = behind = t >= resume ? behind + 1 : 0;
    }
    for (uint32_t t = places, ahead = 0; t-- > 0;) {
        pieces->ahead[t] = pieces->behind[t] > 0 ? ahead + 1 : 0;
        ahead = pieces->behind[t] > 1 ? pieces->ahead[t] : 0;
    }
}

/* A block that offers the place comes first, and then the one that goes on for longest. */
static uint32_t merit(const Pieces *pieces, uint32_t t) {
    return pieces->ahead[t] + (pieces->behind[t] > KEY ? MOST_PLACES : 0);
}

typedef enum { PLACES, RESUMED, NOT_OFFERING, LISTED, MATCHES, COUNTS } Count;

/* Whether a piece has a key on both sides of the place. */
static bool has_companion(const Pieces *blocks, size_t count, uint32_t t) {
    bool found = false;
    for (size_t b = 0; b < count; b++) {
        found = found || (blocks[b].behind[t] > KEY && blocks[b].ahead[t] >= KEY);
    }
    return found;
}

static void follow(double *counts, const Pieces *blocks, size_t count, uint32_t places,
                   uint32_t n) {
    uint32_t followed_until[MOST_BLOCKS] = {0};
    for (uint32_t t = 0; t < places; t++) {
        uint32_t busy = 0;
        for (size_t b = 0; b < count; b++) {
            busy += followed_until[b] > t;
        }
        for (; busy < n; busy++) {
            size_t best = count;
            for (size_t b = 0; b < count; b++) {
                uint32_t to_beat = best < count ? merit(&blocks[best], t) : 0;
                best = followed_until[b] <= t && merit(&blocks[b], t) > to_beat ? b : best;
            }
            if (best == count) {
                break;
            }
            followed_until[best] = t + blocks[best].ahead[t];
            counts[RESUMED] += t > 0;
            bool unoffered = t > 0 && blocks[best].behind[t] <= KEY;
            counts[NOT_OFFERING] += unoffered;
            counts[LISTED] +=
                unoffered && (blocks[best].ahead[t] < KEY || !has_companion(blocks, count, t));
            counts[MATCHES] += t > 0 ? log2(2 * (double)count) : 0;
        }
        counts[PLACES] += busy;
    }
}

static void draw_counts(double *counts, const Source *source, uint32_t n, Random *random) {
    static Pieces blocks[MOST_BLOCKS];
    size_t copies[MOST_BLOCKS] = {0};
    require(source->A <= MOST_BLOCKS && source->B <= MOST_BLOCKS);
    for (uint64_t b = 0; b < source->B; b++) {
        copies[source->popularity != NULL ? popularity_draw(source->popularity, random)
                                          : between(random, 0, source->A - 1)]++;
    }
    for (uint64_t a = 0; a < source->A; a++) {
        uint32_t places = law_draw(&source->law, random);
        require(places <= MOST_PLACES);
        for (size_t b = 0; b < copies[a]; b++) {
            draw_pieces(&blocks[b], source->edits, places, random);
        }
        follow(counts, blocks, copies[a], places, n);
    }
}

/* Raises `closest` to the share of each bound that the tracks reach. */
static void assert_counts_hold(const Source *source, uint32_t n, double *closest, Random *random) {
    Survival survival;
    FirstCopies copies[MOST_FIRST_COPIES + 1];
    survival_init(&survival, source);
    first_copies_init(copies, source, &survival, KEY);
    double bounds[] = {copies[n].places, copies[n].resumed, copies[n].marked + copies[n].listed,
                       copies[n].listed, copies[n].matches};
    double counts[TRIALS][COUNTS] = {{0}};
    for (size_t i = 0; i < TRIALS; i++) {
        draw_counts(counts[i], source, n, random);
    }
    for (size_t k = 0; k < COUNTS; k++) {
        double mean = gsl_stats_mean(&counts[0][k], COUNTS, TRIALS);
        double doubt = SIGMAS * gsl_stats_sd(&counts[0][k], COUNTS, TRIALS) / sqrt(TRIALS);
        if (!(mean - doubt <= bounds[k] * (1 + 1e-9)) ||
            (k == PLACES && mean + doubt < 0.99 * bounds[k])) {
            fail_msg("%s, n = %u: count %zu is %f against %f", source_describe(source).text, n, k,
                     mean, bounds[k]);
        }
        closest[k] = fmax(closest[k], bounds[k] > 1 ? mean / bounds[k] : 0);
    }
}

static void tracks_need_no_more_than_is_counted(void **state) {
    (void)state;
    Sources sources = sources_from_text(
        "{'A': [1, 8], 'B': [3, 24], 'length': {'type': 'uniform', 'min': 150, 'max': 200},"
        " 'popularity': {'type': 'zipf', 'exponent': 1}, 'edits': {'splice': [0.01, 0.03],"
        " 'insert': [0, {'type': 'uniform', 'min': 0, 'max': 1}],"
        " 'delete': [1, 40, 500, {'type': 'table', 'values': [0, 2, 90], 'weights': [3, 1, 2]}]}}");
    Random random;
    double closest[COUNTS] = {0};
    seed_random(&random, 1);
    ARRAY_FOR_EACH(source, &sources) {
        assert_counts_hold(source, 1, closest, &random);
        assert_counts_hold(source, 3, closest, &random);
    }
    for (size_t k = 0; k < COUNTS; k++) {
        assert_true(closest[k] > 0.75);
    }
    sources_free(&sources);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tracks_need_no_more_than_is_counted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
