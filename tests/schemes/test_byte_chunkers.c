/* The chunkers of docs/chunkers.md against their vectors, and against their definitions written
 * out with no rolling and no table but the Gear table. */
#include "schemes/chunkers/bytes/bytes.h"
#include "schemes/setting_text.h"
#include "tests/support/noise.h"
#include "tests/support/support.h"

#include "model/packing.h"
#include "schemes/codec/encoder.h"

typedef struct {
    const unsigned char *bytes; /* as a file has them */
    uint64_t left;
    const Setting *setting;
} Rest;

static Setting setting_of(const char *text) {
    Setting setting;
    Error error = {""};
    if (setting_from_text(&setting, text, strlen(text), &error) != STATUS_OK) {
        fail_msg("%s: %s", text, error.message);
    }
    return setting;
}

static uint64_t value_of(const Setting *setting, const char *name) {
    size_t index = setting_index(setting, name);
    require(index < setting_count(setting));
    return setting->values[index] / (setting_parameter(setting, index)->unit != UNIT_NONE ? 8 : 1);
}

static Bits bits_of(const unsigned char *bytes, size_t size) {
    Bits bits = {0};
    assert_ok(bits_reserve(&bits, 8 * size));
    memcpy(bits.words, bytes, size);
    packing_adopt(&bits, size);
    return bits;
}

static void expect_cuts(const Setting *setting, const Numbers *cuts, const Numbers *expected,
                        const char *way) {
    require(cuts->data != NULL && expected->data != NULL);
    if (cuts->count != expected->count ||
        memcmp(cuts->data, expected->data, cuts->count * sizeof *cuts->data) != 0) {
        fail_msg("%s: wrong cuts by %s", setting_to_text(setting).text, way);
    }
}

/* By the definition, and by each tuned path with the bits arriving at once and in pieces. */
static void check_every_path(const Setting *setting, const Bits *bits, const Numbers *expected,
                             Random *random) {
    Numbers cuts = {0};
    assert_ok(setting_chunk(setting, bits, &cuts));
    expect_cuts(setting, &cuts, expected, "next_cut");
    for (Simd simd = SIMD_PORTABLE; simd <= simd_best(); simd++) {
        for (int in_pieces = 0; in_pieces < 2; in_pieces++) {
            cuts.count = 0;
            for (uint64_t scanned = 0, end = 0; scanned < bits->length; scanned = end) {
                uint64_t piece = between(random, 1, UINT64_C(1) << between(random, 3, 17));
                uint64_t start = cuts.count > 0 ? cuts.data[cuts.count - 1] : 0;
                end = in_pieces ? min_u64(bits->length, scanned + piece) : bits->length;
                assert_ok(
                    setting_find_cuts(setting, bits->words, start, scanned, end, simd, &cuts));
            }
            assert_ok(setting_final_cuts(setting, bits->words, bits->length, &cuts));
            expect_cuts(setting, &cuts, expected, simd_name(simd));
        }
    }
    free(cuts.data);
}

static Setting setting_of_case(const cJSON *object) {
    Setting setting = setting_start(chunker_find(string_at(object, "chunker")), &coder_single);
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        if (cJSON_IsNumber(member)) {
            size_t index = setting_index(&setting, member->string);
            require(index < setting_count(&setting));
            bool is_length = setting_parameter(&setting, index)->unit != UNIT_NONE;
            setting.values[index] = (uint64_t)member->valuedouble * (is_length ? 8 : 1);
        }
    }
    assert_ok(setting_complete(&setting, &(Error){""}));
    return setting;
}

static void the_vectors_are_met(void **state) {
    (void)state;
    static unsigned char data[60000 + 20000 + 30001];
    noise_fill(data, 60000, 'a');
    noise_fill(data + 80000, 30001, 'b');
    for (size_t i = 80000; i < sizeof data; i++) {
        data[i] = (unsigned char)(97 + data[i] % 26);
    }
    Bits bits = bits_of(data, sizeof data);
    cJSON *root = load_json("chunkers.json");
    const cJSON *cases = cJSON_GetObjectItem(root, "cases");
    Random random;
    seed_random(&random, 1);
    assert_int_equal(cJSON_GetArraySize(cases), 8);
    for (const cJSON *object = cases->child; object != NULL; object = object->next) {
        Setting setting = setting_of_case(object);
        Numbers expected = {0};
        uint64_t cut = 0;
        for (const cJSON *length = cJSON_GetObjectItem(object, "lengths")->child; length != NULL;
             length = length->next) {
            assert_ok(ARRAY_PUSH(&expected, cut += 8 * (uint64_t)length->valuedouble));
        }
        check_every_path(&setting, &bits, &expected, &random);
        free(expected.data);
    }
    cJSON_Delete(root);
    bits_free(&bits);
}

static uint64_t fastcdc_masks[26];

static uint64_t entry_of(unsigned char byte) {
    return bytes_table[bytes_reversed[byte]];
}

/* Each literal_ function gives the length of the first chunk of what is left. */
static uint64_t literal_fastcdc(Rest rest) {
    uint64_t min = value_of(rest.setting, "min"), avg = value_of(rest.setting, "avg");
    uint64_t n = min_u64(value_of(rest.setting, "max"), rest.left), hash = 0;
    uint64_t k = (uint64_t)lround(log2((double)avg)), level = value_of(rest.setting, "level");
    uint64_t seed = value_of(rest.setting, "seed");
    for (uint64_t i = min - min % 2; n > min && i < n - n % 2; i++) {
        hash = 2 * hash + (entry_of(rest.bytes[i]) ^ seed);
        if ((hash & fastcdc_masks[i < avg - avg % 2 ? k + level : k - level]) == 0) {
            return i;
        }
    }
    return n;
}

static uint64_t literal_repmax(Rest rest) {
    uint64_t min = value_of(rest.setting, "min");
    if (rest.left < 2 * min) {
        return rest.left;
    }
    for (uint64_t last = min_u64(min + value_of(rest.setting, "horizon"), rest.left - min);;) {
        uint64_t best = min, highest = 0;
        for (uint64_t c = min; c <= last; c++) {
            uint64_t score = 0;
            for (uint64_t i = c - 64; i < c; i++) {
                score = 2 * score + entry_of(rest.bytes[i]);
            }
            best = score > highest ? c : best;
            highest = max_u64(highest, score);
        }
        if (best < 2 * min) {
            return best;
        }
        last = best - min;
    }
}

static uint64_t literal_rabin(Rest rest) {
    uint64_t n = min_u64(value_of(rest.setting, "max"), rest.left);
    uint64_t polynomial = value_of(rest.setting, "polynomial"), avg = value_of(rest.setting, "avg");
    unsigned degree = bits_needed(polynomial) - 1;
    for (uint64_t i = value_of(rest.setting, "min"); i < n; i++) {
        uint64_t remainder = 0;
        for (uint64_t bit = 8 * (i - 64); bit < 8 * i; bit++) {
            remainder = 2 * remainder + (rest.bytes[bit / 8] >> (7 - bit % 8) & 1);
            remainder ^= -(remainder >> degree) & polynomial;
        }
        if (remainder % avg == 0) {
            return i;
        }
    }
    return n;
}

static uint64_t literal_buzhash(Rest rest) {
    uint64_t n = min_u64(value_of(rest.setting, "max"), rest.left);
    uint64_t window = value_of(rest.setting, "window"), avg = value_of(rest.setting, "avg");
    for (uint64_t i = value_of(rest.setting, "min"); i < n; i++) {
        uint64_t hash = 0;
        for (uint64_t distance = 0; distance < min_u64(window, i); distance++) {
            hash ^= (entry_of(rest.bytes[i - 1 - distance]) & UINT32_MAX) << distance % 32;
        }
        if ((uint32_t)(hash ^ hash >> 32) % avg == 0) {
            return i;
        }
    }
    return n;
}

static uint64_t literal_ae(Rest rest) {
    uint64_t n = min_u64(value_of(rest.setting, "max"), rest.left), p = 0;
    uint64_t window = value_of(rest.setting, "window");
    for (uint64_t i = 1; i < n; i++) {
        p = rest.bytes[i] > rest.bytes[p] ? i : p;
        if (i == p + window) {
            return i;
        }
    }
    return n;
}

static uint64_t literal_ram(Rest rest) {
    uint64_t n = min_u64(value_of(rest.setting, "max"), rest.left), p = 0;
    uint64_t window = value_of(rest.setting, "window"), i = 0;
    for (; i < n && (i < window || rest.bytes[i] < rest.bytes[p]); i++) {
        p = rest.bytes[i] > rest.bytes[p] ? i : p;
    }
    return i;
}

/* Stretches of random bytes, of few values, of one value, and of values that rise slowly. */
static void draw_bytes(unsigned char *bytes, size_t size, Random *random) {
    for (size_t i = 0; i < size;) {
        uint64_t kind = between(random, 0, 5), low = between(random, 0, 230);
        uint64_t step = between(random, 1, 200);
        size_t end = min_u64(size, i + between(random, 1, size / 3 + 1));
        for (size_t from = i; i < end; i++) {
            uint64_t value = kind < 3 ? random_next(random) : low;
            value += kind == 3 ? between(random, 0, 25) : kind == 4 ? (i - from) / step : 0;
            bytes[i] = (unsigned char)value;
        }
    }
}

/* Lengths are mostly below 2^log_most bytes, and any but the first may be left out. */
static Setting draw_setting(const Chunker *chunker, unsigned log_most, Random *random) {
    Setting setting;
    do {
        setting = setting_start(chunker, &coder_single);
        for (size_t i = 0; i < chunker->parameters.count; i++) {
            const Parameter *parameter = setting_parameter(&setting, i);
            uint64_t power = UINT64_C(1) << between(random, 0, log_most);
            if (i > 0 && between(random, 0, 2) == 0) {
                continue;
            }
            setting.values[i] =
                parameter->unit == UNIT_NONE
                    ? random_next(random) >> between(random, 0, 63)
                    : 8 * (power + between(random, 0, 1) * between(random, 0, power));
        }
    } while (setting_complete(&setting, &(Error){""}) != STATUS_OK);
    return setting;
}

static void check_literal(const Chunker *chunker, uint64_t (*literal)(Rest), unsigned log_most,
                          int rounds) {
    static unsigned char data[1 << 17];
    Random random;
    seed_random(&random, log_most);
    for (int round = 0; round < rounds; round++) {
        Setting setting = draw_setting(chunker, log_most, &random);
        size_t size = between(&random, 1, min_u64(sizeof data - 1, UINT64_C(16) << log_most));
        require(size < sizeof data);
        uint64_t stray_bits = between(&random, 0, 1) * between(&random, 0, 7);
        draw_bytes(data, size + 1, &random);
        data[size] &= (unsigned char)(0xff00 >> stray_bits);
        Bits bits = bits_of(data, size + 1);
        Numbers expected = {0};
        bits.length = 8 * size + stray_bits;
        for (uint64_t at = 0, length = 0; at < size; at += length) {
            length = literal((Rest){data + at, size - at, &setting});
            assert_ok(ARRAY_PUSH(&expected, 8 * (at + length)));
        }
        require(expected.data != NULL);
        /* The stray bits join the last chunk, unless a cut falls just before them. */
        uint64_t last = expected.count > 1 ? expected.data[expected.count - 2] : 0;
        if (stray_bits > 0) {
            expected.count -= chunker->next_cut(&setting, bits.words, last, 8 * size) == 0;
            assert_ok(ARRAY_PUSH(&expected, bits.length));
        }
        check_every_path(&setting, &bits, &expected, &random);
        free(expected.data);
        bits_free(&bits);
    }
}

static void fastcdc_follows_its_definition(void **state) {
    (void)state;
    cJSON *root = load_json("chunkers.json");
    for (const cJSON *mask = cJSON_GetObjectItem(root, "fastcdc_masks")->child; mask != NULL;
         mask = mask->next) {
        fastcdc_masks[strtoul(mask->string, NULL, 10)] = strtoull(mask->valuestring, NULL, 16);
    }
    cJSON_Delete(root);
    check_literal(&chunker_fastcdc, literal_fastcdc, 7, 400);
    check_literal(&chunker_fastcdc, literal_fastcdc, 14, 150);
}

static void repmax_follows_its_definition(void **state) {
    (void)state;
    check_literal(&chunker_repmax, literal_repmax, 7, 60);
    check_literal(&chunker_repmax, literal_repmax, 10, 15);
}

static void rabin_follows_its_definition(void **state) {
    (void)state;
    check_literal(&chunker_rabin, literal_rabin, 7, 40);
    check_literal(&chunker_rabin, literal_rabin, 11, 10);
}

static void buzhash_follows_its_definition(void **state) {
    (void)state;
    check_literal(&chunker_buzhash, literal_buzhash, 6, 200);
    check_literal(&chunker_buzhash, literal_buzhash, 10, 30);
}

static void ae_and_ram_follow_their_definitions(void **state) {
    (void)state;
    for (unsigned log_most = 6; log_most <= 12; log_most += 3) {
        check_literal(&chunker_ae, literal_ae, log_most, 100);
        check_literal(&chunker_ram, literal_ram, log_most, 100);
    }
}

/* What a setting says of its mean is a rough guide, which tune and `avg` aim by. */
static void the_mean_on_random_bytes_is_near_the_estimate(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    Bits bits = {0};
    Numbers cuts = {0};
    while (bits.length < 1 << 25) {
        assert_ok(bits_append_number(&bits, random_next(&random), 64));
    }
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        for (uint64_t aim = 2048; (*chunker)->cuts_bytes && aim <= 32768; aim *= 4) {
            Setting setting = setting_start(*chunker, &coder_single);
            setting.values[0] = chunker_main_for_length(*chunker, aim);
            assert_ok(setting_complete(&setting, &(Error){""}));
            cuts.count = 0;
            assert_ok(
                setting_find_cuts(&setting, bits.words, 0, 0, bits.length, simd_best(), &cuts));
            double count = (double)cuts.count, mean = (double)bits.length / count;
            assert_near(mean / setting.mean_length, 1, 0.03 + SIGMAS / sqrt(count));
            require(setting.mean_length > 0.99 * (double)aim && mean < 1.6 * (double)aim);
        }
    }
    free(cuts.data);
    bits_free(&bits);
}

static void digests_counts_contents_entries_and_references(void **state) {
    (void)state;
    Setting setting = setting_of("fixed digests D=4 entry=1000 reference=100");
    Bits bits = bits_from("0001 0010 0001 0001 11");
    Encoder encoder;
    Tally tally;
    encoder_init(&encoder, &setting, simd_best(), NULL);
    assert_ok(encoder_feed(&encoder, bits.words, bits.length));
    assert_ok(encoder_finish(&encoder, &tally));
    assert_int_equal(tally.new_chunks, 10);
    assert_int_equal(tally_bits(&tally), 10 + 3 * 1000 + 5 * 100);
    encoder_free(&encoder);
    bits_free(&bits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vectors_are_met),
        cmocka_unit_test(fastcdc_follows_its_definition),
        cmocka_unit_test(repmax_follows_its_definition),
        cmocka_unit_test(rabin_follows_its_definition),
        cmocka_unit_test(buzhash_follows_its_definition),
        cmocka_unit_test(ae_and_ram_follow_their_definitions),
        cmocka_unit_test(the_mean_on_random_bytes_is_near_the_estimate),
        cmocka_unit_test(digests_counts_contents_entries_and_references),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
