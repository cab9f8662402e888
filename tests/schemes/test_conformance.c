/* What must hold of every registered chunker with every registered coder. */
#include "schemes/codec/decoder.h"
#include "schemes/setting_text.h"
#include "tests/support/feeding.h"
#include "tests/support/unregistered.h"

enum { SETTINGS_PER_PAIR = 12, MOST_TRIES = 2000 };

/* Long enough for the encoder to scan it in several parts. */
enum { LONG_SEQUENCE = 300000, SHORT_SEQUENCE = 20000 };

#define expect(condition, setting, claim)                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s: expected that %s", setting_to_text(setting).text, claim);                \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

static ARRAY(Setting) settings;

/* Mostly the default or a small value, often a power of two, and sometimes a limit. */
static uint64_t draw_value(Random *random, const Parameter *parameter) {
    uint64_t kind = between(random, 0, 11), power = UINT64_C(1) << between(random, 0, 14);
    if (kind < 6 && !parameter_is_required(parameter)) {
        return parameter->preset;
    }
    if (kind >= 10) {
        return kind == 10 ? parameter->least : parameter->most;
    }
    uint64_t value = kind % 2 ? power : between(random, power, 2 * power);
    if (value < parameter->least || value > parameter->most) {
        value = parameter->least +
                between(random, 0, min_u64(parameter->most - parameter->least, power));
    }
    return parameter->unit == UNIT_WHOLE_BYTES ? value / 8 * 8 : value;
}

static void check_descriptions(const Setting *pair) {
    require(pair->chunker->help != NULL && pair->coder->help != NULL);
    require(pair->chunker->complete != NULL && pair->chunker->next_cut != NULL);
    require(pair->coder->write != NULL && pair->chunker->parameters.count > 0);
    for (size_t i = 0; i < setting_count(pair); i++) {
        const Parameter *parameter = setting_parameter(pair, i);
        expect(setting_index(pair, parameter->name) == i, pair, "no two parameters share a name");
        expect(parameter->help != NULL && parameter->least <= parameter->most &&
                   parameter->preset <= parameter->most,
               pair, "each parameter has a help and a range");
        expect(parameter->derived == NULL || (parameter->least > 0 && parameter->preset == 0), pair,
               "a derived parameter has no preset, and a least value above 0");
    }
}

static void add_pair(Random *random, const Chunker *chunker, const Coder *coder) {
    require(chunker->parameters.count + coder->parameters.count <= SETTING_MOST_VALUES);
    Setting pair = setting_start(chunker, coder);
    size_t found = 0;
    check_descriptions(&pair);
    for (int tries = 0; tries < MOST_TRIES && found < SETTINGS_PER_PAIR; tries++) {
        Setting setting = pair;
        for (size_t i = 0; i < setting_count(&pair); i++) {
            setting.values[i] = draw_value(random, setting_parameter(&pair, i));
        }
        /* Half have chunks of ordinary sizes, so that a sequence holds many. */
        if (setting_complete(&setting, &(Error){""}) == STATUS_OK &&
            (found % 2 == 1 || setting.mean_length < SHORT_SEQUENCE || tries > MOST_TRIES / 2)) {
            assert_ok(ARRAY_PUSH(&settings, setting));
            found++;
        }
    }
    expect(found == SETTINGS_PER_PAIR, &pair, "some values make valid settings");
}

static void add_chunker(Random *random, const Chunker *chunker) {
    for (const Coder *const *coder = coders; *coder != NULL; coder++) {
        add_pair(random, chunker, *coder);
    }
    add_pair(random, chunker, &unregistered_coder);
}

static void every_pair_has_valid_settings(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 1);
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        assert_ptr_equal(chunker_find((*chunker)->name), *chunker);
        add_chunker(&random, *chunker);
    }
    add_chunker(&random, &unregistered_chunker);
    for (const Coder *const *coder = coders; *coder != NULL; coder++) {
        assert_ptr_equal(coder_find((*coder)->name), *coder);
    }
}

/* The setting whose check has begun and not ended. */
static const Setting *under_way;

/* A teardown, which cmocka also runs after a crash. */
static int name_unfinished_setting(void **state) {
    (void)state;
    if (under_way != NULL) {
        print_error("the test ended in %s\n", setting_to_text(under_way).text);
    }
    under_way = NULL;
    return 0;
}

/* Runs a check on every setting, each with a random stream of its own. */
static void check_all(void (*check)(const Setting *setting, Random *random)) {
    require(settings.count > 0);
    for (size_t i = 0; i < settings.count; i++) {
        Random random;
        seed_random(&random, i);
        under_way = &settings.data[i];
        check(under_way, &random);
    }
    under_way = NULL;
}

/* Random, nearly all zeros or nearly all ones, with stretches that repeat at whole bytes. */
static Bits draw_sequence(Random *random, uint64_t most) {
    const double ones[] = {0.5, 0.5, 0.5, 0.02, 0.999};
    uint64_t length =
        between(random, 0, 7) == 0 ? between(random, 1, 200) : between(random, most / 2, most);
    Bits pool = random_bits(random, length / 4 + 16, ones[between(random, 0, COUNT_OF(ones) - 1)]);
    Bits bits = {0};
    while (bits.length < length) {
        uint64_t start = between(random, 0, 1) * between(random, 0, pool.length / 16) * 8;
        uint64_t count = min_u64((pool.length - start) / 8 * 8, length - bits.length);
        assert_ok(bits_append(&bits, pool.words, start, count));
    }
    bits_free(&pool);
    return bits;
}

static bool same_cuts(const Numbers *a, const Numbers *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->data, b->data, a->count * sizeof *a->data) == 0);
}

static void check_text(const Setting *setting, Random *random) {
    (void)random;
    SettingText text = setting_to_text(setting);
    Setting read;
    bool registered =
        setting->chunker != &unregistered_chunker && setting->coder != &unregistered_coder;
    Status status = setting_from_text(&read, text.text, strlen(text.text), &(Error){""});
    expect(registered ? status == STATUS_OK && setting_equals(&read, setting) &&
                            read.shortest == setting->shortest
                      : status == STATUS_BAD_INPUT,
           setting, "its text names it again (names hold only letters, digits and _)");
}

static void check_cut(const Setting *setting, const Bits *bits, uint64_t start, uint64_t cut,
                      Random *random) {
    const Chunker *chunker = setting->chunker;
    uint64_t length = cut - start, end = between(random, start + 1, cut);
    expect(start < cut && cut <= bits->length, setting, "a cut lies after `start`, and by `end`");
    expect(length >= setting->shortest && (setting->longest == 0 || length <= setting->longest),
           setting, "a chunk has from `shortest` to `longest` bits");
    expect(setting->period == 0 || length == setting->period, setting, "a chunk has `period` bits");
    expect(!chunker->cuts_bytes || length % 8 == 0, setting,
           "a chunk has whole bytes, since `cuts_bytes` is set");
    expect(setting->anchor == 0 ||
               bits_peek128(bits->words, cut - setting->anchor, setting->anchor) == 0,
           setting, "a chunk ends in `anchor` zeros");
    expect(end == cut || chunker->next_cut(setting, bits->words, start, end) == 0, setting,
           "there is no cut while `end` lies inside the chunk");
    expect(chunker->looks_ahead || chunker->next_cut(setting, bits->words, start, cut) == cut,
           setting, "a cut depends on no later bit, unless `looks_ahead` is set");
}

static void check_local(const Setting *setting, const Bits *bits, uint64_t start, uint64_t cut,
                        Random *random) {
    if (!setting->chunker->is_local || cut - start <= CHUNKER_WINDOW + 8) {
        return;
    }
    uint64_t dropped = 8 * between(random, 1, (cut - start - CHUNKER_WINDOW - 1) / 8);
    Setting rest = setting_resume(setting, dropped);
    Numbers cuts = {0};
    assert_ok(setting_find_cuts(&rest, bits->words, start + dropped,
                                start + dropped + CHUNKER_WINDOW, cut, simd_best(), &cuts));
    expect(cuts.count == 1 && cuts.data[0] == cut, setting,
           "a cut is found without the start of its chunk, since `is_local` is set");
    free(cuts.data);
}

static void check_definition(const Setting *setting, Random *random) {
    Bits bits = draw_sequence(random, SHORT_SEQUENCE),
         moved = random_bits(random, between(random, 1, 99), 0.5);
    uint64_t shift = moved.length, cut = 0;
    expect(setting->shortest >= 1 && setting->mean_length > 0, setting,
           "`complete` sets `shortest` and `mean_length`");
    assert_ok(bits_append(&moved, bits.words, 0, bits.length));
    for (uint64_t start = 0; start < bits.length; start = cut) {
        cut = setting->chunker->next_cut(setting, bits.words, start, bits.length);
        expect(setting->chunker->next_cut(setting, moved.words, shift + start, moved.length) ==
                   (cut != 0 ? shift + cut : 0),
               setting, "a cut depends neither on earlier bits nor on the position");
        if (cut == 0) {
            break;
        }
        check_cut(setting, &bits, start, cut, random);
        check_local(setting, &bits, start, cut, random);
    }
    bits_free(&bits);
    bits_free(&moved);
}

static void check_twin(const Setting *setting, Random *random) {
    Bits bits = draw_sequence(random, SHORT_SEQUENCE);
    Numbers plain = {0}, fast = {0};
    assert_ok(setting_chunk(setting, &bits, &plain));
    for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
        fast.count = 0;
        for (uint64_t scanned = 0, end = 0; scanned < bits.length; scanned = end) {
            end = min_u64(bits.length, scanned + between(random, 1, SHORT_SEQUENCE / 8));
            uint64_t start = fast.count > 0 ? fast.data[fast.count - 1] : 0;
            assert_ok(setting_find_cuts(setting, bits.words, start, scanned, end, simd, &fast));
        }
        assert_ok(setting_final_cuts(setting, bits.words, bits.length, &fast));
        expect(same_cuts(&plain, &fast), setting,
               "find_cuts agrees with next_cut, however the bits arrive");
    }
    free(plain.data);
    free(fast.data);
    bits_free(&bits);
}

/* Counts a sequence that arrives in pieces of random sizes. */
static Tally count_in_pieces(const Setting *setting, const Bits *bits, bool fingerprints,
                             Random *random) {
    Numbers plain = {0}, seen = {0};
    Encoder encoder;
    Tally tally;
    encoder_init(&encoder, setting, simd_best(), NULL);
    encoder.uses_fingerprints = fingerprints;
    encoder.observer = note_cut;
    encoder.observer_context = &seen;
    feed_in_pieces(&encoder, bits, random);
    assert_ok(encoder_finish(&encoder, &tally));
    assert_ok(setting_chunk(setting, bits, &plain));
    expect(same_cuts(&plain, &seen), setting, "the encoder cuts where next_cut does");
    encoder_free(&encoder);
    free(plain.data);
    free(seen.data);
    return tally;
}

static void check_code(const Setting *setting, const Bits *bits, uint64_t counted, Random *random) {
    Bits code = {0}, decoded = {0};
    Error error;
    assert_ok(encode(setting, bits, simd_best(), &code));
    expect(code.length == counted, setting, "the count equals the length of the code");
    expect(decode(setting, &code, UINT64_MAX, &decoded, &error) == STATUS_OK &&
               bits_equal(&decoded, bits),
           setting, "the code decodes to the sequence");
    for (int i = 0; i < 8; i++) {
        uint64_t at = between(random, 0, code.length - 1), length = 0;
        code.words[at / 64] ^= UINT64_C(1) << at % 64;
        Status status = decode_check(setting, &code, &length, &error);
        expect(status == STATUS_OK || status == STATUS_BAD_INPUT, setting,
               "a damaged code is read or refused");
        code.words[at / 64] ^= UINT64_C(1) << at % 64;
    }
    code.length = between(random, 0, code.length - 1);
    expect(decode(setting, &code, UINT64_MAX, &decoded, &error) == STATUS_BAD_INPUT, setting,
           "a truncated code is refused");
    bits_free(&code);
    bits_free(&decoded);
}

static void check_encoder(const Setting *setting, Random *random) {
    Bits bits = draw_sequence(random, LONG_SEQUENCE);
    Tally exact = count_in_pieces(setting, &bits, false, random);
    Tally hashed = count_in_pieces(setting, &bits, true, random);
    expect(memcmp(&exact, &hashed, sizeof exact) == 0, setting,
           "the count needs none of the chunks' bits");
    if (setting->coder->read != NULL) {
        check_code(setting, &bits, tally_bits(&exact), random);
    }
    bits_free(&bits);
}

/* Whichever engine is asked for, and with one of the paper's settings beside it. */
static void check_engines(const Setting *setting, Random *random) {
    uint32_t shortest = (uint32_t)between(random, 1, 2) * (uint32_t)between(random, 200, 3000);
    Source source = {.A = between(random, 1, 6),
                     .B = between(random, 1, 20),
                     .law =
                         law_uniform(shortest, shortest + (uint32_t)between(random, 0, 1) * 300)};
    Setting both[] = {setting_make(SCHEME_MULTI, 5), *setting};
    Trial trial;
    Bits sequence = {0};
    assert_ok(trial_init(&trial, &source, random_next(random), 0, simd_best(), NULL));
    assert_ok(trial_sequence(&trial, &sequence));
    Tally expected = count_in_pieces(setting, &sequence, false, random), tallies[2];
    for (size_t i = 0; i < COUNT_OF(engine_choices); i++) {
        Plan plan;
        assert_ok(plan_init(&plan, engine_choices[i], &source, both, 2, 1));
        expect(setting->scheme != NULL || plan.engine == &engine_stream, setting,
               "only stream counts it");
        expect(isfinite(plan.memory) && isfinite(plan.seconds), setting,
               "its cost can be estimated");
        measure_with(&plan, &trial, tallies);
        expected.restored = i == 0 ? tallies[1].restored : expected.restored;
        expect(memcmp(&expected, &tallies[1], sizeof expected) == 0, setting,
               "every engine gives the encoder's count");
        plan_free(&plan);
    }
    trial_free(&trial);
    bits_free(&sequence);
}

#define TEST_OF_ALL(name, check)                                                                   \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        check_all(check);                                                                          \
    }

TEST_OF_ALL(a_stored_setting_reads_back, check_text)
TEST_OF_ALL(the_definition_keeps_its_promises, check_definition)
TEST_OF_ALL(the_twins_agree, check_twin)
TEST_OF_ALL(the_count_is_that_of_a_code_that_decodes, check_encoder)
TEST_OF_ALL(the_engines_agree, check_engines)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_has_valid_settings),
        cmocka_unit_test_teardown(a_stored_setting_reads_back, name_unfinished_setting),
        cmocka_unit_test_teardown(the_definition_keeps_its_promises, name_unfinished_setting),
        cmocka_unit_test_teardown(the_twins_agree, name_unfinished_setting),
        cmocka_unit_test_teardown(the_count_is_that_of_a_code_that_decodes,
                                  name_unfinished_setting),
        cmocka_unit_test_teardown(the_engines_agree, name_unfinished_setting),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(settings.data);
    return failures;
}
