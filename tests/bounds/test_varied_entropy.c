/* The bracket, the draws and the information of sources with popularity or edits, against the law
 * of the sequence worked out from the definition in docs/source.md. */
#include "bounds/hidden_blocks.h"
#include "sim/analysis/estimate.h"
#include "tests/support/source_optimum.h"
#include "tests/support/source_text.h"

#include <gsl/gsl_cdf.h>

/* A string is held as a 1 followed by its bits. */
enum { LONGEST_BLOCK = 8, BLOCK_CODES = 2 << LONGEST_BLOCK, CODES = 2 << 16, MOST_SYMBOLS = 4 };

static unsigned length_of(uint32_t code) {
    return bits_needed(code) - 1;
}

static uint32_t joined(uint32_t left, uint32_t right) {
    return left << length_of(right) | (right ^ 1U << length_of(right));
}

static double symbol_chance(const Source *source, uint64_t symbol) {
    const Popularity *popularity = source->popularity;
    double weights[MOST_SYMBOLS] = {0}, total = 0;
    for (uint64_t i = 0; i < source->A; i++) {
        total += weights[i] = popularity == NULL ? 1
                              : popularity->weights != NULL
                                  ? popularity->weights[i]
                                  : pow((double)i + 1, -popularity->exponent);
    }
    return weights[symbol] / total;
}

/* A block under way: `at` bits of the symbol are dealt with, and those before `resume` are cut. */
typedef struct {
    uint32_t symbol, at, resume, made;
    double chance;
} Partial;

static void add_flipped(const Edits *edits, Partial block, double *law) {
    unsigned length = length_of(block.made);
    double f = edits != NULL ? edits->flip : 0;
    require(length <= LONGEST_BLOCK);
    for (uint32_t mask = 0; mask < (f > 0 ? 1U << length : 1); mask++) {
        int flips = __builtin_popcount(mask);
        law[block.made ^ mask] += block.chance * pow(f, flips) * pow(1 - f, (int)length - flips);
    }
}

static void add_blocks(const Edits *edits, Partial block, double *law);

static void go_on(const Edits *edits, Partial block, double *law) {
    if (block.chance > 0) {
        uint32_t bit = block.symbol >> (length_of(block.symbol) - 1 - block.at) & 1;
        block.made = block.at++ >= block.resume ? 2 * block.made + bit : block.made;
        add_blocks(edits, block, law);
    }
}

static void add_blocks(const Edits *edits, Partial block, double *law) {
    if (block.at == length_of(block.symbol)) {
        add_flipped(edits, block, law);
        return;
    }
    double q = edits != NULL && block.at % edits->align == 0 ? edits->splice * edits->align : 0;
    Partial next = block;
    next.chance *= 1 - q;
    go_on(edits, next, law);
    for (uint32_t fresh = 1; edits != NULL && q > 0 && fresh < 2U << edits->insert.longest;
         fresh++) {
        for (uint32_t cut = 0; cut <= edits->cut.longest; cut++) {
            next.made = joined(block.made, fresh);
            next.resume = (uint32_t)max_u64(block.resume, block.at + cut);
            next.chance =
                ldexp(block.chance * q * law_probability(&edits->insert, length_of(fresh)) *
                          law_probability(&edits->cut, cut),
                      -(int)length_of(fresh));
            go_on(edits, next, law);
        }
    }
}

typedef struct {
    const Source *source;
    uint32_t symbols[MOST_SYMBOLS];
    double sequence[CODES];
    double hidden; /* H(symbols and ends of the blocks | S, alphabet) */
} Listing;

static double entropy_of(const double *law, uint32_t codes) {
    double entropy = 0;
    for (uint32_t code = 1; code < codes; code++) {
        entropy -= law[code] > 0 ? law[code] * log2(law[code]) : 0;
    }
    return entropy;
}

/* Adds the sequences of an alphabet that has this chance, and gives their entropy. */
static double add_sequences(Listing *all, const double *block, double chance) {
    static double made[CODES], next[CODES];
    uint32_t codes = 2, block_codes = BLOCK_CODES;
    while (block[block_codes - 1] <= 0) {
        block_codes--;
    }
    made[1] = 1;
    for (uint64_t b = 0; b < all->source->B; b++) {
        uint32_t longer = codes << length_of(block_codes - 1);
        require(longer <= CODES);
        memset(next, 0, longer * sizeof *next);
        for (uint32_t left = 1; left < codes; left++) {
            for (uint32_t right = 1; right < block_codes && made[left] > 0; right++) {
                next[joined(left, right)] += made[left] * block[right];
            }
        }
        codes = longer;
        memcpy(made, next, codes * sizeof *next);
    }
    for (uint32_t code = 1; code < codes; code++) {
        all->sequence[code] += chance * made[code];
    }
    return entropy_of(made, codes);
}

static void add_alphabet(Listing *all, double chance) {
    const Source *source = all->source;
    double block[BLOCK_CODES] = {0};
    for (uint64_t i = 0; i < source->A; i++) {
        double own[BLOCK_CODES] = {0};
        add_blocks(source->edits, (Partial){all->symbols[i], 0, 0, 1, symbol_chance(source, i)},
                   own);
        all->hidden += chance * (double)source->B * entropy_of(own, BLOCK_CODES);
        for (uint32_t code = 1; code < BLOCK_CODES; code++) {
            block[code] += own[code];
        }
    }
    all->hidden -= chance * add_sequences(all, block, chance);
}

static void add_alphabets(Listing *all, uint64_t drawn, double chance) {
    const Source *source = all->source;
    require(drawn <= MOST_SYMBOLS);
    if (drawn == source->A) {
        add_alphabet(all, chance);
        return;
    }
    require(drawn < MOST_SYMBOLS);
    for (uint32_t code = 2; code < 2U << source->law.longest; code++) {
        double left = exp2(length_of(code)), share = law_probability(&source->law, length_of(code));
        for (uint64_t i = 0; i < drawn; i++) {
            left -= length_of(all->symbols[i]) == length_of(code);
            share = all->symbols[i] == code ? 0 : share;
        }
        all->symbols[drawn] = code;
        if (share > 0) {
            add_alphabets(all, drawn + 1, chance * share / left);
        }
    }
}

static Bracket bracket_of(const Source *source) {
    return source_optimum(source).entropy;
}

/* Pearson's test, with the rare sequences pooled. */
static void assert_draws_follow(const Listing *all, size_t trials) {
    static double counts[CODES];
    Bits bits = {0};
    memset(counts, 0, sizeof counts);
    for (size_t i = 0; i < trials; i++) {
        Trial trial;
        uint32_t code = 1;
        assert_ok(trial_init(&trial, all->source, 3, i, simd_best(), NULL));
        assert_ok(trial_sequence(&trial, &bits));
        require(bits.length == trial.length && bits.length <= 16);
        for (uint64_t at = 0; at < bits.length; at++) {
            code = 2 * code + bits_get(bits.words, at);
        }
        require(all->sequence[code] > 0);
        counts[code]++;
        trial_free(&trial);
    }
    bits_free(&bits);
    double squares = 0, cells = 0, seen = 0, expected = 0;
    for (uint32_t code = 1; code < CODES; code++) {
        seen += counts[code];
        expected += all->sequence[code] * (double)trials;
        if (expected >= 20) {
            squares += (seen - expected) * (seen - expected) / expected;
            cells++;
            seen = expected = 0;
        }
    }
    assert_true(gsl_cdf_chisq_Q(squares, cells) > 1e-6);
}

/* The mean is the one that the entropy and the excess of a code are estimated from. */
static Sample information_of(const Source *source, size_t trials) {
    double *values = calloc(trials, sizeof *values);
    Tally *empty = calloc(trials, sizeof *empty);
    require(values != NULL && empty != NULL);
    for (size_t i = 0; i < trials; i++) {
        Trial trial;
        assert_ok(trial_init(&trial, source, 4, i, simd_best(), NULL));
        values[i] = trial.information;
        trial_free(&trial);
    }
    Sample sample = sample_make(values, trials, 0);
    Subject subject;
    assert_ok(subject_init(&subject, source));
    sample.mean = estimate_entropy(&subject, values, trials).mean;
    Evidence evidence = {.subject = &subject,
                         .design = {.count = 1, .chances = {1}},
                         .count = trials,
                         .tallies = {empty},
                         .information = {values}};
    assert_near(-evidence_means(&evidence).excess, sample.mean, 1e-9 * sample.mean);
    free(empty);
    free(values);
    return sample;
}

/* Gives H(S). */
static double list_sequences(Listing *all, const Source *source) {
    memset(all, 0, sizeof *all);
    all->source = source;
    add_alphabets(all, 0, 1);
    double total = 0;
    for (uint32_t code = 1; code < CODES; code++) {
        total += all->sequence[code];
    }
    assert_near(total, 1, 1e-9);
    return entropy_of(all->sequence, CODES);
}

static void tiny_sources_agree_with_enumeration(void **state) {
    (void)state;
    static Listing all;
    Sources sources = sources_from_text(
        "[{'A': [2, 3], 'B': [1, 4], 'length': [3, {'type': 'uniform', 'min': 2, 'max': 3}],"
        "  'popularity': {'type': 'zipf', 'exponent': 1.5}},"
        " {'A': 2, 'B': 2, 'length': 6, 'popularity': {'type': 'zipf', 'exponent': 0.2}},"
        " {'A': 4, 'B': 5, 'length': 2, 'popularity': {'type': 'table', 'weights': [1, 0, 7, 2]}},"
        " {'A': [1, 2], 'B': 3, 'length': 3, 'edits': {'flip': [0.02, 0.3, 0.5, 1]}},"
        " {'A': 2, 'B': 3, 'length': {'type': 'uniform', 'min': 1, 'max': 5}, 'align': [2]},"
        " {'A': [1, 2], 'B': 2, 'length': 3, 'edits': {'flip': [0, 0.1], 'splice': [0.01, 0.3],"
        "  'insert': [0, 1], 'delete': {'type': 'uniform', 'min': 0, 'max': 2}}},"
        " {'A': 1, 'B': 2, 'length': 8, 'align': [1, 2], 'edits': {'splice': [1e-3, 0.03], "
        "'delete': 2}},"
        " {'A': 1, 'B': 4, 'length': 4, 'edits': {'splice': [1e-3, 0.03], 'delete': 1}},"
        " {'A': 1, 'B': 3, 'length': 4, 'edits': {'splice': [0.05, 1], 'delete': [2, 9]}},"
        " {'A': 2, 'B': 2, 'length': {'type': 'table', 'values': [2, 4], 'weights': [1, 2]},"
        "  'align': 2, 'popularity': {'type': 'zipf', 'exponent': 2}, 'edits': {'splice': 0.05,"
        "  'insert': {'type': 'uniform', 'min': 0, 'max': 3},"
        "  'delete': {'type': 'table', 'values': [0, 2, 4], 'weights': [1, 3, 2]}}}]");
    ARRAY_FOR_EACH(source, &sources) {
        double entropy = list_sequences(&all, source);
        Bracket bracket = bracket_of(source);
        Sample information = information_of(source, 2000);
        double doubt = SIGMAS * information.error + 1e-9;
        if (entropy < bracket.lower - 1e-9 || entropy > bracket.upper + 1e-9 ||
            information.mean + doubt < entropy || information.mean - doubt > bracket.upper) {
            fail_msg("%s: H(S) = %f and information %f against %f..%f",
                     source_describe(source).text, entropy, information.mean, bracket.lower,
                     bracket.upper);
        }
        assert_draws_follow(&all, 10000);
    }
    sources_free(&sources);
}

/* Symbols of up to three bits in as many blocks as can be listed, of which many come out empty.
 * The caller frees the popularity that is returned. */
static Popularity *draw_tiny_source(Source *source, Edits *edits, Random *random) {
    uint32_t longest = (uint32_t)between(random, 1, 3), inserts = between(random, 0, 3) == 0;
    uint32_t shortest = (uint32_t)between(random, 1, longest),
             cut = (uint32_t)between(random, 1, 4);
    *edits = (Edits){.flip = between(random, 0, 2) == 0 ? log_uniform(random, 0.01, 1) : 0,
                     .splice = fmin(log_uniform(random, 0.1, 1.5), 1),
                     .align = 1,
                     .insert = law_uniform(0, inserts),
                     .cut = law_uniform((uint32_t)between(random, 0, cut), cut)};
    edits_prepare(edits);
    *source = (Source){.A = between(random, 1, shortest == 2 && longest == 2 ? 4 : 2),
                       .B = between(random, 1, 12 / (longest * (1 + inserts))),
                       .law = law_uniform(shortest, longest),
                       .edits = edits};
    bool skewed = source->A > 1 && between(random, 0, 1) == 0;
    Popularity *popularity =
        skewed ? popularity_zipf(source->A, log_uniform(random, 0.1, 4)) : NULL;
    source->popularity = popularity;
    return popularity;
}

static void drawn_tiny_sources_hide_what_is_claimed(void **state) {
    (void)state;
    static Listing all;
    unsigned shown_to_hide = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random;
        Source source;
        Edits edits;
        Survival survival;
        Bracket hidden;
        seed_random(&random, seed);
        Popularity *popularity = draw_tiny_source(&source, &edits, &random);
        survival_init(&survival, &source);
        assert_ok(hidden_blocks(&source, &survival, 0, &hidden));
        double entropy = list_sequences(&all, &source);
        Bracket bracket = bracket_of(&source);
        if (!(bracket.lower - 1e-9 <= entropy && entropy <= bracket.upper + 1e-9 &&
              hidden.lower - 1e-9 <= all.hidden && all.hidden <= hidden.upper + 1e-9)) {
            fail_msg("%s: H(S) = %f against %f..%f, and Z = %f against %f..%f",
                     source_describe(&source).text, entropy, bracket.lower, bracket.upper,
                     all.hidden, hidden.lower, hidden.upper);
        }
        shown_to_hide += hidden.lower > all.hidden / 3;
        popularity_free(popularity);
    }
    assert_true(shown_to_hide >= 10);
}

/* With a deletion at every place, the sequence has inserted bits alone. Their number is binomial.
 */
static void a_source_that_copies_nothing_has_the_entropy_of_its_insertions(void **state) {
    (void)state;
    Sources sources = sources_from_text(
        "{'A': 1000, 'B': 1000, 'length': 131072, 'align': 32768, 'edits': {'splice': "
        "3.0517578125e-05, 'delete': 32768,"
        " 'insert': [0, {'type': 'table', 'values': [0, 32768], 'weights': [99, 1]}]}}");
    ARRAY_FOR_EACH(source, &sources) {
        double chance = source->edits->insert.mean / 32768, entropy = 4000 * chance * 32768;
        for (unsigned k = 0; k <= 4000 && chance > 0; k++) {
            double p = gsl_ran_binomial_pdf(k, chance, 4000);
            entropy -= p > 0 ? p * log2(p) : 0;
        }
        Subject subject;
        assert_ok(subject_init(&subject, source));
        Bracket bracket = subject.optimum.entropy;
        Interval estimate = estimate_entropy(&subject, (double[]){1e4, 2e4}, 2);
        assert_true(bracket.lower <= entropy && entropy <= bracket.upper);
        assert_true(bracket.upper <= 1.0001 * bracket.lower);
        assert_true(estimate.low == bracket.lower && estimate.high == bracket.upper);
        assert_false(subject_uses_information(&subject));
    }
    sources_free(&sources);
}

/* The entropy of n noisy copies of a fair bit. */
static double copies_entropy(unsigned n, double f) {
    double sum = 0, ways = 1;
    for (unsigned k = 0; k <= n; k++) {
        double p = (pow(f, k) * pow(1 - f, n - k) + pow(f, n - k) * pow(1 - f, k)) / 2;
        sum -= p > 0 ? ways * p * log2(p) : 0;
        ways = ways * (n - k) / (k + 1);
    }
    return sum;
}

/* Long symbols can be told apart, so H(S) is that of the pattern of repeats plus H(S | T). With two
 * symbols, a pattern is the number k of later blocks that are like the first, and their places. */
static void long_symbols_give_away_the_pattern(void **state) {
    (void)state;
    Sources sources =
        sources_from_text("{'A': 2, 'B': 700, 'length': 4000, 'edits': {'flip': [0, 1e-6, 0.05]},"
                          " 'popularity': {'type': 'zipf', 'exponent': [0, 1, 6]}}");
    ARRAY_FOR_EACH(source, &sources) {
        double p = symbol_chance(source, 0), f = source->edits != NULL ? source->edits->flip : 0;
        double entropy = 0, ways = 1;
        unsigned B = (unsigned)source->B;
        for (unsigned k = 1; k <= B; k++) {
            double chance = pow(p, k) * pow(1 - p, B - k) + pow(1 - p, k) * pow(p, B - k);
            double contents = 4000 * (copies_entropy(k, f) + copies_entropy(B - k, f));
            entropy += chance > 0 ? ways * chance * (contents - log2(chance)) : 0;
            ways = ways * (B - k) / k;
        }
        Bracket bracket = bracket_of(source);
        assert_true(bracket.lower <= entropy + 1e-6 && entropy <= bracket.upper + 1e-6);
        assert_true(bracket.upper - bracket.lower < 25);
    }
    sources_free(&sources);
}

/* The upper end is the mean information, but for Jensen's inequality within each bin. The two are
 * worked out in different ways: by chances, and from the splices that were drawn. */
static void the_upper_end_is_the_mean_information(void **state) {
    (void)state;
    Sources sources = sources_from_text(
        "{'A': [5, 1e6], 'B': 40, 'length': {'type': 'uniform', 'min': 2000, 'max': 2400}, "
        "'align': [1, 8],"
        " 'popularity': {'type': 'zipf', 'exponent': 1.5}, 'edits': [{}, {'flip': [0.01, 0.45]},"
        " {'flip': 0.02, 'splice': 2e-3, 'insert': {'type': 'uniform', 'min': 0, 'max': 50},"
        "  'delete': [80, 1e6, {'type': 'uniform', 'min': 0, 'max': 900},"
        "             {'type': 'table', 'values': [8, 1200], 'weights': [3, 1]}]}]}");
    ARRAY_FOR_EACH(source, &sources) {
        Sample information = information_of(source, 300);
        double upper = bracket_of(source).upper;
        assert_near(information.mean, upper, SIGMAS * information.error + 1e-3 * upper);
    }
    sources_free(&sources);
}

/* The mean doubt about how many of a splice's first inserted bits, and of its last, equal the
 * symbol's, if both sizes are uniform on 0..longest. Each of the two numbers is geometric and has 2
 * bits of entropy, but sizes near the ends of their range rule out some of their sums G. */
static double doubt_about_agreeing_bits(int longest) {
    enum { MOST = 40 };
    double doubt = 0;
    for (int shift = -longest; shift <= longest; shift++) {
        int pairs = longest + 1 - abs(shift);
        for (int seen = -MOST; seen < pairs; seen++) {
            double total = 0, bits = 0;
            for (int G = seen < 0 ? -seen : 0; G <= MOST && seen + G < pairs; G++) {
                double chance = (G + 1) / (double)(UINT64_C(4) << G);
                total += chance;
                bits += chance * (G + 2);
            }
            doubt += bits + total * log2(total);
        }
    }
    return doubt / (longest + 1) / (longest + 1);
}

/* Where splices never meet, that doubt is all that the true H(S) lies below the mean information as
 * drawn. One splice in 10^5 does meet another or the symbol's end, or changes nothing, and adds up
 * to 30 bits. */
static void the_bracket_leaves_room_for_splices_that_slide(void **state) {
    (void)state;
    Sources sources =
        sources_from_text("{'A': 1, 'B': 1e5, 'length': 1e8, 'edits': {'splice': 1e-8,"
                          " 'insert': {'type': 'uniform', 'min': 0, 'max': 800},"
                          " 'delete': {'type': 'uniform', 'min': 0, 'max': 800}}}");
    Optimum optimum = source_optimum(sources.data);
    double per_splice = (optimum.entropy.upper + optimum.surplus - optimum.entropy.lower) / 1e5;
    double doubt = doubt_about_agreeing_bits(800), rare = 30e-5;
    assert_true(per_splice >= doubt && per_splice < 1.01 * doubt);
    assert_true(optimum.surplus / 1e5 <= doubt + rare);
    sources_free(&sources);
}

/* Flips this near a half hide which symbol a block copies. No sequence holds more than its bits and
 * its length. */
static void noise_gives_away_no_symbols(void **state) {
    (void)state;
    Sources sources =
        sources_from_text("{'A': 1000, 'B': 4e9, 'length': 100, 'edits': {'splice': 1e-6,"
                          " 'insert': 1, 'flip': [0.45, 0.5, 0.55]}}");
    ARRAY_FOR_EACH(source, &sources) {
        double bits = (double)source->B * source->law.mean;
        assert_true(bracket_of(source).lower <=
                    bits * (1 + source->edits->splice) + log2(2 * bits));
    }
    sources_free(&sources);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_sources_agree_with_enumeration),
        cmocka_unit_test(drawn_tiny_sources_hide_what_is_claimed),
        cmocka_unit_test(a_source_that_copies_nothing_has_the_entropy_of_its_insertions),
        cmocka_unit_test(long_symbols_give_away_the_pattern),
        cmocka_unit_test(the_upper_end_is_the_mean_information),
        cmocka_unit_test(the_bracket_leaves_room_for_splices_that_slide),
        cmocka_unit_test(noise_gives_away_no_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
