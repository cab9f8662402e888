#include "model/page.h"
#include "tests/support/support.h"

#include <gsl/gsl_rstat.h>

/* The known-answer vector of Random123 for an all-zero counter and key. */
static void philox_gives_its_published_answer(void **state) {
    (void)state;
    uint64_t block[4];
    random_block((RandomKey){{0, 0}}, RANDOM_DERIVE, 0, 0, 0, block);
    assert_int_equal(block[0], 0x16554d9eca36314c);
    assert_int_equal(block[3], 0x7e68b68aec7ba23b);
}

static void blocks_drawn_together_are_those_drawn_alone(void **state) {
    (void)state;
    uint64_t together[20][4], alone[4];
    RandomKey key = {{5, 6}};
    random_blocks(key, RANDOM_PAGES, 7, 8, COUNT_OF(together), together);
    for (size_t c = 0; c < COUNT_OF(together); c++) {
        random_block(key, RANDOM_PAGES, 7, 8, c, alone);
        assert_memory_equal(together[c], alone, sizeof alone);
    }
}

static void pages_are_the_same_together_and_with_simd(void **state) {
    (void)state;
    static uint64_t whole[4 * PAGE_WORDS], part[4 * PAGE_WORDS];
    RandomKey key = {{5, 6}};
    for (size_t page = 0; page < 4; page++) {
        page_generate(key, 3, 4 + page, PAGE_WORDS, SIMD_PORTABLE, whole + page * PAGE_WORDS);
    }
    for (size_t count = 1; count <= COUNT_OF(whole); count++) {
        for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
            memset(part, 0, sizeof part);
            page_generate(key, 3, 4, count, simd, part);
            assert_memory_equal(part, whole, count * sizeof *part);
        }
    }
}

static uint64_t digest(const Source *source, uint64_t seed, uint64_t number) {
    Trial trial;
    Bits sequence = {0};
    assert_ok(trial_init(&trial, source, seed, number, simd_best(), NULL));
    assert_ok(trial_sequence(&trial, &sequence));
    uint64_t hash = sequence.length;
    for (uint64_t i = 0; i < sequence.length; i++) {
        hash = (hash ^ bits_get(sequence.words, i)) * 0x100000001b3 + (hash >> 40);
    }
    bits_free(&sequence);
    trial_free(&trial);
    return hash;
}

/* These digests are the promise that a seed keeps drawing the same sequence. Never update them. */
static void seeds_keep_their_sequences(void **state) {
    (void)state;
    Source table = {.A = 7, .B = 30};
    assert_ok(law_init_table(&table.law, (LawEntry[]){{3, 1}, {128, 2}, {129, 0.5}}, 3));
    Source paged = {3, 5, .law = law_uniform(200000, 400000)};
    assert_int_equal(digest(&(Source){16, 40, .law = law_uniform(4, 4)}, 1, 0), 0xfbabb97d54c6addf);
    assert_int_equal(digest(&table, UINT64_MAX, 7), 0x9bc03c79f59b71e5);
    assert_int_equal(digest(&paged, 2, 1), 0xb32129b7c4205c60);
    assert_int_not_equal(digest(&paged, 2, 1), digest(&paged, 2 + (UINT64_C(1) << 32), 1));
    assert_int_not_equal(digest(&paged, 2, 1), digest(&paged, 2, 2));
    law_free(&table.law);
}

static void a_full_alphabet_holds_every_string_once(void **state) {
    (void)state;
    Source source = {16, 3, .law = law_uniform(4, 4)};
    for (uint64_t number = 0; number < 100; number++) {
        Trial trial;
        assert_ok(trial_init(&trial, &source, 1, number, simd_best(), NULL));
        Bits128 first = trial_peek(&trial, 0, 0, 4);
        assert_ok(trial_complete_alphabet(&trial));
        assert_true(first == trial_peek(&trial, 0, 0, 4));
        unsigned seen = 0;
        for (uint32_t symbol = 0; symbol < 16; symbol++) {
            seen |= 1U << (unsigned)trial_peek(&trial, symbol, 0, 4);
        }
        assert_int_equal(seen, 0xffff);
        trial_free(&trial);
    }
    source.A = 17;
    assert_false(source_can_be_drawn(&source));
}

static void peeking_agrees_with_the_whole_symbol_across_pages(void **state) {
    (void)state;
    Source source = {2, 1, .law = law_uniform(2 * PAGE_BITS + 77, 2 * PAGE_BITS + 77)};
    Trial trial;
    Bits symbol = {0};
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_ok(trial_symbol(&trial, 0, &symbol));
    for (uint32_t page = 0; page <= 2; page++) {
        for (uint32_t at = page * PAGE_BITS - (page > 0 ? 300 : 0); at < page * PAGE_BITS + 70;
             at++) {
            uint32_t count = (uint32_t)min_u64(128, symbol.length - at);
            assert_true(trial_peek(&trial, 0, at, count) == bits_peek128(symbol.words, at, count));
        }
    }
    bits_free(&symbol);
    trial_free(&trial);
}

static void table_laws_draw_their_weights(void **state) {
    (void)state;
    enum { DRAWS = 100000 };
    Law law;
    Random random;
    seed_random(&random, 3);
    assert_ok(law_init_table(&law, (LawEntry[]){{30, 3}, {5, 0}, {10, 1}}, 3));
    assert_int_equal(law.shortest, 10);
    assert_near(law.mean, 25, 0);
    assert_near(law.entropy, 2 - 0.75 * log2(3), 1e-15);
    double tens = 0;
    for (int i = 0; i < DRAWS; i++) {
        tens += law_draw(&law, &random) == 10;
    }
    assert_near(tens / DRAWS, 0.25, SIGMAS * sqrt(0.25 * 0.75 / DRAWS));
    law_free(&law);
}

static void mean_information_is_the_enumerated_entropy_of_the_blocks(void **state) {
    (void)state;
    cJSON *cases = load_json("enumerated.json"), *item = NULL;
    cJSON_ArrayForEach(item, cases) {
        Source source = source_from_json(item);
        gsl_rstat_workspace *sample = gsl_rstat_alloc();
        for (uint64_t number = 0; number < 100000; number++) {
            Trial trial;
            assert_ok(trial_init(&trial, &source, 4, number, simd_best(), NULL));
            gsl_rstat_add(trial.information, sample);
            trial_free(&trial);
        }
        assert_near(gsl_rstat_mean(sample), number_at(item, "H_Y"),
                    SIGMAS * gsl_rstat_sd_mean(sample));
        gsl_rstat_free(sample);
        law_free(&source.law);
    }
    cJSON_Delete(cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(philox_gives_its_published_answer),
        cmocka_unit_test(blocks_drawn_together_are_those_drawn_alone),
        cmocka_unit_test(pages_are_the_same_together_and_with_simd),
        cmocka_unit_test(seeds_keep_their_sequences),
        cmocka_unit_test(a_full_alphabet_holds_every_string_once),
        cmocka_unit_test(peeking_agrees_with_the_whole_symbol_across_pages),
        cmocka_unit_test(table_laws_draw_their_weights),
        cmocka_unit_test(mean_information_is_the_enumerated_entropy_of_the_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
