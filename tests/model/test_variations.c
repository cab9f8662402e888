/* Popularity, edits and align, apart from their entropy. */
#include "model/base/elementary.h"
#include "model/base/sum.h"
#include "schemes/codec/encoder.h"
#include "sim/store/source_wire.h"
#include "tests/support/agreement.h"
#include "tests/support/source_text.h"

/* Sources that all differ, some in one key alone. */
static const char *const varied =
    "{'A': 3, 'B': 30, 'length': [4800, {'type': 'uniform', 'min': 300, 'max': 900}], 'align': [1, "
    "4, 8],"
    " 'popularity': [{'type': 'zipf', 'exponent': [0, 1, 2]}, {'type': 'table', 'weights': [1, 2, "
    "3]},"
    "                {'type': 'table', 'weights': [3, 2, 1]}],"
    " 'edits': [{'flip': [0, 1e-3, 2e-3]}, {'flip': [0, 1e-3], 'splice': [1e-3, 2e-3],"
    "   'insert': [8, {'type': 'uniform', 'min': 0, 'max': 200}], 'delete': [8, {'type': 'table', "
    "'values': [0, 4000]}]}]}";

static void elementary_functions_agree_with_the_library(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int i = 0; i < 20000; i++) {
        double x =
            ldexp(gsl_rng_uniform_pos(&random.gsl), -(int)between(&random, 0, i % 2 ? 60 : 0));
        assert_near(elementary_log(x) / log(x), 1, 2e-15);
        assert_near(elementary_log(1e12 * x) / log(1e12 * x), 1, 2e-15);
        assert_near(elementary_log1p(-x) / log1p(-x), 1, 2e-15);
        assert_near(elementary_exp(-600 * x) / exp(-600 * x), 1, 2e-15);
        assert_near(elementary_expm1(-x) / expm1(-x), 1, 2e-15);
    }
}

static void the_classes_of_zipfs_law_sum_like_its_ranks(void **state) {
    (void)state;
    const double exponents[] = {0.01, 0.7, 1, 2.5, 100};
    const uint64_t sizes[] = {1, 2049, 2050, 60001};
    for (size_t i = 0; i < COUNT_OF(exponents) * COUNT_OF(sizes); i++) {
        double s = exponents[i / COUNT_OF(sizes)];
        uint64_t A = sizes[i % COUNT_OF(sizes)];
        Popularity *zipf = popularity_zipf(A, s);
        Sum total = {0}, entropy = {0}, distinct = {0};
        require(zipf != NULL);
        for (uint64_t rank = 1; rank <= A; rank++) {
            double p = pow((double)rank, -s) / zipf->total;
            sum_add(&total, p);
            sum_add(&entropy, p > 0 ? -p * log2(p) : 0);
            sum_add(&distinct, -expm1(1e5 * log1p(-p)));
        }
        assert_near(sum_value(&total), 1, 1e-12);
        assert_near(zipf->entropy, sum_value(&entropy), 1e-11);
        assert_near(popularity_distinct(zipf, 1e5) / sum_value(&distinct), 1, 1e-12);
        popularity_free(zipf);
    }
}

static void ranks_are_drawn_by_zipfs_law(void **state) {
    (void)state;
    enum { A = 23, DRAWS = 200000 };
    Popularity *zipf = popularity_zipf(A, 1.3);
    double counts[A] = {0};
    Random random;
    seed_random(&random, 2);
    require(zipf != NULL);
    for (int i = 0; i < DRAWS; i++) {
        uint64_t symbol = popularity_draw(zipf, &random);
        require(symbol < A);
        counts[symbol]++;
    }
    for (int i = 0; i < A; i++) {
        double expected = DRAWS * pow(i + 1, -1.3) / zipf->total;
        assert_near(counts[i], expected, SIGMAS * sqrt(expected));
    }
    popularity_free(zipf);
}

static void an_aligned_law_is_the_table_of_its_multiples(void **state) {
    (void)state;
    Sources sources = sources_from_text(
        "{'A': 2, 'B': 2, 'align': 6, 'length': [{'type': 'uniform', 'min': 241, 'max': 275},"
        " {'type': 'table', 'values': [246, 252, 258, 264, 270]}]}");
    const Law *uniform = &sources.data[0].law, *table = &sources.data[1].law;
    const Hazard hazards[] = {{.anchor = 6}, {.step = 4}, {.step = 3}, {.step = 126}};
    assert_near(uniform->mean, table->mean, 1e-12);
    assert_near(uniform->entropy, table->entropy, 1e-12);
    assert_near(law_deviation(uniform), law_deviation(table), 1e-12);
    for (size_t i = 0; i < COUNT_OF(hazards); i++) {
        Exposure of_uniform, of_table;
        exposure_init(&of_uniform, hazards[i], uniform);
        exposure_init(&of_table, hazards[i], table);
        assert_near(of_uniform.chance, of_table.chance, 1e-9);
    }
    sources_free(&sources);
}

static void assert_distinct_across_the_wire(const char *text) {
    Sources sources = sources_from_text(text);
    Numbers keys = {0};
    ARRAY_FOR_EACH(source, &sources) {
        Bytes bytes = {0};
        Source copy;
        Trial here, there;
        assert_ok(ARRAY_RESERVE(&bytes, source_wire_room(source)));
        source_wire_put(&bytes, source);
        assert_true(bytes.count <= source_wire_room(source));
        Wire wire = {bytes.data, bytes.data + bytes.count, false};
        assert_ok(source_wire_read(&wire, &copy));
        assert_true(wire.at == wire.end && !wire.overrun);
        assert_ok(trial_init(&here, source, 1, 0, simd_best(), NULL));
        assert_ok(trial_init(&there, &copy, 1, 0, simd_best(), NULL));
        assert_true(here.key.words[0] == there.key.words[0] && here.length == there.length &&
                    here.information == there.information);
        ARRAY_FOR_EACH(key, &keys) {
            require(*key != here.key.words[0]);
        }
        assert_ok(ARRAY_PUSH(&keys, here.key.words[0]));
        trial_free(&here);
        trial_free(&there);
        source_free(&copy);
        free(bytes.data);
    }
    free(keys.data);
    sources_free(&sources);
}

static void every_key_changes_the_trials_and_crosses_the_wire(void **state) {
    (void)state;
    assert_distinct_across_the_wire(varied);
    assert_distinct_across_the_wire(
        "{'A': 3, 'B': 30, 'align': [1, 8], 'length': {'type': 'lognormal', 'min': 200, 'max': "
        "1e5, 'median': [900, 901], 'mean': 2000},"
        " 'edits': {'splice': 1e-3, 'insert': {'type': 'geometric', 'min': 8, 'max': 9000, 'mean': "
        "[500, 501]}}}");
}

static void the_engines_count_the_code_of_the_sequence(void **state) {
    (void)state;
    Sources sources = sources_from_text(varied);
    const Setting settings[] = {setting_make(SCHEME_FIXED, 400), setting_make(SCHEME_VARIABLE, 6),
                                setting_make(SCHEME_MULTI, 4)};
    Bits sequence = {0}, code = {0};
    for (size_t i = 0; i < sources.count; i++) {
        const Source *source = &sources.data[i];
        const Setting *setting = &settings[i % COUNT_OF(settings)];
        assert_ptr_equal(engine_choose(NULL, source, setting),
                         source->edits != NULL ? &engine_stream : &engine_blocks);
        if (source->edits == NULL) {
            check_agreement(source, i, settings, COUNT_OF(settings), 1);
            continue;
        }
        Trial trial;
        Tally tally;
        assert_ok(trial_init(&trial, source, i, 0, simd_best(), NULL));
        assert_ok(trial_sequence(&trial, &sequence));
        code.length = 0;
        assert_ok(encode(setting, &sequence, SIMD_PORTABLE, &code));
        measure(&engine_stream, &trial, setting, 1, 1, &tally);
        assert_int_equal(tally_bits(&tally), code.length);
        trial_free(&trial);
    }
    bits_free(&sequence);
    bits_free(&code);
    sources_free(&sources);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elementary_functions_agree_with_the_library),
        cmocka_unit_test(the_classes_of_zipfs_law_sum_like_its_ranks),
        cmocka_unit_test(ranks_are_drawn_by_zipfs_law),
        cmocka_unit_test(an_aligned_law_is_the_table_of_its_multiples),
        cmocka_unit_test(every_key_changes_the_trials_and_crosses_the_wire),
        cmocka_unit_test(the_engines_count_the_code_of_the_sequence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
