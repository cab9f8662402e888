#include "schemes/engines/blocks/cells.h"
#include "schemes/engines/blocks/summary.h"
#include "tests/support/support.h"

static void require_same(const SymbolSummaries *a, const SymbolSummaries *b) {
    require(a->symbols.count == 1 && b->symbols.count == 1);
    assert_memory_equal(a->symbols.data, b->symbols.data, sizeof(SymbolSummary));
    assert_int_equal(a->head_runs.count, b->head_runs.count);
    assert_memory_equal(a->head_runs.data, b->head_runs.data, a->head_runs.count * sizeof(ZeroRun));
    assert_int_equal(a->shorts.listed.count, b->shorts.listed.count);
    assert_memory_equal(a->shorts.listed.data, b->shorts.listed.data,
                        a->shorts.listed.count * sizeof(ShortChunk));
}

/* Stretches of random bits with different shares of ones. With few ones, a cut depends on those
 * long before it, and the head is long. With many, whole stretches of cells have no cut. */
static Bits patchy_symbol(Random *random) {
    const double ones[] = {0, 0.01, 0.1, 0.3, 0.5, 0.5, 0.5, 1};
    Bits symbol = {0};
    for (uint64_t patches = between(random, 1, 4); patches > 0; patches--) {
        uint64_t length = NAME_SHORT_PIECE + between(random, 0, 1U << between(random, 4, 15));
        Bits patch = random_bits(random, length, ones[between(random, 0, COUNT_OF(ones) - 1)]);
        assert_ok(bits_append(&symbol, patch.words, 0, length));
        bits_free(&patch);
    }
    require(symbol.words != NULL);
    for (size_t i = 0; i < BITS_SLACK; i++) { /* anchors past the end must not count */
        uint64_t noise = random_next(random);
        symbol.words[bits_word_count(symbol.length) + i] = noise & random_next(random);
    }
    return symbol;
}

/* The twin has the portable kernels, which cut at a list of all runs, and a scan of its own. */
static void cells_and_shared_scans_change_no_summary(void **state) {
    (void)state;
    uint64_t by_cells = 0;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        Random random;
        seed_random(&random, seed);
        SymbolScan shared = {.symbol = patchy_symbol(&random)}, own = {.symbol = shared.symbol};
        for (uint64_t i = 0; i < 6; i++) {
            Setting setting = setting_make(between(&random, 0, 3) ? SCHEME_MULTI : SCHEME_VARIABLE,
                                           between(&random, 4, 7));
            ShortSink sink = {.most_bits = (uint32_t)between(&random, 0, NAME_SHORT_PIECE)};
            SymbolSummaries plain = {0}, fast = {0};
            own.length = 0;
            assert_ok(summaries_add(&plain, &setting, &sink, &own));
            sink.simd = (Simd)between(&random, SIMD_PORTABLE, simd_best());
            assert_ok(summaries_add(&fast, &setting, &sink, &shared));
            require_same(&plain, &fast);
            by_cells += cells_can_cut(&setting, sink.simd) ? fast.symbols.data->body_chunks : 0;
            summaries_free(&plain);
            summaries_free(&fast);
        }
        free(shared.runs.data);
        free(own.runs.data);
        bits_free(&shared.symbol);
    }
    require(simd_best() == SIMD_PORTABLE || by_cells > 10000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(cells_and_shared_scans_change_no_summary)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
