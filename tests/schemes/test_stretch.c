#include "schemes/engines/blocks/stretch.h"
#include "tests/support/support.h"

enum { MOST_BITS = 90 };

/* Checks the cuts against the chunker's definition, and sends the short chunks to `sink`. */
static void check_cuts(const Setting *setting, const Bits *bits, const ShortSink *sink,
                       Shorts *shorts) {
    ZeroRuns runs = {0};
    Numbers cuts = {0};
    Stretch stretch = {0};
    uint32_t done = 0;
    assert_ok(setting_chunk(setting, bits, &cuts));
    assert_ok(zero_runs_find(&runs, bits->words, (uint32_t)bits->length, (uint32_t)setting->anchor,
                             sink->simd));
    for (const ZeroRun *run = runs.data; runs.count > 0 && run < runs.data + runs.count;) {
        ShortPlaces places = {0};
        size_t found = 0;
        stretch.cuts[0] = stretch.cuts[stretch.count];
        run = stretch_cut(&stretch, setting, run, runs.data + runs.count, sink->simd);
        stretch_find_shorts(&stretch, done, MOST_BITS, &places, sink->simd);
        for (size_t i = 0; i < stretch.count; i++, done++) {
            uint32_t length = stretch.cuts[i + 1] - stretch.cuts[i];
            require(done < cuts.count && stretch.cuts[i + 1] == cuts.data[done]);
            if (length <= MOST_BITS) {
                require(places.starts[found] == stretch.cuts[i] && places.lengths[found] == length);
                require(places.indices[found++] == done);
            }
        }
        assert_int_equal(places.count, found);
        assert_ok(shorts_add(shorts, sink, bits, &places));
    }
    assert_int_equal(done + 1, cuts.count);
    free(runs.data);
    free(cuts.data);
}

/* The portable kernels fill a sieve, twice, and so every chunk must pass it under the others. */
static void check_kernels(const Setting *setting, const Bits *bits) {
    Sieve sieve = {0};
    Shorts all = {0};
    assert_ok(sieve_begin_slice(&sieve, &(SievePlan){10000, 10000}, 1));
    check_cuts(setting, bits, &(ShortSink){.fills = &sieve}, &all);
    check_cuts(setting, bits, &(ShortSink){.fills = &sieve}, &all);
    check_cuts(setting, bits, &(ShortSink){0}, &all);
    for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
        Shorts passed = {0};
        check_cuts(setting, bits, &(ShortSink){.passes = &sieve, .simd = simd}, &passed);
        assert_int_equal(passed.listed.count, all.listed.count);
        shorts_free(&passed);
    }
    shorts_free(&all);
    sieve_free(&sieve);
}

/* With few ones, runs have many cuts, and each cut of multi-chunk depends on those long before. */
static void every_kernel_cuts_as_the_chunker_does(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    const double ones[] = {0, 0.01, 0.15, 0.3, 0.5};
    for (size_t i = 0; i < COUNT_OF(ones); i++) {
        Bits bits = random_bits(&random, 150000, ones[i]);
        assert_ok(bits_append_number(&bits, 1, 1));
        for (uint64_t M = 1; M <= SCHEME_MAX_M; M += M < 12 ? 1 : 10) {
            Setting variable = setting_make(SCHEME_VARIABLE, M),
                    multi = setting_make(SCHEME_MULTI, M);
            check_kernels(&variable, &bits);
            check_kernels(&multi, &bits);
        }
        bits_free(&bits);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kernel_cuts_as_the_chunker_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
