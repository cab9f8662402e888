#include "schemes/codec/code_writer.h"

Status gamma_write(Bits *code, uint64_t value) {
    if (value >> 32 == 0) {
        return bits_append_number(code, value, gamma_length(value));
    }
    TRY(bits_append_number(code, 0, bits_needed(value) - 1));
    return bits_append_number(code, value, bits_needed(value));
}

static Status release_deferred(CodeWriter *writer, uint32_t rank) {
    uint64_t length = writer->dictionary->entries.data[rank].length;
    if (writer->code->length >= writer->overflow.bits) {
        TRY(writer->overflow.take_code(writer->overflow.context));
    }
    if (writer->setting->chunker->looks_ahead) {
        TRY(gamma_write(writer->code, length));
    }
    writer->deferred_bits -= length;
    return dictionary_read(writer->dictionary, rank, writer->code);
}

Status code_release_chunks(CodeWriter *writer) {
    if (writer->held.length > 0) {
        TRY(bits_append(writer->code, writer->held.words, 0, writer->held.length));
    }
    for (size_t i = 0; i < writer->deferred.count; i++) {
        TRY(release_deferred(writer, writer->deferred.data[i]));
    }
    writer->held.length = writer->deferred.count = 0;
    return STATUS_OK;
}
