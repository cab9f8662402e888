/* Without insertions, and with places too wide to be alike, each place of the sequence shows which
 * place of which symbol it is. No splice reaches past a kept place, so these form a Markov chain,
 * whose entropy is the slope of H(S) in B. */
#include "bounds/varied_entropy.h"
#include "tests/support/source_text.h"

enum { MOST_PLACES = 256 };

/* In bits a block: far above the (log B) / B that the slope leaves out. */
#define SLOPE_TOLERANCE 1e-6

/* From a place that no splice reaches, the chance that the next kept one is so many further. */
static void tabulate_skips(const Edits *edits, uint32_t places, double *skips) {
    double resumes[MOST_PLACES + 1] = {1}, q = edits->splice_chance;
    for (uint32_t at = 0; at < places; at++) {
        double next[MOST_PLACES + 1] = {0};
        for (uint32_t resume = at; resume <= places; resume++) {
            next[resume] += resumes[resume] * (1 - q);
            for (uint32_t cut = 0; cut <= edits->cut.longest; cut += edits->align) {
                next[min_u64(max_u64(resume, at + cut / edits->align), places)] +=
                    resumes[resume] * q * law_probability(&edits->cut, cut);
            }
        }
        skips[at] = next[at];
        memcpy(resumes, next, sizeof resumes);
    }
}

static double symbol_chance(const Source *source, uint64_t symbol) {
    return source->popularity != NULL ? exp2(-popularity_information(source->popularity, symbol))
                                      : 1 / (double)source->A;
}

/* The chance that none of so many places is kept. */
static double all_skipped(const double *skips, uint32_t places) {
    double chance = 1;
    for (uint32_t i = 0; i < places; i++) {
        chance -= skips[i];
    }
    return chance;
}

static double entropy_after(const Source *source, const double *skips, uint64_t symbol,
                            uint32_t place) {
    uint32_t places = source->law.longest / source->align;
    double restart = all_skipped(skips, places - place - 1) / (1 - all_skipped(skips, places));
    double entropy = 0;
    for (uint64_t next = 0; next < source->A; next++) {
        double chosen = restart * symbol_chance(source, next);
        for (uint32_t to = 0; to < places; to++) {
            double chance =
                chosen * skips[to] + (next == symbol && to > place ? skips[to - place - 1] : 0);
            entropy -= chance > 0 ? chance * log2(chance) : 0;
        }
    }
    return entropy;
}

/* The symbols have one length. */
static double entropy_of_a_block(const Source *source) {
    uint32_t places = source->law.longest / source->align;
    double skips[MOST_PLACES], kept[MOST_PLACES], entropy = 0;
    require(places <= MOST_PLACES);
    tabulate_skips(source->edits, places, skips);
    for (uint32_t place = 0; place < places; place++) {
        kept[place] = skips[place];
        for (uint32_t before = 0; before < place; before++) {
            kept[place] += kept[before] * skips[place - before - 1];
        }
        for (uint64_t symbol = 0; symbol < source->A; symbol++) {
            entropy += symbol_chance(source, symbol) * kept[place] *
                       entropy_after(source, skips, symbol, place);
        }
    }
    return entropy;
}

static void assert_slopes_are_bracketed(const char *text, bool narrow) {
    Sources sources = sources_from_text(text);
    ARRAY_FOR_EACH(source, &sources) {
        Facts facts = facts_of_source(source);
        double surplus = 0, slope = entropy_of_a_block(source), alphabet = facts.A * facts.L;
        Bracket entropy;
        assert_ok(varied_entropy_bracket(source, &facts, &entropy, &surplus));
        double lower = (entropy.lower - alphabet) / facts.B;
        double upper = (entropy.upper - alphabet) / facts.B;
        if (!(lower - SLOPE_TOLERANCE <= slope && slope <= upper + SLOPE_TOLERANCE) ||
            (narrow && upper > 1.01 * lower)) {
            fail_msg("%s: %f against %f..%f", source_describe(source).text, slope, lower, upper);
        }
    }
    sources_free(&sources);
}

static void short_deletions_are_bracketed_within_a_hundredth(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "{'A': [1, 2, 20], 'B': 4e9, 'length': 102400, 'align': [512, 4096], 'edits': {"
        " 'splice': [1e-6, 1e-4], 'delete': [4096, {'type': 'uniform', 'min': 0, 'max': 4096}]}}",
        true);
}

/* Here blocks are often empty, or go on where the one before ended. */
static void deletions_that_hide_blocks_are_bracketed(void **state) {
    (void)state;
    assert_slopes_are_bracketed(
        "{'A': [1, 2, 30], 'B': 4e9, 'length': [512, 1024, 4096], 'align': 512,"
        " 'popularity': {'type': 'zipf', 'exponent': [0, 3]}, 'edits': {"
        " 'splice': [1e-5, 3e-4, 1e-3, 1.9e-3],"
        " 'delete': [512, 2048, {'type': 'uniform', 'min': 0, 'max': 8192}]}}",
        false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_deletions_are_bracketed_within_a_hundredth),
        cmocka_unit_test(deletions_that_hide_blocks_are_bracketed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
