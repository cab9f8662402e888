/* With places too wide to be alike, each place of the sequence shows which place of which symbol it
 * is, or that it is inserted. No splice reaches past a kept place, so those places and the numbers
 * inserted between them form a Markov chain, whose entropy is the slope of H(S) in B. */
#include "bounds/edit_facts.h"
#include "bounds/hidden_blocks.h"
#include "bounds/kept_places.h"
#include "bounds/varied_entropy.h"
#include "tests/support/source_text.h"

/* The sources here insert MOST_INSERTED places in a row with a chance that is lost in rounding. */
enum { MOST_PLACES = 256, MOST_INSERTED = 40, MOST_SYMBOLS = 300, ALIGN = 512 };

/* In bits a block: far above the (log B) / B that the slope leaves out. */
#define SLOPE_TOLERANCE 1e-6

/* The chances that something happens and so many places are inserted on the way. */
typedef struct {
    double inserting[MOST_INSERTED];
} Chances;

/* From a place that no splice reaches. */
typedef struct {
    uint32_t counts;               /* of inserted places that are followed */
    Chances skip[MOST_PLACES];     /* the next kept place is so many further */
    Chances none[MOST_PLACES + 1]; /* none of so many is kept */
    double kept[MOST_PLACES];      /* the place so far on is kept */
} Gaps;

static Gaps gaps;

/* Adds the chances of one thing and then another, times `factor`. */
static void add_both(Chances *sum, double factor, const Chances *first, const Chances *second) {
    for (uint32_t i = 0; i < gaps.counts && factor > 0; i++) {
        for (uint32_t j = 0; i + j < gaps.counts && first->inserting[i] > 0; j++) {
            sum->inserting[i + j] += factor * first->inserting[i] * second->inserting[j];
        }
    }
}

static const Chances CERTAIN = {{1}};

static double total_of(const Chances *chances) {
    double total = 0;
    for (uint32_t i = 0; i < gaps.counts; i++) {
        total += chances->inserting[i];
    }
    return total;
}

static double entropy_of(const Chances *chances, double factor) {
    double entropy = 0;
    for (uint32_t i = 0; i < gaps.counts; i++) {
        double chance = factor * chances->inserting[i];
        entropy -= chance > 0 ? chance * log2(chance) : 0;
    }
    return entropy;
}

/* Follows the place at which copying resumes, through the definition in docs/source.md. */
static void tabulate_gaps(const Edits *edits, uint32_t places) {
    static Chances resumes[MOST_PLACES + 1], next[MOST_PLACES + 1];
    require(places <= MOST_PLACES);
    memset(&gaps, 0, sizeof gaps);
    memset(resumes, 0, sizeof resumes);
    gaps.counts = edits->insert.longest > 0 ? MOST_INSERTED : 1;
    gaps.none[0] = resumes[0] = CERTAIN;
    Chances inserts = {{0}};
    for (uint32_t i = 0; i < gaps.counts; i++) {
        inserts.inserting[i] = law_probability(&edits->insert, i * edits->align);
    }
    for (uint32_t at = 0; at < places; at++) {
        memset(next, 0, (places + 1) * sizeof *next);
        for (uint32_t resume = at; resume <= places; resume++) {
            add_both(&next[resume], 1 - edits->splice_chance, &CERTAIN, &resumes[resume]);
            for (uint32_t cut = edits->cut.shortest; cut <= edits->cut.longest;
                 cut += edits->align) {
                add_both(&next[min_u64(max_u64(resume, at + cut / edits->align), places)],
                         edits->splice_chance * law_probability(&edits->cut, cut), &inserts,
                         &resumes[resume]);
            }
        }
        gaps.skip[at] = next[at];
        gaps.kept[at] = total_of(&next[at]);
        for (uint32_t before = 0; before < at; before++) {
            gaps.kept[at] += gaps.kept[before] * total_of(&gaps.skip[at - before - 1]);
        }
        for (uint32_t resume = at + 1; resume <= places; resume++) {
            add_both(&gaps.none[at + 1], 1, &CERTAIN, &next[resume]);
        }
        memcpy(resumes, next, (places + 1) * sizeof *next);
    }
}

typedef struct {
    uint64_t count;
    double chances[MOST_SYMBOLS];
    uint32_t places[MOST_SYMBOLS];
} Alphabet;

static double symbol_chance(const Source *source, uint64_t symbol) {
    return source->popularity != NULL ? exp2(-popularity_information(source->popularity, symbol))
                                      : 1 / (double)source->A;
}

/* The sum over any number of blocks in a row that keep nothing. */
static Chances empty_blocks(const Alphabet *alphabet) {
    Chances one = {{0}}, any = CERTAIN;
    for (uint64_t a = 0; a < alphabet->count; a++) {
        add_both(&one, alphabet->chances[a], &CERTAIN, &gaps.none[alphabet->places[a]]);
    }
    for (uint32_t i = 0; i < gaps.counts; i++) {
        for (uint32_t j = 1; j <= i; j++) {
            any.inserting[i] += one.inserting[j] * any.inserting[i - j];
        }
        any.inserting[i] /= 1 - one.inserting[0];
    }
    return any;
}

/* Of what follows a kept place in the sequence. */
static double entropy_after(const Alphabet *alphabet, uint64_t symbol, uint32_t place) {
    Chances restart = {{0}}, empties = empty_blocks(alphabet);
    add_both(&restart, 1, &gaps.none[alphabet->places[symbol] - place - 1], &empties);
    double entropy = 0;
    for (uint64_t next = 0; next < alphabet->count; next++) {
        for (uint32_t to = 0; to < alphabet->places[next]; to++) {
            Chances step =
                next == symbol && to > place ? gaps.skip[to - place - 1] : (Chances){{0}};
            add_both(&step, alphabet->chances[next], &restart, &gaps.skip[to]);
            entropy += entropy_of(&step, 1);
        }
    }
    return entropy;
}

/* Of what follows in a block that has so many places left. */
static double entropy_within(uint32_t places) {
    double entropy = entropy_of(&gaps.none[places], 1);
    for (uint32_t skipped = 0; skipped < places; skipped++) {
        entropy += entropy_of(&gaps.skip[skipped], 1);
    }
    return entropy;
}

/* For each block, less the inserted bits. */
typedef struct {
    double sequence, blocks; /* the second with their symbols and ends */
} Slopes;

/* Goes through the lengths of the symbols that the alphabet does not have yet. */
static void add_slopes(Slopes *slopes, const Source *source, Alphabet *alphabet, double chance) {
    uint64_t drawn = alphabet->count;
    if (drawn < source->A) {
        require(drawn < MOST_SYMBOLS);
        for (uint32_t bits = source->law.shortest; bits <= source->law.longest;
             bits += source->align) {
            alphabet->count = drawn + 1;
            alphabet->chances[drawn] = symbol_chance(source, drawn);
            alphabet->places[drawn] = bits / source->align;
            if (law_probability(&source->law, bits) > 0) {
                add_slopes(slopes, source, alphabet, chance * law_probability(&source->law, bits));
            }
        }
        return;
    }
    for (uint64_t a = 0; a < drawn; a++) {
        double share = chance * alphabet->chances[a];
        slopes->blocks +=
            share * (entropy_within(alphabet->places[a]) - log2(alphabet->chances[a]));
        for (uint32_t t = 0; t < alphabet->places[a]; t++) {
            slopes->blocks += share * gaps.kept[t] * entropy_within(alphabet->places[a] - t - 1);
            slopes->sequence += share * gaps.kept[t] * entropy_after(alphabet, a, t);
        }
    }
}

static void assert_holds(const Source *source, const char *what, Bracket bracket, double slope) {
    if (!(bracket.lower - SLOPE_TOLERANCE <= slope && slope <= bracket.upper + SLOPE_TOLERANCE)) {
        fail_msg("%s: %s = %f against %f..%f", source_describe(source).text, what, slope,
                 bracket.lower, bracket.upper);
    }
}

/* The widths of the brackets on Z and on H(S), as shares of the latter. B is in the billions. */
typedef struct {
    double hidden, entropy;
} Widths;

static Widths assert_slopes_hold(const Source *source) {
    static Alphabet alphabet;
    Slopes slopes = {0};
    alphabet.count = 0;
    tabulate_gaps(source->edits, source->law.longest / source->align);
    add_slopes(&slopes, source, &alphabet, 1);

    Facts f = facts_of_source(source);
    Survival survival;
    Bracket hidden, entropy;
    double crude = 0, surplus = 0, exact = slopes.blocks - slopes.sequence;
    survival_init(&survival, source);
    assert_ok(hidden_blocks(source, &survival, 0, &hidden));
    assert_ok(kept_places_most_hidden(source, survival.least, false, &crude));
    assert_holds(source, "Z", (Bracket){hidden.lower / f.B, hidden.upper / f.B}, exact);
    assert_holds(source, "crude Z", (Bracket){0, crude}, exact);
    assert_holds(source, "Z by heads", (Bracket){0, hidden_from_heads(source, &survival)}, exact);

    assert_ok(varied_entropy_bracket(source, &f, &entropy, &surplus));
    double inserted = f.L * source->edits->splice * source->edits->insert.mean;
    double slope = slopes.sequence + inserted, rounding = 1e-9 * slope;
    assert_holds(source, "H(S)",
                 (Bracket){(entropy.lower - f.A * f.L) / f.B - rounding, entropy.upper / f.B},
                 slope);
    return (Widths){(hidden.upper - hidden.lower) / entropy.lower,
                    entropy.upper / entropy.lower - 1};
}

static void assert_slopes_are_bracketed(const char *text) {
    Sources sources = sources_from_text(text);
    ARRAY_FOR_EACH(source, &sources) {
        Widths widths = assert_slopes_hold(source);
        if (!(widths.hidden < 0.005 && widths.entropy < 0.01)) {
            fail_msg("%s: widths of %f and %f", source_describe(source).text, widths.hidden,
                     widths.entropy);
        }
    }
    sources_free(&sources);
}

static void short_deletions_are_bracketed_within_a_hundredth(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "{'A': [1, 2, 20], 'B': 4e9, 'length': 102400, 'align': [512, 4096], 'edits': {"
        " 'splice': [1e-6, 1e-4], 'delete': [4096, {'type': 'uniform', 'min': 0, 'max': 4096}]}}");
}

/* Here blocks are often empty, or go on where the one before ended. */
static void deletions_that_hide_blocks_are_bracketed(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "{'A': [1, 2, 30], 'B': 4e9, 'length': [1024, 4096], 'align': 512,"
        " 'popularity': {'type': 'zipf', 'exponent': [0, 3]}, 'edits': {"
        " 'splice': [1e-5, 3e-4, 1e-3, 1.9e-3],"
        " 'delete': [512, 2048, {'type': 'uniform', 'min': 0, 'max': 8192}]}}");
}

/* The chance of an empty block depends on the lengths that the few symbols happen to have. */
static void few_symbols_of_varied_lengths_are_bracketed(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "{'A': [2, 3, 4], 'B': 4e9, 'length': {'type': 'uniform', 'min': 512, 'max': 2048}, "
        "'align': 512, 'popularity': {'type': 'zipf', 'exponent': [0, 3]}, 'edits': {"
        " 'splice': [1e-3, 1.9e-3], 'delete': 512}}");
}

/* Here lengths share their joins, and symbols their bands. */
static void groups_of_lengths_and_of_symbols_are_bracketed(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "[{'A': 1, 'B': 4e9, 'length': {'type': 'uniform', 'min': 102400, 'max': 112640}, "
        "'align': 512, 'edits': {'splice': 1e-4, 'delete': [20480, 107520]}},"
        " {'A': 300, 'B': 4e9, 'length': 1536, 'align': 512, 'popularity': {'type': 'zipf', "
        "'exponent': [0.2, 1.5]}, 'edits': {'splice': 1.5e-3, 'delete': 512}}]");
}

static Law draw_places(Random *random, uint32_t least, uint32_t most) {
    uint32_t first = (uint32_t)between(random, least, most), stray = 0;
    uint32_t second = (uint32_t)between(random, first, most);
    Law law = law_uniform(first * ALIGN, second * ALIGN);
    if (second > first + 2) {
        LawEntry entries[] = {{first * ALIGN, 1}, {second * ALIGN, log_uniform(random, 0.01, 10)}};
        assert_ok(law_init_table(&law, entries, COUNT_OF(entries)));
    }
    require(law_align(&law, ALIGN, &stray));
    return law;
}

/* Lengths vary, and a third of the sources insert a place or two now and then. */
static void drawn_sources_are_bracketed(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random;
        seed_random(&random, seed);
        bool inserts = seed % 3 == 0;
        Edits edits = {.splice = fmin(log_uniform(&random, 0.02, inserts ? 0.6 : 2), 1) / ALIGN,
                       .align = ALIGN,
                       .insert = law_uniform(0, 0),
                       .cut = draw_places(&random, 0, seed % 2 == 0 ? 2 : 10)};
        if (inserts) {
            LawEntry entries[] = {
                {0, 1}, {ALIGN, log_uniform(&random, 1e-4, 0.3)}, {2 * ALIGN, 1e-4}};
            assert_ok(law_init_table(&edits.insert, entries, COUNT_OF(entries)));
        }
        edits_prepare(&edits);
        Source source = {.A = between(&random, 1, 3),
                         .B = 4000000000,
                         .law = draw_places(&random, 1, 7),
                         .align = ALIGN,
                         .edits = &edits};
        bool skewed = source.A > 1 && between(&random, 0, 1) == 0;
        Popularity *popularity =
            skewed ? popularity_zipf(source.A, log_uniform(&random, 0.3, 6)) : NULL;
        source.popularity = popularity;
        if (first_place_lost(&edits) < 1) {
            assert_slopes_hold(&source);
        }
        popularity_free(popularity);
        law_free(&source.law);
        law_free(&edits.insert);
        law_free(&edits.cut);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_deletions_are_bracketed_within_a_hundredth),
        cmocka_unit_test(deletions_that_hide_blocks_are_bracketed),
        cmocka_unit_test(few_symbols_of_varied_lengths_are_bracketed),
        cmocka_unit_test(groups_of_lengths_and_of_symbols_are_bracketed),
        cmocka_unit_test(drawn_sources_are_bracketed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
