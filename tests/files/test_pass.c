/* A pass, which shares all it can between settings, against each setting by its definition. */
#include "model/packing.h"
#include "schemes/codec/code_writer.h"
#include "schemes/codec/dictionary.h"
#include "schemes/setting_text.h"
#include "sim/files/tune/chunking.h"
#include "sim/files/tune/pass.h"
#include "tests/support/support.h"
#include "tests/support/unregistered.h"

#include <sys/mman.h>
#include <unistd.h>

enum { MOST_FILES = 6 };

typedef struct {
    Inputs inputs;
    Bits contents[MOST_FILES], joined;
    int descriptors[MOST_FILES];
} Files;

static void add_file(Files *files, Bits bits) {
    size_t index = files->inputs.files.count, size = bits.length / 8;
    Bits bytes = {0};
    int file = files->descriptors[index] = memfd_create("test", 0);
    files->contents[index] = bits;
    assert_ok(bits_append(&files->joined, bits.words, 0, bits.length));
    assert_ok(bits_append(&bytes, bits.words, 0, bits.length));
    packing_convert(bytes.words, bits_word_count(bytes.length), SIMD_PORTABLE);
    require(write(file, bytes.words, size) == (ssize_t)size);
    assert_ok(
        inputs_add_file(&files->inputs, text_format("/proc/self/fd/%d", file).text, &(Error){""}));
    bits_free(&bytes);
}

/* Stretches of `pool` that begin at whole bytes, so that chunks repeat. */
static Bits draw_file(Random *random, const Bits *pool, uint64_t bytes) {
    Bits bits = {0};
    assert_ok(bits_reserve(&bits, 0));
    while (bits.length < 8 * bytes) {
        uint64_t start = between(random, 0, 1) * between(random, 0, pool->length / 16) * 8;
        assert_ok(bits_append(&bits, pool->words, start,
                              min_u64(pool->length - start, 8 * bytes - bits.length)));
    }
    return bits;
}

static void free_files(Files *files) {
    for (size_t i = 0; i < files->inputs.files.count; i++) {
        close(files->descriptors[i]);
        bits_free(&files->contents[i]);
    }
    bits_free(&files->joined);
    inputs_free(&files->inputs);
}

static Candidate by_definition(const Setting *setting, const Bits *parts, size_t count) {
    Candidate expected = {0};
    Dictionary dictionary = {0};
    CodeWriter writer = {.setting = setting};
    Numbers cuts = {0};
    uint64_t length = 0;
    assert_ok(coder_make_state(setting->coder, &writer.state));
    for (const Bits *part = parts; part < parts + count; length += part++->length) {
        assert_ok(setting_chunk(setting, part, &cuts));
        for (uint64_t i = 0, start = 0; i < cuts.count; start = cuts.data[i++]) {
            Chunk chunk = {part->words, start, cuts.data[i] - start, 0, false};
            assert_ok(dictionary_intern(&dictionary, part->words, start, chunk.length, &chunk.rank,
                                        &chunk.is_new));
            assert_ok(setting->coder->write(&writer, &chunk));
            writer.tally.chunks++;
            writer.tally.dictionary += chunk.is_new;
            expected.histogram[bits_needed(chunk.length) - 1]++;
            expected.longest = max_u64(expected.longest, chunk.length);
        }
    }
    writer.tally.header = gamma_length(length);
    assert_ok(setting->coder->finish != NULL ? setting->coder->finish(&writer) : STATUS_OK);
    expected.tally = writer.tally;
    coder_free_state(setting->coder, writer.state);
    dictionary_free(&dictionary);
    free(cuts.data);
    return expected;
}

static void add_setting(Candidates *candidates, const Chunker *chunker, const Coder *coder,
                        uint64_t main, uint64_t max_chunk) {
    Candidate candidate = {.setting = setting_start(chunker, coder)};
    candidate.setting.values[0] = main;
    if (max_chunk != 0) {
        candidate.setting.values[setting_index(&candidate.setting, "max_chunk")] = max_chunk;
    }
    if (setting_complete(&candidate.setting, &(Error){""}) == STATUS_OK) {
        assert_ok(ARRAY_PUSH(candidates, candidate));
    }
}

static void check_pass(const Files *files, Candidates *candidates, PassSetup setup) {
    Progress progress = progress_start("", true);
    Sequence sequence;
    setup.inputs = &files->inputs;
    setup.memory.bytes = INFINITY;
    assert_ok(
        pass_run(&setup, candidates, (PassProgress){&progress, 0, 1}, &sequence, &(Error){""}));
    assert_int_equal(8 * sequence.bytes, files->joined.length);
    ARRAY_FOR_EACH(found, candidates) {
        Candidate expected = setup.per_file ? by_definition(&found->setting, files->contents,
                                                            files->inputs.files.count)
                                            : by_definition(&found->setting, &files->joined, 1);
        if (memcmp(&found->tally, &expected.tally, sizeof expected.tally) != 0 ||
            memcmp(found->histogram, expected.histogram, sizeof expected.histogram) != 0 ||
            found->longest != expected.longest) {
            fail_msg("%s differs, in blocks of %zu bytes", setting_to_text(&found->setting).text,
                     setup.block_bytes);
        }
    }
    free(sequence.readings);
}

static void add_chunker(Candidates *candidates, const Chunker *chunker, Random *random) {
    for (unsigned log_bits = 4; log_bits < 14; log_bits += 3) {
        uint64_t bits = UINT64_C(1) << between(random, log_bits, log_bits + 2);
        uint64_t main = chunker_main_for_length(chunker, bits);
        for (const Coder *const *coder = coders; *coder != NULL; coder++) {
            add_setting(candidates, chunker, *coder, main, 0);
        }
    }
}

static void every_pair_agrees_with_its_definition(void **state) {
    (void)state;
    for (unsigned seed = 0; seed < 12; seed++) {
        Random random;
        seed_random(&random, seed);
        Files files = {0};
        Candidates candidates = {0};
        size_t block_bytes = seed % 3 == 0 ? 1 << 17 : between(&random, 100, 3000);
        Bits pool = random_bits(&random, 8 * between(&random, 500, 3000), seed % 5 ? 0.5 : 0.03);
        const uint64_t sizes[] = {0, 1, block_bytes % 4096, between(&random, 2000, 9000)};
        add_file(&files, draw_file(&random, &pool, sizes[2 + seed % 2]));
        for (size_t i = 1; i < MOST_FILES; i++) {
            add_file(&files, draw_file(&random, &pool, sizes[between(&random, 0, 3)]));
        }
        for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
            add_chunker(&candidates, *chunker, &random);
        }
        add_chunker(&candidates, &unregistered_chunker, &random);
        add_setting(&candidates, &chunker_fixed, &unregistered_coder, between(&random, 1, 300), 0);
        add_setting(&candidates, &chunker_gear, &coder_multi, between(&random, 1, 9),
                    8 * between(&random, 1, 99));
        check_pass(&files, &candidates,
                   (PassSetup){.per_file = seed % 4 < 2,
                               .block_bytes = block_bytes,
                               .threads = 1 + (seed == 6),
                               .simd = (Simd)min_u64(seed / 4, simd_best())});
        bits_free(&pool);
        free(candidates.data);
        free_files(&files);
    }
}

/* Equal chunks are found equal whether they came whole or were absorbed in pieces. */
static void long_chunks_agree_wherever_the_blocks_end(void **state) {
    (void)state;
    enum { LENGTH = 2500008 };
    Random random;
    seed_random(&random, 1);
    Files files = {0};
    Candidates candidates = {0};
    Bits pool = random_bits(&random, LENGTH - 64, 0.5);
    assert_ok(bits_append_number(&pool, UINT64_C(1) << 41, 64));
    for (int i = 0; i < 3; i++) {
        Bits copy = {0};
        assert_ok(bits_append(&copy, pool.words, 0, pool.length));
        add_file(&files, copy);
    }
    add_setting(&candidates, &chunker_fixed, &coder_single, LENGTH, 0);
    add_setting(&candidates, &chunker_fixed, &coder_single, LENGTH - 5, 0);
    add_setting(&candidates, &chunker_zeros, &coder_single, 40, 0);
    add_setting(&candidates, &chunker_gear, &coder_single, 30, LENGTH);
    add_setting(&candidates, &chunker_gear, &coder_multi, 20, 0);
    add_setting(&candidates, &chunker_gear, &coder_single, 5, 0);
    for (size_t block_bytes = 30000; block_bytes < 400000; block_bytes *= 10) {
        check_pass(&files, &candidates,
                   (PassSetup){.per_file = block_bytes == 30000,
                               .block_bytes = block_bytes,
                               .threads = 1,
                               .simd = simd_best()});
        require(candidates.count == 6 && candidates.data[0].tally.dictionary == 1);
    }
    bits_free(&pool);
    free(candidates.data);
    free_files(&files);
}

static void variable_and_multi_share_their_cuts_up_to_M_7(void **state) {
    (void)state;
    for (uint64_t M = 1; M < 12; M++) {
        Setting variable = gear_setting(SCHEME_VARIABLE, M, 0);
        Setting multi = gear_setting(SCHEME_MULTI, M, 0);
        assert_int_equal(settings_cut_alike(&variable, &multi), M <= 7);
    }
}

/* Fingerprints that share one half, and that all start at the last bucket. */
static void the_table_tells_fingerprints_apart_by_both_halves(void **state) {
    (void)state;
    FingerprintTable table = {0};
    for (uint32_t i = 0; i < 200; i++) {
        uint32_t number = i % 100, rank = 0;
        Fingerprint fingerprint = {number % 10, UINT64_MAX - number / 10};
        assert_ok(fingerprint_table_reserve(&table, 1));
        FingerprintBucket *home = fingerprint_table_home(&table, fingerprint);
        fingerprint_table_rank(&table, &fingerprint, &home, 1, &rank);
        assert_int_equal(rank, number);
    }
    fingerprint_table_free(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_agrees_with_its_definition),
        cmocka_unit_test(long_chunks_agree_wherever_the_blocks_end),
        cmocka_unit_test(variable_and_multi_share_their_cuts_up_to_M_7),
        cmocka_unit_test(the_table_tells_fingerprints_apart_by_both_halves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
