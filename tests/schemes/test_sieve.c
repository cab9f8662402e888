#include "schemes/engines/blocks/sieve.h"
#include "tests/support/support.h"

enum { SYMBOLS = 3000, CHUNKS = 1000, THREADS = 3, CONTENTS = 1 << 25 };

/* Enough chunks to fill more than one slab if they all come from one thread. */
static void check_sifting(size_t expected, size_t threads) {
    Source source = {SYMBOLS, SYMBOLS, .law = law_uniform(100000, 100000)};
    Setting setting = setting_make(SCHEME_MULTI, 6);
    Sieve sieve;
    Random random;
    uint8_t *seen = array_zeroed(CONTENTS, 1);
    uint32_t *contents = array_zeroed((size_t)SYMBOLS * CHUNKS, sizeof *contents);
    require(seen != NULL && contents != NULL && sieve_supports(&source, &setting));
    seed_random(&random, 1);
    assert_ok(sieve_init(&sieve, &source, &setting, expected, threads));
    for (uint32_t i = 0; i < SYMBOLS * CHUNKS; i++) {
        uint32_t content = contents[i] = (uint32_t)(random_next(&random) % CONTENTS);
        uint64_t place = sieve_place(&sieve, i / CHUNKS, i % CHUNKS, i % CHUNKS * 100);
        seen[content]++;
        assert_ok(sieve_add(&sieve, i % threads, (Bits128)content << 50, 80,
                            i % 10 == 0 ? SIEVE_SEAM : place));
    }
    assert_ok(sieve_sift(&sieve, NULL));
    size_t repeated = 0, others = 0;
    for (uint32_t symbol = 0, index = 0, offset = 0; symbol < SYMBOLS; symbol++) {
        bool more = sieve_next(&sieve, symbol, &index, &offset);
        for (uint32_t i = 0; i < CHUNKS; i++) {
            bool stayed = more && index == i, repeats = seen[contents[symbol * CHUNKS + i]] > 1;
            require(i % 10 == 0 ? !stayed : stayed || !repeats);
            require(!stayed || offset == 100 * i);
            repeated += stayed && repeats;
            others += stayed && !repeats;
            more = stayed ? sieve_next(&sieve, symbol, &index, &offset) : more;
        }
        assert_false(more);
    }
    /* Sifting stops after a round that drops at most 1/8, and a lone entry outlasts a round with a
     * chance below 1/8. */
    assert_true(repeated > 0 && others < repeated / 8);
    sieve_free(&sieve);
    free(contents);
    free(seen);
}

static void every_repeated_chunk_stays_and_few_others_do(void **state) {
    (void)state;
    check_sifting(1, 1);
    check_sifting((size_t)SYMBOLS * CHUNKS, THREADS);
    check_sifting(SIZE_MAX, THREADS);
}

static void a_place_must_fit_in_a_word(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_MULTI, 6);
    assert_true(
        sieve_supports(&(Source){255, 1000, .law = law_uniform(256, 1000000000)}, &setting));
    assert_false(
        sieve_supports(&(Source){256, 1000, .law = law_uniform(256, 1000000000)}, &setting));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_repeated_chunk_stays_and_few_others_do),
        cmocka_unit_test(a_place_must_fit_in_a_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
