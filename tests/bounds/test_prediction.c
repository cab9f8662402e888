#include "bounds/occupancy.h"
#include "bounds/prediction/census.h"
#include "schemes/engines/forecast.h"
#include "sim/analysis/predicted.h"
#include "tests/support/accuracy.h"
#include "tests/support/calibration.h"
#include "tests/support/wide_family.h"

static void assert_within(double value, double expected, double share) {
    if (!(fabs(value - expected) <= share * fabs(expected))) {
        fail_msg("%.12g is not within %g of %.12g", value, share, expected);
    }
}

static Prediction predict(const Source *source, SchemeId scheme, uint64_t parameter) {
    Subject subject;
    Prediction prediction;
    Setting setting = setting_make(scheme, parameter);
    assert_ok(subject_init(&subject, source));
    assert_true(predicted_for(&subject, &setting, &prediction));
    return prediction;
}

/* The first run of M zeros takes 2^(M+1) - 2 bits on average. */
static void chunk_lengths_have_their_known_mean(void **state) {
    (void)state;
    for (uint64_t M = 1; M <= SCHEME_MAX_M; M++) {
        for (SchemeId scheme = SCHEME_VARIABLE; scheme <= SCHEME_MULTI; scheme++) {
            Setting setting = setting_make(scheme, M);
            Lengths lengths;
            lengths_of_chunks(&lengths, setting_cut_rule(&setting), M % 2 ? 1 : 1e9);
            assert_within(lengths_chance_within(&lengths, INFINITY), 1, 1e-12);
            assert_within(lengths.mean, (double)(setting.shortest - M) + exp2((double)M + 1) - 2,
                          1e-8);
        }
    }
}

static void every_bit_of_a_block_is_in_one_kind_of_chunk(void **state) {
    (void)state;
    for (uint64_t number = 0; number < 400; number++) {
        Source source;
        Setting setting;
        Lengths symbols;
        Census census;
        Phases cases[PHASES_MOST_CASES] = {ONE_PHASE};
        Chances chances;
        (number % 2 ? wide_family_draw : wide_family_draw_popular)(number / 2, &source, &setting);
        Facts facts = facts_of_source(&source);
        chances_of_symbols(&chances, facts.A, facts.B, source.popularity);
        size_t count = setting.period ? phases_list(&facts, &source.law, setting.period, cases) : 1;
        double bits = 0, lengths[LENGTHS_EXACT + 1];
        for (size_t l = 0; l <= LENGTHS_EXACT; l++) {
            lengths[l] = (double)l;
        }
        lengths_of_symbols(&symbols, &source.law);
        for (const Phases *phases = cases; phases < cases + count; phases++) {
            census_init(&census, &chances, facts.B, &symbols, setting_cut_rule(&setting), phases);
            for (const ChunkKind *kind = census.kinds; kind < census.kinds + census.count; kind++) {
                bits += phases->weight * (census_kind_chunks(&census, kind, lengths) -
                                          kind->long_chunks + kind->long_bits);
            }
        }
        assert_within(bits, facts.L, 1e-8);
        source_free(&source);
    }
}

/* With D = L the rate is known exactly. A pointer gains a bit just above a power of two. */
static void aligned_chunks_match_the_exact_rate(void **state) {
    (void)state;
    const uint64_t alphabets[] = {2, 3, 100, 255, 256, 257, 1000};
    for (size_t i = 0; i < COUNT_OF(alphabets); i++) {
        for (uint64_t B = 300; B <= 30000; B *= 10) {
            Source source = {.A = alphabets[i], .B = B, .law = law_uniform(500, 500)};
            Facts facts = facts_of_source(&source);
            Occupancy exact;
            assert_ok(occupancy_compute(&exact, &facts));
            Prediction prediction = predict(&source, SCHEME_FIXED, 500);
            assert_true(prediction.reliable);
            assert_within(prediction.rate - exact.entropy, exact.fixed_rate - exact.entropy, 0.03);
        }
    }
}

static void it_agrees_with_counts_of_random_sources(void **state) {
    (void)state;
    check_accuracy(wide_family_draw, 0, 64, 0.005);
    check_accuracy(family_draw, 0, 200, 0.005);
    check_accuracy(wide_family_draw_popular, 0, 40, 0.005);
}

/* The law of the walk on 5 phases, by taking every move in turn. */
static void the_walk_between_neighbours_is_exact(void **state) {
    (void)state;
    const double up = 0.2, down = 0.05;
    Walk walk = {5, up - down, up + down - (up - down) * (up - down), INFINITY, true};
    double at[5] = {1}, next[5], excess[WALK_DISTANCES];
    for (int moves = 0; moves < 30; moves++) {
        walk_excess(&walk, moves, excess);
        for (size_t i = 0; i < 5; i++) {
            assert_near(excess[i], (at[i] + at[(5 - i) % 5]) / 2 - 0.2, 1e-12);
            next[i] = at[i] * (1 - up - down) + at[(i + 4) % 5] * up + at[(i + 1) % 5] * down;
        }
        memcpy(at, next, sizeof at);
    }
}

/* Each of the three binnings spreads the logarithm of a chance evenly over ln(2) / 2. That changes
 * 1 - e^-x by half the variance times x^2 / (e^x - 1), which is below 0.65. */
static void binned_chances_give_the_distinct_pairs_of_symbols(void **state) {
    (void)state;
    Popularity *zipf = popularity_zipf(300, 1.2);
    Chances pairs;
    require(zipf != NULL);
    chances_of_symbols(&pairs, 300, 1e6, zipf);
    chances_multiply(&pairs, &pairs, &pairs);
    for (uint64_t draws = 1; draws <= 1000000; draws *= 10) {
        double distinct = 0;
        ARRAY_FOR_EACH(first, &zipf->classes) {
            ARRAY_FOR_EACH(second, &zipf->classes) {
                distinct -= expm1((double)draws * log1p(-first->chance * second->chance));
            }
        }
        assert_within(chances_distinct(&pairs, (double)draws), distinct,
                      3 * M_LN2 * M_LN2 / 48 / 2 * 0.65);
    }
    popularity_free(zipf);
}

/* Pairs of symbols repeat here, and so do short chunks. One alphabet varies by at most the
 * deviation of its mean length. */
static void the_forecast_for_tables_is_near_the_counted_dictionary(void **state) {
    (void)state;
    Source source = {.A = 200, .B = 100000, .law = law_uniform(300, 900)};
    const Setting settings[] = {setting_make(SCHEME_FIXED, 64), setting_make(SCHEME_VARIABLE, 3),
                                setting_make(SCHEME_VARIABLE, 7), setting_make(SCHEME_MULTI, 6)};
    Subject subject;
    assert_ok(subject_init(&subject, &source));
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        Pool pool;
        pool_init(&pool, &subject, settings[i], false, 1);
        Forecast f = forecast_make(&source, &settings[i], LENGTHS_EXACT);
        double seams = f.seam_distinct / fmax(settings[i].seam_chunks, 1);
        assert_within(f.body_chunks - f.short_chunks + f.short_distinct + seams,
                      (double)pool.evidence.tallies[0][0].dictionary,
                      5 * subject.facts.length_deviation / source.law.mean /
                          sqrt((double)source.A));
        pool_free(&pool);
    }
}

static void it_is_sound_at_the_limits(void **state) {
    (void)state;
    const uint64_t sizes[] = {1, 2, 1000, SOURCE_MAX_B, SOURCE_MAX_A};
    const uint64_t parameters[] = {1, 2, 7, 20, 41, SCHEME_MAX_M, 1000, SCHEME_MAX_D};
    const LawEntry entries[] = {{50, 1}, {1000, 1e-300}, {1500, 1e-9}, {20000000, 1e-7}};
    Law laws[] = {law_uniform(1, 1),
                  law_uniform(1, 3),
                  law_uniform(40, 41),
                  law_uniform(40, 25000000),
                  law_uniform(LAW_MAX_LENGTH, LAW_MAX_LENGTH),
                  {0}};
    assert_ok(law_init_table(&laws[COUNT_OF(laws) - 1], entries, COUNT_OF(entries)));
    for (size_t i = 0; i < COUNT_OF(sizes) * (COUNT_OF(sizes) - 1) * COUNT_OF(laws); i++) {
        size_t rest = i / COUNT_OF(sizes);
        Source source = {.A = sizes[i % COUNT_OF(sizes)],
                         .B = sizes[rest / COUNT_OF(laws)],
                         .law = laws[rest % COUNT_OF(laws)]};
        if (!source_can_be_drawn(&source) || source.B > SOURCE_MAX_BITS / source.law.longest) {
            continue;
        }
        for (size_t j = 0; j < SCHEME_COUNT * COUNT_OF(parameters); j++) {
            SchemeId scheme = (SchemeId)(j % SCHEME_COUNT);
            uint64_t parameter = parameters[j / SCHEME_COUNT];
            if (parameter > scheme_main(&schemes[scheme])->most) {
                continue;
            }
            Prediction p = predict(&source, scheme, parameter);
            double whole = (double)source.B * source.law.mean;
            bool one_chunk = parameter == scheme_main(&schemes[scheme])->most && whole < 1e12;
            if (!(p.header >= 1 && p.flags >= 0.999 && p.pointers >= 0 && p.run_lengths >= 0 &&
                  p.new_chunks > (one_chunk ? whole * (1 - 1e-6) : 0) &&
                  p.new_chunks <= whole * (1 + 1e-6) && isfinite(p.rate) && p.ratio >= 1)) {
                Setting setting = setting_make(scheme, parameter);
                fail_msg("%s: %g %g %g %g %g", pair_describe(&source, &setting).text, p.header,
                         p.flags, p.new_chunks, p.pointers, p.run_lengths);
            }
        }
    }
    law_free(&laws[COUNT_OF(laws) - 1]);
}

static void it_is_sound_at_the_limits_of_popularity(void **state) {
    (void)state;
    const double exponents[] = {1e-9, 1, POPULARITY_MAX_EXPONENT};
    const uint64_t sizes[] = {2, SOURCE_MAX_B}, anchors[] = {1, 9, SCHEME_MAX_M};
    for (size_t i = 0; i < COUNT_OF(exponents) * 4; i++) {
        Source source = {.A = sizes[i % 2], .B = sizes[i / 2 % 2], .law = law_uniform(400, 500)};
        source.popularity = popularity_zipf(source.A, exponents[i / 4]);
        require(source.popularity != NULL);
        for (size_t j = 0; j < SCHEME_COUNT * COUNT_OF(anchors); j++) {
            Prediction p =
                predict(&source, (SchemeId)(j % SCHEME_COUNT), anchors[j / SCHEME_COUNT]);
            assert_true(p.flags >= 0.999 && p.new_chunks > 0 && p.pointers >= 0);
            assert_true(isfinite(p.rate) && isfinite(p.doubt) && p.ratio >= 1);
        }
        source_free(&source);
    }
}

static uint64_t best_anchor(const Source *source, SchemeId scheme) {
    Facts facts = facts_of_source(source);
    return predicted_best_anchor(source, &facts, &schemes[scheme]);
}

static void the_best_anchor_has_the_lowest_rate_of_all(void **state) {
    (void)state;
    for (uint64_t number = 0; number < 24; number++) {
        Source source;
        Setting unused;
        wide_family_draw(number, &source, &unused);
        SchemeId scheme = number % 2 ? SCHEME_VARIABLE : SCHEME_MULTI;
        double lowest = predict(&source, scheme, best_anchor(&source, scheme)).rate;
        for (uint64_t M = 1; M <= SCHEME_MAX_M; M++) {
            double rate = predict(&source, scheme, M).rate;
            if (lowest > rate * (1 + 1e-9) + 1) {
                Setting setting = setting_make(scheme, M);
                fail_msg("%s: %.1f is below %.1f", pair_describe(&source, &setting).text, rate,
                         lowest);
            }
        }
        law_free(&source.law);
    }
}

/* The two formulas of docs/prediction.md, over the range and with the figures that it gives. */
static void the_closed_forms_are_near_the_best_anchor(void **state) {
    (void)state;
    size_t variable_hits = 0, multi_hits = 0;
    for (uint64_t A = 10000; A <= 1000000; A *= 10) {
        for (uint64_t B = 2 * A; B <= 128 * A; B *= 4) {
            for (uint32_t L = 10000; L <= 100000000; L *= 10) {
                Source source = {.A = A, .B = B, .law = law_uniform(L / 2, L / 2 * 3)};
                double w = log2((double)A * sqrt(L) / 4 + (double)B), multi = 1;
                double variable = round(log2(L * w / 8) / 2);
                while (exp2(multi - 1) + multi < log2((double)A * L)) {
                    multi++;
                }
                variable -= (double)best_anchor(&source, SCHEME_VARIABLE);
                multi -= (double)best_anchor(&source, SCHEME_MULTI);
                assert_true(fabs(variable) <= 1 && multi >= -1 && multi <= 2);
                variable_hits += variable == 0;
                multi_hits += multi == 0;
            }
        }
    }
    assert_int_equal(variable_hits, 53);
    assert_int_equal(multi_hits, 39);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chunk_lengths_have_their_known_mean),
        cmocka_unit_test(every_bit_of_a_block_is_in_one_kind_of_chunk),
        cmocka_unit_test(aligned_chunks_match_the_exact_rate),
        cmocka_unit_test(it_agrees_with_counts_of_random_sources),
        cmocka_unit_test(the_walk_between_neighbours_is_exact),
        cmocka_unit_test(binned_chances_give_the_distinct_pairs_of_symbols),
        cmocka_unit_test(the_forecast_for_tables_is_near_the_counted_dictionary),
        cmocka_unit_test(it_is_sound_at_the_limits),
        cmocka_unit_test(it_is_sound_at_the_limits_of_popularity),
        cmocka_unit_test(the_best_anchor_has_the_lowest_rate_of_all),
        cmocka_unit_test(the_closed_forms_are_near_the_best_anchor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
