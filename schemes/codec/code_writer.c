#include "schemes/codec/code_writer.h"

Status gamma_write(Bits *code, uint64_t value) {
    TRY(bits_append_number(code, 0, bits_needed(value) - 1));
    return bits_append_number(code, value, bits_needed(value));
}

Status code_release_chunks(CodeWriter *writer) {
    uint64_t length = writer->held.length;
    writer->held.length = 0;
    return length > 0 ? bits_append(writer->code, writer->held.words, 0, length) : STATUS_OK;
}
