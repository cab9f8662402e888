#include "schemes/engines/blocks/plan.h"
#include "tests/support/agreement.h"

static Source random_source(Random *random) {
    Source source = {.A = log_between(random, 1, 60), .B = log_between(random, 1, 200)};
    uint32_t shortest = log_between(random, 256, 3000);
    const uint32_t spreads[] = {0, 1, 7, shortest, 2 * shortest};
    source.law = law_uniform(shortest, shortest + spreads[between(random, 0, 4)]);
    if (between(random, 0, 5) == 0) {
        assert_ok(law_init_table(&source.law, (LawEntry[]){{shortest, 3}, {4 * shortest, 1}}, 2));
    }
    return source;
}

/* M runs from 1, where every chunk recurs by chance, to far beyond log L, where one spans many
 * blocks. D runs from 1 to several blocks. */
static void random_configs_agree(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Random random;
        seed_random(&random, seed);
        Source source = random_source(&random);
        uint64_t L = source.law.shortest;
        const uint64_t D[] = {L, L / 2, 2 * L, L + 1, log_between(&random, 1, 5 * (double)L)};
        Setting settings[] = {
            setting_make(SCHEME_MULTI, between(&random, 1, 16)),
            setting_make(SCHEME_FIXED, D[min_u64(between(&random, 0, 7), 4)]),
            setting_make(SCHEME_VARIABLE, between(&random, 1, 16)),
            setting_make(SCHEME_MULTI, between(&random, 3, 8)),
        };
        check_agreement(&source, seed, settings, COUNT_OF(settings), seed % 16 == 0 ? 3 : 1);
        law_free(&source.law);
    }
}

static void the_largest_parameters_agree(void **state) {
    (void)state;
    Setting settings[] = {
        setting_make(SCHEME_FIXED, SCHEME_MAX_D), setting_make(SCHEME_VARIABLE, 33),
        setting_make(SCHEME_VARIABLE, SCHEME_MAX_M), setting_make(SCHEME_MULTI, SCHEME_MAX_M)};
    check_agreement(&(Source){3, 50, .law = law_uniform(256, 300)}, 1, settings, 4, 1);
}

/* With two symbols, matches run on across many seams and overlap themselves. */
static void two_symbols_agree(void **state) {
    (void)state;
    for (uint64_t M = 1; M <= 11; M++) {
        Setting settings[] = {setting_make(SCHEME_MULTI, M), setting_make(SCHEME_VARIABLE, M),
                              setting_make(SCHEME_FIXED, 256)};
        for (uint64_t seed = 0; seed < 8; seed++) {
            check_agreement(&(Source){2, 768, .law = law_uniform(256, 257)}, seed, settings, 3, 1);
        }
    }
}

/* Symbols of several pages, where a few short chunks recur among many that do not, and the pointer
 * width changes inside the first blocks. */
static void rare_chance_repeats_in_long_symbols_agree(void **state) {
    (void)state;
    Setting settings[] = {setting_make(SCHEME_MULTI, 5), setting_make(SCHEME_MULTI, 6),
                          setting_make(SCHEME_VARIABLE, 7), setting_make(SCHEME_VARIABLE, 10),
                          setting_make(SCHEME_FIXED, 40)};
    check_agreement(&(Source){150, 400, .law = law_uniform(100000, 300000)}, 1, settings, 5, 2);
}

/* The paper's head of this block ends at bit 8, yet after 1111110 there is no cut there. */
static void the_shared_cut_is_not_the_end_of_the_papers_head(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_MULTI, 4);
    Bits block = bits_from("0001000000011111 1111 0000"), after = bits_from("1111110");
    SymbolSummaries summaries = {0};
    Numbers cuts = {0};
    assert_ok(bits_append_number(&block, UINT64_MAX, 64));
    assert_ok(bits_append_number(&block, UINT64_MAX, 64));
    assert_ok(bits_append(&after, block.words, 0, block.length));
    assert_ok(setting_chunk(&setting, &after, &cuts));
    require(cuts.count == 4);
    assert_int_equal(cuts.data[0], 7 + 3);
    assert_int_equal(cuts.data[1], 7 + 11);
    SymbolScan scan = {.symbol = block};
    assert_ok(summaries_add(&summaries, &setting, &(ShortSink){0}, &scan));
    assert_int_equal(summaries.symbols.data[0].sync, 24);
    summaries_free(&summaries);
    free(scan.runs.data);
    free(cuts.data);
    bits_free(&block);
    bits_free(&after);
}

typedef void Tweak(BlocksPlan *blocks);

static bool agrees_after(Tweak *tweak, const Setting *setting, unsigned threads) {
    Source source = {40, 600, .law = law_uniform(1000, 3000)};
    Trial trial;
    Plan plan;
    Tally blocks, stream;
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_ok(plan_init(&plan, &engine_blocks, &source, setting, 1, threads));
    tweak(plan.details);
    measure_with(&plan, &trial, &blocks);
    measure(&engine_stream, &trial, setting, 1, 1, &stream);
    plan_free(&plan);
    trial_free(&trial);
    return memcmp(&blocks, &stream, sizeof blocks) == 0;
}

static void starve(BlocksPlan *blocks) {
    blocks->batch_symbols = 3;
    blocks->walk_plans[0].counter.table_size = 1;
    blocks->walk_plans[0].counter.shortcuts = !blocks->walk_plans[0].counter.shortcuts;
}

static void name_nothing_by_content(BlocksPlan *blocks) {
    blocks->walk_plans[0].counter.short_bits = 0;
}

static void tiny_batches_full_tables_and_shortcuts_change_nothing(void **state) {
    (void)state;
    for (SchemeId id = 0; id < SCHEME_COUNT; id++) {
        for (uint64_t parameter = 1; parameter <= 12; parameter++) {
            Setting setting = setting_make(id, parameter);
            assert_true(agrees_after(starve, &setting, 1 + (unsigned)parameter % 3));
        }
    }
}

/* Any timing, with filters from far too small to roomy, and a table that has to grow. */
static void arrange_at_random(BlocksPlan *blocks, const Plan *plan, Random *random) {
    blocks->together = between(random, 0, 1) ? plan->setting_count : 1;
    blocks->slices = 1U << between(random, 0, 3);
    blocks->batch_symbols = log_between(random, 1, 60);
    for (WalkPlan *walk = blocks->walk_plans; walk < blocks->walk_plans + plan->setting_count;
         walk++) {
        bool anchored = plan->settings[walk->setting].anchor != 0;
        walk->timing = anchored ? between(random, WALK_FOLLOWS, WALK_RETURNS) : WALK_WAITS;
        if (walk->timing == WALK_RETURNS || (walk->timing == WALK_WAITS && between(random, 0, 3))) {
            walk->sieve = (SievePlan){log_between(random, 10, 1e4), log_between(random, 10, 1e4)};
        }
        walk->notes = walk->timing == WALK_RETURNS && between(random, 0, 1);
        walk->counter.table_size = log_between(random, 1, 1000);
        walk->counter.shortcuts = between(random, 0, 1);
    }
}

/* At small M, a chunk at a seam is often the only other one that equals a chunk of a body. With few
 * symbols, matches run across many seams before a lone chunk ends them. */
static void sieves_slices_and_passes_change_nothing(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        Random random;
        Trial trial;
        Plan plan;
        seed_random(&random, seed);
        Source source = random_source(&random);
        Setting settings[] = {
            setting_make(SCHEME_MULTI, between(&random, 1, 12)),
            setting_make(SCHEME_FIXED, log_between(&random, 20, 3 * source.law.shortest)),
            setting_make(SCHEME_VARIABLE, between(&random, 1, 12)),
            setting_make(SCHEME_MULTI, between(&random, 4, 8)),
        };
        Tally blocks[COUNT_OF(settings)], stream[COUNT_OF(settings)];
        assert_ok(
            trial_init(&trial, &source, seed, 0, seed % 4 ? simd_best() : SIMD_PORTABLE, NULL));
        assert_ok(plan_init(&plan, &engine_blocks, &source, settings, COUNT_OF(settings),
                            seed % 16 == 1 ? 3 : 1));
        arrange_at_random(plan.details, &plan, &random);
        measure_with(&plan, &trial, blocks);
        measure(&engine_stream, &trial, settings, COUNT_OF(settings), 1, stream);
        if (memcmp(blocks, stream, sizeof blocks) != 0) {
            fail_msg("seed %lu", seed);
        }
        plan_free(&plan);
        trial_free(&trial);
        law_free(&source.law);
    }
}

static void less_memory_costs_only_time(void **state) {
    (void)state;
    Source source = {2000, 30000, .law = law_uniform(5000, 15000)};
    Setting settings[] = {setting_make(SCHEME_FIXED, 10000), setting_make(SCHEME_VARIABLE, 7),
                          setting_make(SCHEME_MULTI, 6)};
    Tally first[COUNT_OF(settings)], tallies[COUNT_OF(settings)];
    Trial trial;
    Plan plan;
    assert_ok(trial_init(&trial, &source, 1, 0, simd_best(), NULL));
    assert_ok(plan_init(&plan, &engine_blocks, &source, settings, COUNT_OF(settings), 1));
    measure_with(&plan, &trial, first);
    for (unsigned thrift = 1; thrift <= PLAN_MOST_THRIFT; thrift++) {
        double memory = plan.memory, seconds = plan.seconds;
        assert_ok(plan_set_thrift(&plan, thrift));
        require(plan.memory <= memory && plan.seconds > seconds);
        measure_with(&plan, &trial, tallies);
        assert_memory_equal(tallies, first, sizeof first);
    }
    plan_free(&plan);
    trial_free(&trial);
}

static void a_billion_blocks_are_fitted_to_the_memory(void **state) {
    (void)state;
    Source source = {10000000, 1000000000, .law = law_uniform(500000, 1500000)};
    Setting settings[] = {setting_make(SCHEME_FIXED, 1000000), setting_make(SCHEME_VARIABLE, 10),
                          setting_make(SCHEME_MULTI, 9)};
    const double gibibytes[] = {1000, 20, 8, 1};
    double seconds = 0;
    for (size_t i = 0; i < COUNT_OF(gibibytes); i++) {
        Plan plan;
        assert_ok(plan_init(&plan, NULL, &source, settings, COUNT_OF(settings), 2));
        assert_ok(plan_fit(&plan, gibibytes[i] * 0x1p30));
        assert_int_equal(plan.memory <= gibibytes[i] * 0x1p30, gibibytes[i] > 1);
        assert_int_equal(plan.thrift == 0, i == 0);
        require(plan.seconds >= seconds);
        seconds = plan.seconds;
        plan_free(&plan);
    }
}

static void ignoring_chance_repeats_would_be_caught(void **state) {
    (void)state;
    for (SchemeId id = 0; id < SCHEME_COUNT; id++) {
        Setting setting = setting_make(id, 4);
        assert_false(agrees_after(name_nothing_by_content, &setting, 1));
    }
}

static void short_symbols_go_to_the_stream_engine(void **state) {
    (void)state;
    Setting setting = setting_make(SCHEME_MULTI, 4);
    Source source = {2, 3, .law = law_uniform(255, 1000)};
    Plan plan;
    assert_ok(plan_init(&plan, &engine_blocks, &source, &setting, 1, 1));
    assert_ptr_equal(plan.engine, &engine_stream);
    plan_free(&plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_configs_agree),
        cmocka_unit_test(the_largest_parameters_agree),
        cmocka_unit_test(two_symbols_agree),
        cmocka_unit_test(rare_chance_repeats_in_long_symbols_agree),
        cmocka_unit_test(the_shared_cut_is_not_the_end_of_the_papers_head),
        cmocka_unit_test(tiny_batches_full_tables_and_shortcuts_change_nothing),
        cmocka_unit_test(sieves_slices_and_passes_change_nothing),
        cmocka_unit_test(less_memory_costs_only_time),
        cmocka_unit_test(a_billion_blocks_are_fitted_to_the_memory),
        cmocka_unit_test(ignoring_chance_repeats_would_be_caught),
        cmocka_unit_test(short_symbols_go_to_the_stream_engine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
