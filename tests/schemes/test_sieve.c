#include "schemes/engines/blocks/shorts.h"
#include "tests/support/support.h"

enum { BATCHES = 1000, KEYS = 500, CONTENTS = 1 << 22, LENGTH = 40 };

static uint64_t key_of(uint32_t content) {
    return sieve_key(content, LENGTH);
}

/* Threads add side by side. With `crowded`, the filters are far too small. */
static void check_sifting(unsigned slices, bool crowded) {
    Sieve sieve = {0};
    Random random;
    uint8_t *seen = array_zeroed(CONTENTS, 1);
    uint32_t *contents = array_zeroed((size_t)BATCHES * KEYS, sizeof *contents);
    double distinct = 0, repeated = 0, passing = 0;
    require(seen != NULL && contents != NULL);
    seed_random(&random, slices);
    for (size_t i = 0; i < (size_t)BATCHES * KEYS; i++) {
        contents[i] = (uint32_t)(random_next(&random) % CONTENTS);
        distinct += seen[contents[i]] == 0;
        repeated += seen[contents[i]]++ == 1;
    }
    SievePlan plan = crowded ? (SievePlan){1, 1} : sieve_plan(distinct, repeated, slices);
    for (unsigned slice = 0; slice < slices; slice++) {
        assert_ok(sieve_begin_slice(&sieve, &plan, slices));
#pragma omp parallel for num_threads(3)
        for (size_t batch = 0; batch < BATCHES; batch++) {
            uint64_t keys[KEYS];
            for (size_t i = 0; i < KEYS; i++) {
                keys[i] = key_of(contents[batch * KEYS + i]);
            }
            sieve_add(&sieve, keys, KEYS);
        }
        sieve_end_slice(&sieve);
    }
    for (uint32_t content = 0; content < CONTENTS; content++) {
        bool passes = seen[content] > 0 && sieve_passes(&sieve, key_of(content));
        require(passes || seen[content] < 2);
        passing += passes;
    }
    /* The plan sizes a table for the others that pass, and its constants are rounded up. */
    double others = (passing - repeated) / (sieve_passing(distinct, repeated) - repeated);
    require(repeated > 0 && (crowded ? passing == distinct : others > 0.5 && others < 1.1));
    sieve_free(&sieve);
    free(contents);
    free(seen);
}

static void every_repeated_key_passes_and_few_others_do(void **state) {
    (void)state;
    check_sifting(1, false);
    check_sifting(SIEVE_MOST_SLICES, false);
    check_sifting(2, true);
}

/* Gaps run from none to many times what one note can hold, in bits and in chunks. */
static void notes_give_back_the_same_chunks(void **state) {
    (void)state;
    Random random;
    Shorts direct = {0}, kept = {0}, again = {0};
    seed_random(&random, 1);
    Bits symbol = random_bits(&random, 1 << 20, 0.5);
    for (size_t i = 0; i < 40; i++) {
        uint64_t most_bits = UINT64_C(1) << i % 20, most_chunks = UINT64_C(1) << i * 7 % 13;
        ShortPlaces one = {.count = 1};
        for (size_t count = 0; count < i % 5 * 3 * SHORTS_AT_ONCE / 4; count++) {
            one.starts[0] += (uint32_t)between(&random, 0, most_bits);
            one.indices[0] += (uint32_t)between(&random, 0, most_chunks);
            one.lengths[0] = (uint32_t)between(&random, 1, NAME_SHORT_PIECE);
            if (one.starts[0] + one.lengths[0] <= symbol.length) {
                assert_ok(shorts_add(&direct, &(ShortSink){.notes = true}, &symbol, &one));
            }
        }
        assert_ok(shorts_end_symbol(&direct));
    }
    assert_ok(shorts_append(&kept, &direct));
    assert_ok(shorts_append(&kept, &direct));
    for (size_t i = 0; i < 40; i++) {
        assert_ok(shorts_add_noted(&again, &(ShortSink){0}, &symbol, &kept, 40 + i));
    }
    require(direct.notes.count > direct.listed.count && again.listed.count == direct.listed.count);
    assert_memory_equal(again.listed.data, direct.listed.data,
                        direct.listed.count * sizeof(ShortChunk));
    assert_memory_equal(again.listed_end.data, direct.listed_end.data, 40 * sizeof(uint64_t));
    shorts_free(&direct);
    shorts_free(&kept);
    shorts_free(&again);
    bits_free(&symbol);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_repeated_key_passes_and_few_others_do),
        cmocka_unit_test(notes_give_back_the_same_chunks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
