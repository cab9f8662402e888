#include "schemes/chunkers/zero_runs.h"
#include "tests/support/support.h"

static void check_runs(ZeroRuns runs, const Bits *bits, uint32_t length, uint32_t M) {
    size_t found = 0;
    for (uint32_t at = 0, start = 0; at <= length; at++) {
        if (at == length || bits_get(bits->words, at) == 1) {
            if (at - start >= M) {
                require(found < runs.count);
                assert_int_equal(runs.data[found].start, start);
                assert_int_equal(runs.data[found++].end, at);
            }
            start = at + 1;
        }
    }
    assert_int_equal(runs.count, found);
}

static void check_scan(const Bits *bits, uint32_t length, uint32_t M) {
    for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
        ZeroRuns runs = {0};
        assert_ok(zero_runs_find(&runs, bits->words, length, M, simd));
        check_runs(runs, bits, length, M);
        zero_runs_keep(&runs, M + 1 + length % 3, simd);
        check_runs(runs, bits, length, M + 1 + length % 3);
        free(runs.data);
    }
}

static void every_kernel_finds_the_runs_of_every_short_string(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (uint32_t M = 1; M <= SCHEME_MAX_M; M++) {
        Bits bits = random_bits(&random, 600, 1.0 / (M + 1));
        for (uint32_t length = 0; length <= bits.length; length++) {
            check_scan(&bits, length, M);
        }
        bits_free(&bits);
    }
}

static void runs_cross_stripes(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    const double ones[] = {0, 0.0001, 0.05, 0.2, 0.5, 1};
    for (size_t i = 0; i < COUNT_OF(ones); i++) {
        Bits bits = random_bits(&random, 100000, ones[i]);
        for (uint32_t M = 1; M <= SCHEME_MAX_M; M++) {
            check_scan(&bits, 100000 - M, M);
        }
        bits_free(&bits);
    }
}

static void the_first_anchor_is_where_the_definition_cuts(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 3);
    for (uint32_t M = 1; M <= SCHEME_MAX_M; M++) {
        Setting setting = setting_make(SCHEME_VARIABLE, M);
        Bits bits = random_bits(&random, 2000, fmin(0.5, 3.0 / M));
        for (uint64_t from = 0; from < bits.length; from++) {
            uint64_t end = between(&random, from + 1, min_u64(from + 400, bits.length));
            assert_int_equal(zero_runs_first(bits.words, from, end, M),
                             setting.chunker->next_cut(&setting, bits.words, from, end));
        }
        bits_free(&bits);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_finds_the_runs_of_every_short_string),
        cmocka_unit_test(runs_cross_stripes),
        cmocka_unit_test(the_first_anchor_is_where_the_definition_cuts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
