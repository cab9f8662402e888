#include "schemes/codec/decoder.h"
#include "tests/support/feeding.h"

#include <gsl/gsl_rstat.h>

static Setting setting_of(const cJSON *item) {
    const Scheme *scheme = scheme_find(string_at(item, "scheme"));
    require(scheme != NULL);
    return setting_make(scheme->id, (uint64_t)number_at(item, scheme_main(scheme)->name));
}

static void check_chunks(const Setting *setting, const Bits *source, const cJSON *chunks) {
    Numbers cuts = {0};
    const cJSON *chunk = NULL;
    size_t count = 0, end = 0;
    assert_ok(setting_chunk(setting, source, &cuts));
    cJSON_ArrayForEach(chunk, chunks) {
        end += strlen(chunk->valuestring);
        require(count < cuts.count);
        assert_int_equal(cuts.data[count++], end);
    }
    assert_int_equal(cuts.count, count);
    free(cuts.data);
}

static void vectors_hold_bit_for_bit_both_ways(void **state) {
    (void)state;
    cJSON *cases = load_json("codes.json"), *item = NULL;
    assert_true(cJSON_GetArraySize(cases) > 20);
    cJSON_ArrayForEach(item, cases) {
        Setting setting = setting_of(item);
        Bits source = bits_from(string_at(item, "source")), encoded = {0};
        Bits code = bits_from(string_at(item, "code")), decoded = {0};
        Error error;
        check_chunks(&setting, &source, cJSON_GetObjectItem(item, "chunks"));
        assert_ok(encode(&setting, &source, simd_best(), &encoded));
        assert_true(bits_equal(&encoded, &code));
        assert_ok(decode(&setting, &code, UINT64_MAX, &decoded, &error));
        assert_true(bits_equal(&decoded, &source));
        /* The code is prefix-free, so no proper prefix decodes. */
        while (code.length-- > 0) {
            assert_int_equal(decode(&setting, &code, UINT64_MAX, &decoded, &error),
                             STATUS_BAD_INPUT);
        }
        bits_free(&source);
        bits_free(&encoded);
        bits_free(&code);
        bits_free(&decoded);
    }
    cJSON_Delete(cases);
}

static void invalid_codes_name_the_place_and_the_cause(void **state) {
    (void)state;
    const struct {
        SchemeId scheme;
        const char *code, *message;
    } cases[] = {
        {SCHEME_FIXED, "010 0", "bit 4: a pointer into an empty dictionary"},
        {SCHEME_FIXED, "0001000 100 101 110 011", "bit 19: a pointer past the end"},
        {SCHEME_FIXED, "011 100 0", "bit 7: the chunks are longer than the header says"},
        {SCHEME_FIXED, "010 100 1", "bit 6: the sequence is complete but the code goes on"},
        {SCHEME_VARIABLE, "00101 111", "bit 6: the code is truncated inside a new chunk"},
        {SCHEME_MULTI, "010 1 010 00", "bit 9: a run has more chunks than the sequence"},
        {SCHEME_MULTI, "0000000 10000000", "bit 0: the header claims 128 bits"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Setting setting = setting_make(cases[i].scheme, 2);
        Bits code = bits_from(cases[i].code), decoded = {0};
        Error error;
        assert_int_equal(decode(&setting, &code, 100, &decoded, &error), STATUS_BAD_INPUT);
        assert_memory_equal(error.message, cases[i].message, strlen(cases[i].message));
        bits_free(&code);
        bits_free(&decoded);
    }
}

static void the_encoder_cuts_where_the_definition_does_however_it_is_fed(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (int i = 0; i < 120; i++) {
        SchemeId id = (SchemeId)(i % SCHEME_COUNT);
        uint64_t parameter = between(&random, 1, id == SCHEME_MULTI ? 19 : SCHEME_MAX_M);
        Setting setting = setting_make(id, parameter);
        Bits bits = random_bits(&random, 400000, fmin(0.5, (i % 7) / (double)parameter));
        Numbers plain = {0}, fast = {0};
        Encoder encoder;
        Tally tally;
        encoder_init(&encoder, &setting, i % 2 ? simd_best() : SIMD_PORTABLE, NULL);
        encoder.observer = note_cut;
        encoder.observer_context = &fast;
        feed_in_pieces(&encoder, &bits, &random);
        assert_ok(encoder_finish(&encoder, &tally));
        assert_ok(setting_chunk(&setting, &bits, &plain));
        assert_int_equal(fast.count, plain.count);
        assert_memory_equal(fast.data, plain.data, plain.count * sizeof *plain.data);
        encoder_free(&encoder);
        bits_free(&bits);
        free(plain.data);
        free(fast.data);
    }
}

static void mean_rates_are_the_enumerated_ones(void **state) {
    (void)state;
    const char *keys[] = {"rate_fixed_D4", "rate_variable_M2", "rate_multi_M2"};
    Setting settings[] = {setting_make(SCHEME_FIXED, 4), setting_make(SCHEME_VARIABLE, 2),
                          setting_make(SCHEME_MULTI, 2)};
    cJSON *cases = load_json("enumerated.json"), *item = NULL;
    cJSON_ArrayForEach(item, cases) {
        Source source = source_from_json(item);
        for (size_t i = 0; i < COUNT_OF(settings); i++) {
            gsl_rstat_workspace *sample = gsl_rstat_alloc();
            Plan plan;
            assert_ok(plan_init(&plan, &engine_stream, &source, &settings[i], 1, 1));
            for (uint64_t number = 0; number < 40000; number++) {
                Trial trial;
                Tally tally;
                assert_ok(trial_init(&trial, &source, 2, number, simd_best(), NULL));
                measure_with(&plan, &trial, &tally);
                gsl_rstat_add((double)tally_bits(&tally), sample);
                trial_free(&trial);
            }
            assert_near(gsl_rstat_mean(sample), number_at(item, keys[i]),
                        SIGMAS * gsl_rstat_sd_mean(sample));
            gsl_rstat_free(sample);
            plan_free(&plan);
        }
        law_free(&source.law);
    }
    cJSON_Delete(cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectors_hold_bit_for_bit_both_ways),
        cmocka_unit_test(invalid_codes_name_the_place_and_the_cause),
        cmocka_unit_test(the_encoder_cuts_where_the_definition_does_however_it_is_fed),
        cmocka_unit_test(mean_rates_are_the_enumerated_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
