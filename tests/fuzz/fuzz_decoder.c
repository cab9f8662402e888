/* The input is a chunker and a coder (the low and the high half of a byte), the main value less its
 * least, a byte for the other values (0 for their defaults) and how many bits to drop from the end,
 * a byte each, and then bits. They are tried both as a code and as a sequence. */
#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "tests/fuzz/fuzz.h"

enum { PREFIX_BYTES = 4 };

static void try_as_code(const Setting *setting, const Bits *code) {
    Bits sequence = {0};
    Error error = {""};
    uint64_t length = 0;
    bool valid = fuzz_accepted(decode_check(setting, code, &length, &error), &error, "bit ");
    bool decoded =
        fuzz_accepted(decode(setting, code, FUZZ_MOST_BITS, &sequence, &error), &error, "bit ");
    EXPECT(decoded == (valid && length <= FUZZ_MOST_BITS));
    EXPECT(!decoded || sequence.length == length);
    bits_free(&sequence);
}

static void try_as_sequence(const Setting *setting, const Bits *sequence) {
    Bits code = {0}, decoded = {0};
    Error error;
    EXPECT(encode(setting, sequence, simd_best(), &code) == STATUS_OK);
    EXPECT(decode(setting, &code, sequence->length, &decoded, &error) == STATUS_OK);
    EXPECT(decoded.length == sequence->length);
    EXPECT(bits_match(decoded.words, 0, sequence->words, 0, sequence->length));
    bits_free(&code);
    bits_free(&decoded);
}

/* False if the bytes make no setting that has a code. */
static bool choose_setting(const uint8_t *data, Setting *setting) {
    size_t chunker_count = 1, coder_count = 1;
    while (chunkers[chunker_count] != NULL) {
        chunker_count++;
    }
    while (coders[coder_count] != NULL) {
        coder_count++;
    }
    *setting =
        setting_start(chunkers[data[0] % 16 % chunker_count], coders[data[0] / 16 % coder_count]);
    for (size_t i = 0; i < setting_count(setting); i++) {
        const Parameter *parameter = setting_parameter(setting, i);
        uint64_t steps =
            (uint64_t)data[i == 0 ? 1 : 2] * (parameter->unit == UNIT_WHOLE_BYTES ? 8 : 1);
        if (i == 0 || steps > 0 || parameter_is_required(parameter)) {
            setting->values[i] =
                parameter->least + min_u64(steps, parameter->most - parameter->least);
        }
    }
    return setting->coder->read != NULL && setting_complete(setting, &(Error){""}) == STATUS_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Setting setting;
    if (size <= PREFIX_BYTES || size > 256 || !choose_setting(data, &setting)) {
        return 0;
    }
    Bits bits = {0};
    for (size_t i = PREFIX_BYTES; i < size; i++) {
        unsigned dropped = i + 1 < size ? 0 : data[3] % 8;
        EXPECT(bits_append_number(&bits, data[i] >> dropped, 8 - dropped) == STATUS_OK);
    }
    try_as_code(&setting, &bits);
    try_as_sequence(&setting, &bits);
    bits_free(&bits);
    return 0;
}
