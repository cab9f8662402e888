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
        assert_ok(dictionary_intern(&grown, chunk, 0, CHUNK_BITS, &rank, &is_new));
        assert_ok(dictionary_reserve(&reserved, count));
        assert_int_equal(reserved.slot_bits, grown.slot_bits);
        assert_in_range(UINT64_C(1) << reserved.slot_bits, 2 * count, max_u64(32, 4 * count - 1));
        dictionary_free(&reserved);
    }
    assert_int_equal(dictionary_reserve(&grown, SIZE_MAX), STATUS_NO_MEMORY);
    dictionary_free(&grown);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reserving_at_any_time_changes_no_rank),
        cmocka_unit_test(a_reserved_table_is_the_one_that_growing_ends_with),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
