#include "schemes/codec/decoder.h"

#include <inttypes.h>

static Status read_code(CodeReader *reader, uint64_t max_length, uint64_t *length) {
    TRY(code_read_gamma(reader, &reader->missing));
    *length = reader->missing;
    if (reader->missing > max_length) {
        return FAIL(reader->error, STATUS_BAD_INPUT,
                    "bit 0: the header claims %" PRIu64 " bits, more than the limit of %" PRIu64,
                    reader->missing, max_length);
    }
    while (reader->missing > 0) {
        TRY(reader->setting->coder->read(reader));
    }
    if (reader->position < reader->code->length) {
        return code_refuse(reader, "the sequence is complete but the code goes on");
    }
    return STATUS_OK;
}

static Status run(CodeReader reader, uint64_t max_length, uint64_t *length) {
    const Coder *coder = reader.setting->coder;
    TRY(coder_make_state(coder, &reader.state));
    Status status = read_code(&reader, max_length, length);
    free(reader.entries.data);
    coder_free_state(coder, reader.state);
    return status;
}

Status decode_to(const Setting *setting, const Bits *code, uint64_t max_length, DecodedSink *sink,
                 void *context, Error *error) {
    CodeReader reader = {
        .setting = setting, .code = code, .sink = sink, .context = context, .error = error};
    return run(reader, max_length, &(uint64_t){0});
}

Status decode_check(const Setting *setting, const Bits *code, uint64_t *length, Error *error) {
    return run((CodeReader){.setting = setting, .code = code, .error = error}, UINT64_MAX, length);
}

static Status append(void *sequence, const uint64_t *words, uint64_t position, uint64_t length) {
    return bits_append(sequence, words, position, length);
}

Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error) {
    return decode_to(setting, code, max_length, append, sequence, error);
}
