#include "schemes/boundary.h"
#include "tests/support/support.h"

enum { MAX_BLOCK = 48, MAX_LEFT = 9, MAX_RIGHT = 2, LONG_RIGHT = 2 * MAX_BLOCK };

/* What every context tried so far agrees on, for one block and the chunks that start in it. */
typedef struct {
    const Setting *setting;
    Bits sequence;
    uint64_t start, end;
    ChunkLabels labels;
    bool shared[MAX_BLOCK + 1], by_place[MAX_BLOCK], by_content[MAX_BLOCK];
} Oracle;

static bool same_bits(const Bits *a, uint64_t at_a, const Bits *b, uint64_t at_b, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        if (bits_get(a->words, at_a + i) != bits_get(b->words, at_b + i)) {
            return false;
        }
    }
    return true;
}

/* A context is a number whose digits after the leading 1 are its bits; 0 is a long run of ones. */
static void append_context(Bits *bits, uint64_t context) {
    for (unsigned i = 0; context == 0 && i < LONG_RIGHT; i++) {
        assert_ok(bits_append_number(bits, 1, 1));
    }
    for (unsigned i = bits_needed(context); i > 1; i--) {
        assert_ok(bits_append_number(bits, context >> (i - 2) & 1, 1));
    }
}

static void oracle_try(Oracle *oracle, uint64_t left, uint64_t right) {
    Bits bits = {0};
    Numbers cuts = {0};
    append_context(&bits, left);
    uint64_t start = bits.length, length = oracle->end - oracle->start;
    assert_ok(bits_append(&bits, oracle->sequence.words, oracle->start, length));
    append_context(&bits, right);
    assert_ok(setting_chunk(oracle->setting, &bits, &cuts));
    bool cut_at[MAX_BLOCK + 1] = {false};
    for (size_t c = 0; c < cuts.count; c++) {
        if (cuts.data[c] >= start && cuts.data[c] <= start + length) {
            cut_at[cuts.data[c] - start] = true;
        }
    }
    for (size_t i = 0; i <= length; i++) {
        oracle->shared[i] &= cut_at[i];
    }
    for (size_t i = 0; i < oracle->labels.count; i++) {
        ChunkLabel label = oracle->labels.data[i];
        bool here = false, anywhere = false;
        for (uint64_t c = 0, from = 0; c < cuts.count; from = cuts.data[c++]) {
            bool same = cuts.data[c] - from == label.end - label.start &&
                        same_bits(&bits, from, &oracle->sequence, label.start, cuts.data[c] - from);
            anywhere |= same;
            here |= same && from + oracle->start == label.start + start;
        }
        oracle->by_place[i] &= here;
        oracle->by_content[i] &= anywhere;
    }
    free(cuts.data);
    bits_free(&bits);
}

/* Takes `sequence`. Returns how many chunks the two readings disagree on. */
static size_t check_block(const Setting *setting, Bits sequence, uint64_t start, uint64_t end) {
    Oracle oracle = {.setting = setting, .sequence = sequence, .start = start, .end = end};
    memset(oracle.shared, true, sizeof oracle.shared);
    memset(oracle.by_place, true, sizeof oracle.by_place);
    memset(oracle.by_content, true, sizeof oracle.by_content);
    Numbers cuts = {0}, shared = {0};
    assert_ok(setting_chunk(setting, &sequence, &cuts));
    assert_ok(boundary_label(setting, sequence.words, &cuts, start, end, &oracle.labels));
    assert_ok(boundary_shared_cuts(setting, sequence.words, start, end, &shared));
    for (uint64_t left = 0; left < 2U << min_u64(MAX_LEFT, setting->shortest + 2); left++) {
        for (uint64_t right = 0; right < 2 << MAX_RIGHT; right++) {
            oracle_try(&oracle, left, right);
        }
    }
    size_t seen = 0, differ = 0;
    for (uint64_t at = start; at <= end; at++) {
        if (oracle.shared[at - start]) {
            require(seen < shared.count && shared.data[seen++] == at);
        }
    }
    assert_int_equal(seen, shared.count);
    seen = 0;
    for (uint64_t c = 0, from = 0; c < cuts.count; from = cuts.data[c++]) {
        if (from >= start && from < end) {
            require(seen < oracle.labels.count);
            ChunkLabel label = oracle.labels.data[seen];
            require(label.start == from && label.end == cuts.data[c]);
            assert_int_equal(label.interior_by_place, oracle.by_place[seen]);
            assert_int_equal(label.interior_by_content, oracle.by_content[seen++]);
            differ += label.interior_by_place != label.interior_by_content;
        }
    }
    assert_int_equal(seen, oracle.labels.count);
    free(cuts.data);
    free(shared.data);
    free(oracle.labels.data);
    bits_free(&sequence);
    return differ;
}

static void every_short_block_matches_brute_force(void **state) {
    (void)state;
    for (SchemeId id = SCHEME_VARIABLE; id <= SCHEME_MULTI; id++) {
        for (uint64_t M = 1; M <= 3; M++) {
            Setting setting = setting_make(id, M);
            size_t differ = 0;
            for (uint64_t block = 2; block < 1 << 10; block++) {
                Bits bits = {0};
                append_context(&bits, block);
                differ += check_block(&setting, bits, 0, bits.length);
            }
            assert_true(differ > 0);
        }
    }
}

static void blocks_inside_sequences_match_brute_force(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (unsigned round = 0; round < 900; round++) {
        Setting setting =
            setting_make(round % 3 == 0 ? SCHEME_VARIABLE : SCHEME_MULTI, between(&random, 2, 4));
        uint64_t start = between(&random, 0, 70), end = start + between(&random, 1, MAX_BLOCK);
        double ones = 0.05 * (double)between(&random, 1, 9);
        check_block(&setting, random_bits(&random, end + between(&random, 0, 9), ones), start, end);
    }
}

/* A letter a chunk: i for interior, c for interior by content alone, b for boundary. */
static void check_labels(SchemeId id, uint64_t M, const char *text, uint64_t start, uint64_t end,
                         const char *expected) {
    Setting setting = setting_make(id, M);
    Bits bits = bits_from(text);
    Numbers cuts = {0};
    ChunkLabels labels = {0};
    assert_ok(setting_chunk(&setting, &bits, &cuts));
    assert_ok(boundary_label(&setting, bits.words, &cuts, start, end, &labels));
    require(labels.count == strlen(expected));
    for (size_t i = 0; i < labels.count; i++) {
        ChunkLabel label = labels.data[i];
        assert_int_equal("bci"[label.interior_by_place + label.interior_by_content], expected[i]);
    }
    free(labels.data);
    free(cuts.data);
    bits_free(&bits);
}

static void the_papers_examples_hold(void **state) {
    (void)state;
    const char *anchors = "100110110001 01110010 010011";
    check_labels(SCHEME_VARIABLE, 2, anchors, 0, 12, "bib");
    check_labels(SCHEME_VARIABLE, 2, anchors, 12, 20, "b");
    check_labels(SCHEME_VARIABLE, 2, anchors, 20, 26, "bb");
    check_labels(SCHEME_VARIABLE, 2, "10 000110010011", 2, 14, "bbib"); /* 2M - 1 zeros */
    check_labels(SCHEME_VARIABLE, 2, "10 000011001001", 2, 14, "cbib"); /* 2M zeros */
}

static void the_papers_multi_chunk_head_need_not_be_shared(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_MULTI, 4);
    Bits block = bits_from("0001000000011111");
    Numbers shared = {0};
    assert_int_equal(setting.chunker->next_cut(&setting, block.words, 0, block.length), 8);
    assert_ok(boundary_shared_cuts(&setting, block.words, 0, block.length, &shared));
    assert_int_equal(shared.count, 0);
    free(shared.data);
    bits_free(&block);
}

/* In a block of zeros no two paths ever meet, which is the most work there can be. */
static void a_long_block_of_zeros_shares_contents_but_no_cut(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    Setting setting = setting_make(SCHEME_MULTI, 12);
    Bits block = random_bits(&random, 500 * setting.shortest, 0);
    Numbers cuts = {0};
    ChunkLabels labels = {0};
    assert_ok(setting_chunk(&setting, &block, &cuts));
    assert_ok(boundary_label(&setting, block.words, &cuts, 0, block.length, &labels));
    assert_int_equal(labels.count, 500);
    for (size_t i = 0; i < labels.count; i++) {
        assert_true(labels.data[i].interior_by_content && !labels.data[i].interior_by_place);
    }
    free(labels.data);
    free(cuts.data);
    bits_free(&block);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_block_matches_brute_force),
        cmocka_unit_test(blocks_inside_sequences_match_brute_force),
        cmocka_unit_test(the_papers_examples_hold),
        cmocka_unit_test(the_papers_multi_chunk_head_need_not_be_shared),
        cmocka_unit_test(a_long_block_of_zeros_shares_contents_but_no_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
