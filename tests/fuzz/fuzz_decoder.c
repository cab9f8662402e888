/* The input is a scheme, its D or M less 1, an anchor (0 for the paper's, else Gear with a longest
 * chunk of one byte less than this) and how many bits to drop from the end, a byte each, and then
 * bits. They are tried both as a code and as a sequence. */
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= PREFIX_BYTES || size > 256) {
        return 0;
    }
    const Scheme *scheme = &schemes[data[0] % SCHEME_COUNT];
    uint64_t parameter = 1 + data[1] % scheme_main(scheme)->most;
    Setting setting = scheme->id != SCHEME_FIXED && data[2] != 0
                          ? gear_setting(scheme->id, parameter, UINT64_C(8) * (data[2] - 1U))
                          : setting_make(scheme->id, parameter);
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
