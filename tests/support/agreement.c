#include "tests/support/agreement.h"

#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"

static bool round_trips(const Setting *setting, const Bits *sequence, uint64_t expected_bits) {
    Bits code = {0}, decoded = {0};
    Error error;
    bool good = encode(setting, sequence, simd_best(), &code) == STATUS_OK &&
                code.length == expected_bits &&
                decode(setting, &code, UINT64_MAX, &decoded, &error) == STATUS_OK &&
                bits_equal(&decoded, sequence);
    bits_free(&code);
    bits_free(&decoded);
    return good;
}

void check_agreement(const Source *source, uint64_t seed, const Setting *settings, size_t count,
                     unsigned threads) {
    Trial trial;
    Bits sequence = {0};
    Tally blocks[16], stream[16];
    require(count <= COUNT_OF(blocks));
    assert_ok(trial_init(&trial, source, seed, 0, seed % 4 ? simd_best() : SIMD_PORTABLE, NULL));
    assert_ok(trial_sequence(&trial, &sequence));
    assert_true(measure(&engine_blocks, &trial, settings, count, threads, blocks) < 0x1p-30);
    measure(&engine_stream, &trial, settings, count, threads, stream);
    for (size_t i = 0; i < count; i++) {
        if (memcmp(&blocks[i], &stream[i], sizeof(Tally)) != 0 ||
            !round_trips(&settings[i], &sequence, tally_bits(&blocks[i]))) {
            fail_msg("seed %lu, A %lu, B %lu, L %u..%u, %s %lu: blocks %lu bits, stream %lu", seed,
                     source->A, source->B, source->law.shortest, source->law.longest,
                     settings[i].scheme->name, setting_main(&settings[i]), tally_bits(&blocks[i]),
                     tally_bits(&stream[i]));
        }
    }
    bits_free(&sequence);
    trial_free(&trial);
}
