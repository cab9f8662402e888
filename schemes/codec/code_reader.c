#include "schemes/codec/code_reader.h"

#include "schemes/tally.h"

#include <inttypes.h>

Status code_refuse(const CodeReader *reader, const char *cause) {
    return FAIL(reader->error, STATUS_BAD_INPUT, "bit %" PRIu64 ": %s", reader->position, cause);
}

Status code_read_number(CodeReader *reader, unsigned width, uint64_t *value) {
    if (reader->code->length - reader->position < width) {
        return code_refuse(reader, "the code is truncated");
    }
    uint64_t number = 0, bits = width > 0 ? bits_peek(reader->code->words, reader->position) : 0;
    for (unsigned i = 0; i < width; i++) {
        number = number << 1 | (bits >> i & 1);
    }
    reader->position += width;
    *value = number;
    return STATUS_OK;
}

Status code_read_flag(CodeReader *reader, bool *flag) {
    uint64_t bit = 0;
    TRY(code_read_number(reader, 1, &bit));
    *flag = bit == 1;
    return STATUS_OK;
}

Status code_read_gamma(CodeReader *reader, uint64_t *value) {
    for (unsigned zeros = 0; zeros < 64; zeros++) {
        bool one = false;
        TRY(code_read_flag(reader, &one));
        if (one) {
            TRY(code_read_number(reader, zeros, value));
            *value |= UINT64_C(1) << zeros;
            return STATUS_OK;
        }
    }
    return code_refuse(reader, "an Elias gamma number has more than 64 bits");
}

static Status check_rank(const CodeReader *reader, uint64_t rank) {
    return rank < reader->entries.count
               ? STATUS_OK
               : code_refuse(reader, "a pointer past the end of the dictionary");
}

Status code_read_pointer(CodeReader *reader, uint64_t *rank) {
    if (reader->entries.count == 0) {
        return code_refuse(reader, "a pointer into an empty dictionary");
    }
    TRY(code_read_number(reader, pointer_width(reader->entries.count), rank));
    return check_rank(reader, *rank);
}

Status code_claim(CodeReader *reader, Bits128 length) {
    if (length > reader->missing) {
        return code_refuse(reader, "the chunks are longer than the header says");
    }
    reader->missing -= (uint64_t)length;
    return STATUS_OK;
}

Status code_output(const CodeReader *reader, uint64_t rank) {
    if (reader->sink == NULL) {
        return STATUS_OK;
    }
    Spelling entry = reader->entries.data[rank];
    return reader->sink(reader->context, reader->code->words, entry.position, entry.length);
}

Status code_repeat_chunk(CodeReader *reader, uint64_t rank) {
    TRY(check_rank(reader, rank));
    TRY(code_claim(reader, reader->entries.data[rank].length));
    return code_output(reader, rank);
}

/* A new chunk ends where the chunker cuts it, or where the sequence ends. */
static Status find_length(CodeReader *reader, uint64_t *length) {
    const Setting *setting = reader->setting;
    if (setting->chunker->looks_ahead) {
        return code_read_gamma(reader, length);
    }
    uint64_t start = reader->position, cut = 0;
    uint64_t end = start + min_u64(reader->code->length - start, reader->missing);
    if (start < end) {
        cut = setting->chunker->next_cut(setting, reader->code->words, start, end);
    }
    *length = cut != 0 ? cut - start : reader->missing;
    return STATUS_OK;
}

Status code_read_chunk(CodeReader *reader) {
    Spellings *entries = &reader->entries;
    Spelling entry = {0};
    if (reader->missing == 0) {
        return code_refuse(reader, "a run has more chunks than the sequence");
    }
    TRY(find_length(reader, &entry.length));
    if (entry.length > reader->code->length - reader->position) {
        return code_refuse(reader, "the code is truncated inside a new chunk");
    }
    if (entries->count > 0) {
        const Spelling *last = &entries->data[entries->count - 1];
        entry.bits_before = last->bits_before + last->length;
    }
    entry.position = reader->position;
    reader->position += entry.length;
    TRY(ARRAY_PUSH(entries, entry));
    return code_repeat_chunk(reader, entries->count - 1);
}
