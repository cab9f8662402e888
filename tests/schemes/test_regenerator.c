#include "model/page.h"
#include "schemes/codec/encoder.h"
#include "schemes/engines/stream/regenerator.h"
#include "tests/support/support.h"

/* Symbols that are drawn whole, that fill a page exactly, and that end just before or after one. */
static Source mixed_source(void) {
    const LawEntry lengths[] = {{70, 3},        {129, 3},           {5000, 2},
                                {PAGE_BITS, 1}, {PAGE_BITS - 1, 1}, {2 * PAGE_BITS + 1, 1}};
    Source source = {.A = 30, .B = 100};
    assert_ok(law_init_table(&source.law, lengths, COUNT_OF(lengths)));
    return source;
}

static void any_stretch_matches_the_sequence_until_a_bit_of_it_changes(void **state) {
    (void)state;
    Source source = mixed_source();
    Trial trial;
    Regenerator regenerator;
    Random random;
    Bits sequence = {0};
    seed_random(&random, 1);
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_ok(trial_sequence(&trial, &sequence));
    assert_ok(regenerator_init(&regenerator, &trial));
    Recall recall = regenerator_recall(&regenerator);
    assert_true(recall.matches(recall.context, 0, sequence.words, 0, sequence.length));
    for (uint64_t i = 0, start = 0; i < 5000; i++) {
        uint64_t length = between(&random, 1, UINT64_C(1) << between(&random, 0, 19));
        start = i % 2 && start + length <= sequence.length
                    ? start
                    : between(&random, 0, sequence.length - length);
        uint64_t changed = start + between(&random, 0, length - 1);
        for (int flips = 1; flips <= 2; flips++) {
            sequence.words[changed / 64] ^= UINT64_C(1) << changed % 64;
            assert_int_equal(recall.matches(recall.context, start, sequence.words, start, length),
                             flips == 2);
        }
        start += length;
    }
    regenerator_free(&regenerator);
    bits_free(&sequence);
    trial_free(&trial);
    law_free(&source.law);
}

/* Stretches around two copies of a symbol: inside them, over either end, and a bit out of step. */
static void check_around_copies(Recall recall, const Bits *sequence, KnownCopy copy, Random *random,
                                uint64_t *outcomes) {
    for (int i = 0; i < 200; i++) {
        uint64_t offset = between(random, 0, copy.length + 4), length = between(random, 1, 40);
        uint64_t start = copy.from - 4 + offset, own = copy.to - 4 + offset + (i % 4 == 0);
        bool same = bits_match(sequence->words, start, sequence->words, own, length);
        assert_int_equal(recall.matches(recall.context, start, sequence->words, own, length), same);
        outcomes[same]++;
    }
}

static void copies_of_a_symbol_match_as_far_as_their_bits_do(void **state) {
    (void)state;
    Source source = {.A = 5, .B = 60, .law = law_uniform(60, 90)};
    Trial trial;
    Regenerator regenerator;
    Random random;
    Bits sequence = {0};
    uint64_t latest[5] = {0}, outcomes[2] = {0};
    seed_random(&random, 2);
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_ok(trial_sequence(&trial, &sequence));
    assert_ok(regenerator_init(&regenerator, &trial));
    regenerator.words = sequence.words;
    for (uint64_t b = 0, start = 0; b + 1 < source.B; b++) {
        uint32_t symbol = trial.blocks[b];
        if (latest[symbol] > 0) {
            check_around_copies(regenerator_recall(&regenerator), &sequence,
                                (KnownCopy){latest[symbol], start, trial.lengths[symbol]}, &random,
                                outcomes);
        }
        latest[symbol] = start;
        start += trial.lengths[symbol];
    }
    assert_true(outcomes[false] > 1000 && outcomes[true] > 1000);
    regenerator_free(&regenerator);
    bits_free(&sequence);
    trial_free(&trial);
}

/* Returns the memory that it took. */
static size_t count_code(const Setting *setting, const Bits *sequence, Recall recall,
                         Tally *tally) {
    Encoder encoder;
    encoder_init(&encoder, setting, simd_best(), NULL);
    encoder.dictionary.recall = recall;
    assert_ok(encoder_feed(&encoder, sequence->words, sequence->length));
    assert_ok(encoder_finish(&encoder, tally));
    size_t memory = dictionary_memory(&encoder.dictionary);
    encoder_free(&encoder);
    return memory;
}

static void check_against_keeping(const Trial *trial, const Bits *sequence, Setting setting) {
    Regenerator regenerator;
    Tally kept, regenerated;
    assert_ok(regenerator_init(&regenerator, trial));
    size_t plain = count_code(&setting, sequence, (Recall){0}, &kept);
    size_t memory = count_code(&setting, sequence, regenerator_recall(&regenerator), &regenerated);
    assert_memory_equal(&kept, &regenerated, sizeof kept);
    assert_true(kept.new_chunks / kept.dictionary < 4096 ? memory <= plain : 4 * memory < plain);
    regenerator_free(&regenerator);
}

static void regenerating_counts_as_keeping_does_in_less_memory(void **state) {
    (void)state;
    Source sources[] = {mixed_source(), {4, 300, .law = law_uniform(4096, 4096)}};
    for (uint64_t seed = 0; seed < 6; seed++) {
        Trial trial;
        Bits sequence = {0};
        assert_ok(trial_init(&trial, &sources[seed % 2], seed, 0, simd_best(), NULL));
        assert_ok(trial_sequence(&trial, &sequence));
        for (uint64_t M = 5; M <= 17; M++) {
            check_against_keeping(&trial, &sequence, setting_make(SCHEME_VARIABLE, M));
            check_against_keeping(&trial, &sequence, setting_make(SCHEME_MULTI, M));
            check_against_keeping(&trial, &sequence, setting_make(SCHEME_FIXED, 1U << M));
            check_against_keeping(&trial, &sequence, setting_make(SCHEME_FIXED, (1U << M) + 1));
        }
        bits_free(&sequence);
        trial_free(&trial);
    }
    law_free(&sources[0].law);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_stretch_matches_the_sequence_until_a_bit_of_it_changes),
        cmocka_unit_test(copies_of_a_symbol_match_as_far_as_their_bits_do),
        cmocka_unit_test(regenerating_counts_as_keeping_does_in_less_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
