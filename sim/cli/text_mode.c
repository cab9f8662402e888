#include "sim/cli/text_mode.h"

#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "sim/cli/options.h"

#include <ctype.h>
#include <string.h>

#define INPUT_NAME "standard input"
#define MAX_TEXT_BITS (UINT64_C(1) << 31)

const Option option_text = {"--text", NULL, "Read 0/1 text from standard input and write 0/1 text.",
                            false};

typedef Status SettingReader(const Arguments *arguments, Anchor anchor, Setting *setting,
                             Error *error);
typedef Status Conversion(const Setting *setting, const Bits *input, Error *error);

static Status parse_bits(const Bytes *text, Bits *bits, Error *error) {
    size_t mark = strncmp(text->data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0, bad = 0;
    Status status = bits_append_text(bits, text->data + mark, text->count - mark, &bad);
    if (status == STATUS_BAD_INPUT) {
        unsigned char byte = (unsigned char)text->data[bad += mark];
        const char *newline = memrchr(text->data, '\n', bad);
        return FAIL(error, status, INPUT_NAME ": line %zu, column %zu: %s is not 0 or 1",
                    text_line(text->data, bad),
                    newline != NULL ? (size_t)(text->data + bad - newline) : bad + 1 - mark,
                    text_format(isprint(byte) ? "'%c'" : "byte 0x%02x", byte).text);
    }
    return status != STATUS_OK || bits->length > 0
               ? status
               : FAIL(error, STATUS_BAD_INPUT, INPUT_NAME ": empty; at least one bit is needed");
}

static Status convert(const Arguments *arguments, SettingReader *read_setting,
                      Conversion *conversion, Error *error) {
    Status status = STATUS_OK;
    Setting setting;
    Bytes text = {0};
    Bits input = {0};
    if (arguments->operands.count > 0 || arguments_has(arguments, &option_output)) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "--text: takes no file; it reads standard input and writes standard output");
    }
    TRY(read_setting(arguments, ANCHOR_ZEROS, &setting, error));
    TRY_OUT(stream_read(stdin, INPUT_NAME, MAX_TEXT_BITS, &text, error));
    TRY_OUT(parse_bits(&text, &input, error));
    status = conversion(&setting, &input, error);
out:
    free(text.data);
    bits_free(&input);
    return status;
}

static Status print_chunks(const Setting *setting, const Bits *input, Error *error) {
    (void)error;
    Numbers cuts = {0};
    Status status = setting_chunk(setting, input, &cuts);
    uint64_t start = 0;
    for (size_t i = 0; status == STATUS_OK && i < cuts.count; start = cuts.data[i++]) {
        bits_print(input->words, start, cuts.data[i] - start, stdout);
        putchar('\n');
    }
    free(cuts.data);
    return status;
}

/* Frees `bits`. Nothing is printed after a failure. */
static Status print_line(Status status, Bits *bits) {
    if (status == STATUS_OK) {
        bits_print(bits->words, 0, bits->length, stdout);
        putchar('\n');
    }
    bits_free(bits);
    return status;
}

static Status print_code(const Setting *setting, const Bits *input, Error *error) {
    (void)error;
    Bits code = {0};
    return print_line(encode(setting, input, simd_best(), &code), &code);
}

static Status print_decoded(const Setting *setting, const Bits *input, Error *error) {
    Bits sequence = {0};
    Error cause;
    Status status = decode(setting, input, MAX_TEXT_BITS, &sequence, &cause);
    if (status == STATUS_BAD_INPUT) {
        status = FAIL(error, status, INPUT_NAME ": %.500s", cause.message);
    }
    return print_line(status, &sequence);
}

Status text_mode_chunk(const Arguments *arguments, Error *error) {
    return convert(arguments, options_setting, print_chunks, error);
}

Status text_mode_encode(const Arguments *arguments, Error *error) {
    return convert(arguments, options_coded_setting, print_code, error);
}

Status text_mode_decode(const Arguments *arguments, Error *error) {
    return convert(arguments, options_coded_setting, print_decoded, error);
}
