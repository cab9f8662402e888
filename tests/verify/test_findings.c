/* The counterexamples of docs/findings.md. They rest on the chunkers' plain definitions and on
 * trying contexts, not on the audit's own measurements. */
#include "bounds/equations.h"
#include "schemes/codec/dictionary.h"
#include "sim/analysis/interval.h"
#include "sim/verify/claims/strings.h"
#include "tests/support/support.h"

/* With a space before and after each chunk. */
static Text parse(SchemeId id, uint64_t M, const char *text) {
    Setting setting = setting_make(id, M);
    Bits bits = bits_from(text);
    Text chunks = {" "};
    for (uint64_t start = 0; start < bits.length;) {
        uint64_t cut = setting.chunker->next_cut(&setting, bits.words, start, bits.length);
        cut = cut > 0 ? cut : bits.length;
        text_append(&chunks, "%s ", string_text(&bits, start, cut).text);
        start = cut;
    }
    bits_free(&bits);
    return chunks;
}

/* The paper's definition, over contexts of up to 4 bits a side. */
static bool always_appears(SchemeId id, uint64_t M, const char *block, const char *chunk) {
    Bits side = {0};
    bool always = true;
    for (uint64_t left = 1; left < strings_end(4); left++) {
        for (uint64_t right = 1; right < strings_end(4); right++) {
            assert_ok(string_set(&side, left));
            Text text = text_format("%s%s", string_text(&side, 0, side.length).text, block);
            assert_ok(string_set(&side, right));
            text_append(&text, "%s", string_text(&side, 0, side.length).text);
            always &= strstr(parse(id, M, text.text).text, text_format(" %s ", chunk).text) != NULL;
        }
    }
    bits_free(&side);
    return always;
}

static void denominators(void **state) {
    (void)state;
    Law law = law_uniform(1000000, 1000000);
    Facts f = facts_make(100000, 1000000, &law);
    for (int M = 1; M <= 62; M++) {
        require(1 + eq_mult_upper5(&f, M) / eq_variable_lower8(&f) > 1.08);
    }
    assert_near(1 + eq_mult_upper5(&f, 9) / eq_variable_lower7(&f), 1.042, 5e-4);
    assert_near(1 + eq_variable1(&f, 12) / eq_variable_lower8(&f), 1.538, 5e-4);
    assert_near(1 + eq_variable1(&f, 12) / eq_variable_lower7(&f), 1.269, 5e-4);
}

static void two_readings(void **state) {
    (void)state;
    /* Three interior chunks of 2 bits start in a block of 5. */
    require(always_appears(SCHEME_VARIABLE, 2, "00000", "00"));
    assert_string_equal(parse(SCHEME_VARIABLE, 2, "00000 0").text, " 00 00 00 ");
}

static void third_chunk(void **state) {
    (void)state;
    assert_string_equal(parse(SCHEME_VARIABLE, 2, "001000").text, " 00 100 0 ");
    require(!always_appears(SCHEME_VARIABLE, 2, "001000", "00"));
    require(!always_appears(SCHEME_VARIABLE, 2, "001000", "100"));
    require(!always_appears(SCHEME_VARIABLE, 2, "001000", "0"));
}

/* The heads are 10 and 110 and the tails 0111 and 01, so the paper allows 2 (2 + 3 + 4 + 2) bits.
 */
static void sequence_ends_in_one_sequence(void **state) {
    (void)state;
    const char *const chunks[] = {"10", "11110", "111110", "1110", "110", "111"};
    size_t bits = 0;
    assert_string_equal(parse(SCHEME_VARIABLE, 1, "10111 10111 1101 1101 10111").text,
                        " 10 11110 111110 1110 110 111 ");
    for (size_t i = 0; i < COUNT_OF(chunks); i++) {
        require(!always_appears(SCHEME_VARIABLE, 1, "10111", chunks[i]));
        require(!always_appears(SCHEME_VARIABLE, 1, "1101", chunks[i]));
        bits += strlen(chunks[i]);
    }
    require(bits > 22);
}

/* The bits of the distinct chunks that touch an end of the sequence or cross a seam, if they have
 * at least 40. One so long has, but for a chance below 1e-6, no twin inside a symbol, and is a
 * boundary chunk by any reading. */
static double long_seam_bits(const Setting *setting, const Trial *trial) {
    Bits bits = {0};
    Numbers cuts = {0};
    Dictionary seen = {0};
    uint64_t L = trial->source->law.shortest, total = 0;
    assert_ok(trial_sequence(trial, &bits));
    assert_ok(setting_chunk(setting, &bits, &cuts));
    for (uint64_t i = 0, start = 0; i < cuts.count; start = cuts.data[i++]) {
        uint64_t end = cuts.data[i];
        uint32_t rank = 0;
        bool is_new = false;
        if (end - start >= 40 && (start == 0 || end == bits.length || start / L != (end - 1) / L)) {
            assert_ok(dictionary_intern(&seen, bits.words, start, end - start, &rank, &is_new));
            total += is_new ? end - start : 0;
        }
    }
    dictionary_free(&seen);
    free(cuts.data);
    bits_free(&bits);
    return (double)total;
}

static void sequence_ends_on_average(void **state) {
    (void)state;
    enum { TRIALS = 1500, M = 6 };
    Source source = {2, 24, .law = law_uniform(40000, 40000)};
    Facts facts = facts_make(source.A, source.B, &source.law);
    Setting setting = setting_make(SCHEME_VARIABLE, M);
    double bits[TRIALS];
    for (uint64_t number = 0; number < TRIALS; number++) {
        Trial trial;
        assert_ok(trial_init(&trial, &source, 1, number, simd_best(), NULL));
        bits[number] = long_seam_bits(&setting, &trial);
        trial_free(&trial);
    }
    Sample sample = sample_make(bits, TRIALS, 0);
    require(sample.mean - SIGMAS * sample.error > eq_variable_upper11_alt(&facts, M));
}

/* The appendix's constants multiply to B/256 = 16; there are fewer chunks of any kind. */
static void spanning_chunks(void **state) {
    (void)state;
    enum { TRIALS = 300 };
    Source source = {64, 4096, .law = law_uniform(64, 64)};
    Setting setting = setting_make(SCHEME_VARIABLE, 16);
    double chunks[TRIALS];
    require(16 >= 5 + log2(log2(8.0 * 4096 * 4096)));
    for (uint64_t number = 0; number < TRIALS; number++) {
        Trial trial;
        Tally tally;
        assert_ok(trial_init(&trial, &source, 1, number, simd_best(), NULL));
        (void)measure(&engine_stream, &trial, &setting, 1, 1, &tally);
        chunks[number] = (double)tally.chunks;
        trial_free(&trial);
    }
    Sample sample = sample_make(chunks, TRIALS, 0);
    require(sample.mean + SIGMAS * sample.error < 16);
}

static void unshared_head(void **state) {
    (void)state;
    assert_string_equal(parse(SCHEME_MULTI, 4, "00010000 1").text, " 00010000 1 ");
    assert_string_equal(parse(SCHEME_MULTI, 4, "11110 00010000 1").text, " 11110000 100001 ");
    /* Here the anchor that ends inside u lies wholly in the block. */
    assert_string_equal(parse(SCHEME_MULTI, 4, "1000010000 1").text, " 1000010000 1 ");
    assert_string_equal(parse(SCHEME_MULTI, 4, "000 1000010000 1").text, " 00010000 100001 ");
    /* These 17 bits have a head of 8 and a tail of 8, and no interior chunk. */
    assert_string_equal(parse(SCHEME_MULTI, 4, "00010000000000000").text, " 00010000 00000000 0 ");
    assert_string_equal(parse(SCHEME_MULTI, 4, "11110 00010000000000000").text,
                        " 11110000 10000000 000000 ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(denominators),
        cmocka_unit_test(two_readings),
        cmocka_unit_test(third_chunk),
        cmocka_unit_test(sequence_ends_in_one_sequence),
        cmocka_unit_test(sequence_ends_on_average),
        cmocka_unit_test(spanning_chunks),
        cmocka_unit_test(unshared_head),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
