#include "schemes/codec/dictionary.h"
#include "tests/support/support.h"

enum { CHUNK_BITS = 12, VALUES = 1 << CHUNK_BITS, DRAWS = 20 * VALUES };

static void reserving_at_any_time_changes_no_rank(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (size_t reserved = 0; reserved <= DRAWS; reserved = 2 * reserved + 1) {
        Dictionary dictionary = {0};
        uint32_t ranks_from_one[VALUES] = {0}, count = 0, rank = 0;
        uint64_t when = between(&random, 0, min_u64(reserved, VALUES));
        for (uint64_t i = 0; i < DRAWS; i++) {
            uint64_t chunk[1 + BITS_SLACK] = {between(&random, 0, VALUES - 1)};
            bool is_new = false;
            if (i == when) {
                assert_ok(dictionary_reserve(&dictionary, reserved));
            }
            assert_ok(dictionary_intern(&dictionary, chunk, 0, CHUNK_BITS, &rank, &is_new));
            assert_int_equal(is_new, ranks_from_one[chunk[0]] == 0);
            if (is_new) {
                ranks_from_one[chunk[0]] = ++count;
            }
            assert_int_equal(rank + 1, ranks_from_one[chunk[0]]);
        }
        dictionary_free(&dictionary);
    }
}

static void a_reserved_table_is_the_one_that_growing_ends_with(void **state) {
    (void)state;
    Dictionary grown = {0};
    for (uint64_t count = 1; count <= VALUES; count++) {
        Dictionary reserved = {0};
        uint64_t chunk[1 + BITS_SLACK] = {count - 1};
        uint32_t rank = 0;
        bool is_new = false;
        size_t before = grown.slot_bits, foreseen = dictionary_growth(&grown, 1);
        assert_ok(dictionary_intern(&grown, chunk, 0, CHUNK_BITS, &rank, &is_new));
        assert_int_equal(foreseen,
                         grown.slot_bits > before ? sizeof(uint64_t) << grown.slot_bits : 0);
        assert_ok(dictionary_reserve(&reserved, count));
        assert_int_equal(reserved.slot_bits, grown.slot_bits);
        assert_in_range(UINT64_C(1) << reserved.slot_bits, 2 * count, max_u64(32, 4 * count - 1));
        dictionary_free(&reserved);
    }
    assert_int_equal(dictionary_reserve(&grown, SIZE_MAX), STATUS_NO_MEMORY);
    dictionary_free(&grown);
}

enum { PIECES = 600, CHUNKS = 3000 };

/* Pieces of two strings that differ in a single bit, mostly in the order of an earlier stretch. */
static void draw_chunks(Random *random, uint64_t longest, Bits *sequence, uint64_t *cuts) {
    Bits strings[2] = {random_bits(random, 2 * longest, 0.1)};
    uint64_t starts[PIECES], lengths[PIECES], flipped = between(random, 0, longest);
    assert_ok(bits_append(&strings[1], strings[0].words, 0, strings[0].length));
    strings[1].words[flipped / 64] ^= UINT64_C(1) << flipped % 64;
    for (size_t i = 0; i < PIECES; i++) {
        starts[i] = i % 2 ? starts[i - 1] : between(random, 0, longest);
        lengths[i] = i % 2 ? lengths[i - 1] : between(random, 1, longest);
    }
    for (size_t i = 0, piece = 0; i < CHUNKS; i++) {
        bool jumps = between(random, 0, i / 500 % 2 ? 300 : 1) == 0;
        piece = jumps ? between(random, 0, PIECES - 1) : (piece + 1) % PIECES;
        assert_ok(bits_append(sequence, strings[piece % 2].words, starts[piece], lengths[piece]));
        cuts[i + 1] = sequence->length;
    }
    bits_free(&strings[0]);
    bits_free(&strings[1]);
}

static void one_by_one_and_together_the_ranks_are_those_of_a_list(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (uint64_t longest = 3; longest < 5000; longest += longest / 2) {
        Dictionary alone = {0}, together = {0};
        Bits sequence = {0}, spelled = {0};
        uint64_t cuts[CHUNKS + 1] = {0};
        uint32_t ranks[CHUNKS], first[CHUNKS] = {0}, count = 0, rank = 0;
        draw_chunks(&random, longest, &sequence, cuts);
        for (size_t i = 0, size = 0; i < CHUNKS; i += size) {
            size = between(&random, 1, min_u64(400, CHUNKS - i));
            assert_ok(dictionary_intern_all(&together, sequence.words, cuts + i, size, ranks + i));
        }
        for (uint32_t i = 0; i < CHUNKS; i++) {
            const uint64_t *words = sequence.words, length = cuts[i + 1] - cuts[i];
            uint32_t listed = 0;
            bool is_new = false;
            for (first[count] = i;
                 cuts[first[listed] + 1] - cuts[first[listed]] != length ||
                 !bits_match(words, cuts[first[listed]], words, cuts[i], length);) {
                listed++;
            }
            assert_ok(dictionary_intern(&alone, words, cuts[i], length, &rank, &is_new));
            assert_true(rank == listed && ranks[i] == listed && is_new == (listed == count));
            assert_ok(dictionary_read(&together, rank, &spelled));
            count += is_new;
        }
        assert_true(bits_equal(&spelled, &sequence));
        dictionary_free(&alone);
        dictionary_free(&together);
        bits_free(&sequence);
        bits_free(&spelled);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reserving_at_any_time_changes_no_rank),
        cmocka_unit_test(a_reserved_table_is_the_one_that_growing_ends_with),
        cmocka_unit_test(one_by_one_and_together_the_ranks_are_those_of_a_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
