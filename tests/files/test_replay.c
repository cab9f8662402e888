#include "schemes/codec/code_writer.h"
#include "schemes/codec/decoder.h"
#include "schemes/coders/replay.h"
#include "tests/support/support.h"

static Status note_rank(void *ranks, uint64_t rank) {
    return ARRAY_PUSH((Numbers *)ranks, rank);
}

/* The plain list of chunks that a Replay stands for. */
typedef struct {
    Replay replay;
    Spellings entries;
    Numbers sequence, first;
    uint64_t spelled;
} Twin;

static void add_new_chunks(Twin *twin, Random *random) {
    uint64_t rank = twin->entries.count, count = between(random, 1, 4), bits = 0;
    for (uint64_t i = 0; i < count; i++) {
        Spelling entry = {.length = between(random, 1, 50), .bits_before = twin->spelled + bits};
        bits += entry.length;
        assert_ok(ARRAY_PUSH(&twin->entries, entry));
        assert_ok(ARRAY_PUSH(&twin->first, twin->sequence.count));
        assert_ok(ARRAY_PUSH(&twin->sequence, rank + i));
    }
    twin->spelled += bits;
    assert_ok(replay_add(&twin->replay, true, rank, count, bits));
}

static void add_match(Twin *twin, uint64_t rank, uint64_t count) {
    Numbers expanded = {0};
    uint64_t bits = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t next = twin->sequence.data[twin->first.data[rank] + i];
        assert_ok(ARRAY_PUSH(&twin->sequence, next));
        bits += twin->entries.data[next].length;
    }
    assert_true(replay_measure(&twin->replay, &twin->entries, rank, count) == bits);
    assert_ok(replay_add(&twin->replay, false, rank, count, bits));
    assert_ok(replay_expand(&twin->replay, rank, count, note_rank, &expanded));
    assert_int_equal(expanded.count, count);
    assert_memory_equal(expanded.data, twin->sequence.data + twin->sequence.count - count,
                        count * sizeof *expanded.data);
    free(expanded.data);
}

static void matches_are_measured_and_expanded_as_a_list_would(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int round = 0; round < 300; round++) {
        Twin twin = {0};
        for (int word = 0; word < 40; word++) {
            if (twin.entries.count == 0 || between(&random, 0, 2) == 0) {
                add_new_chunks(&twin, &random);
            } else {
                add_match(&twin, between(&random, 0, twin.entries.count - 1),
                          between(&random, 1, UINT64_C(1) << between(&random, 0, 9)));
            }
        }
        replay_free(&twin.replay);
        free(twin.entries.data);
        free(twin.sequence.data);
        free(twin.first.data);
    }
}

/* The new chunk 100, and then a match of `count` chunks that overlaps itself. */
static Status check_claim(uint64_t claimed, uint64_t count, uint64_t *length, Error *error) {
    Setting setting = setting_make(SCHEME_MULTI, 2);
    Bits code = {0};
    assert_ok(gamma_write(&code, claimed));
    assert_ok(bits_append_text(&code, "1 1 100 0", 9, NULL));
    assert_ok(gamma_write(&code, count));
    Status status = decode_check(&setting, &code, length, error);
    bits_free(&code);
    return status;
}

static void a_huge_run_is_judged_without_being_produced(void **state) {
    (void)state;
    uint64_t count = UINT64_C(1) << 60, length = 0;
    Error error;
    assert_ok(check_claim(3 * count + 3, count, &length, &error));
    assert_int_equal(length, 3 * count + 3);
    assert_int_equal(check_claim(3 * count + 4, count, &length, &error), STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, "truncated"));
    assert_int_equal(check_claim(3 * count + 2, count, &length, &error), STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, "longer than the header says"));
    /* Three times this count wraps around to 2^63. */
    assert_int_equal(check_claim(8 * count + 3, 8 * count, &length, &error), STATUS_BAD_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_are_measured_and_expanded_as_a_list_would),
        cmocka_unit_test(a_huge_run_is_judged_without_being_produced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
