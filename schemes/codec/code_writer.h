/* What a coder writes with. Each function counts its bits and, if there is a code, appends them, so
 * the count cannot differ from the code. */
#ifndef SCHEMES_CODEC_CODE_WRITER_H
#define SCHEMES_CODEC_CODE_WRITER_H

#include "schemes/chunker.h"
#include "schemes/codec/dictionary.h"
#include "schemes/coder.h"
#include "schemes/tally.h"

/* Keeps a long run of new chunks out of memory. All zero is none. Beyond its first `bits`, the run
 * is held by rank, read from the dictionary when it ends, and passed on as it is read. */
typedef struct {
    uint64_t bits;
    Status (*take_code)(void *context); /* and leave it empty */
    void *context;
} Overflow;

struct CodeWriter {
    const Setting *setting;
    Bits *code; /* borrowed; NULL to count only */
    Tally tally;
    Dictionary *dictionary;
    Overflow overflow;
    Bits held;                /* see code_hold_chunk */
    ARRAY(uint32_t) deferred; /* the ranks of the chunks held after those */
    uint64_t deferred_bits;
    void *state; /* the coder's own */
};

/* Appends the Elias gamma code of value >= 1. */
Status gamma_write(Bits *code, uint64_t value);

/* `value` in `width` <= 64 bits, counted in `part`: the tally's flags, pointers or run_lengths. */
static inline Status code_write_number(CodeWriter *writer, uint64_t *part, uint64_t value,
                                       unsigned width) {
    *part += width;
    return writer->code != NULL ? bits_append_number(writer->code, value, width) : STATUS_OK;
}

/* `value` >= 1 in Elias gamma. */
static inline Status code_write_gamma(CodeWriter *writer, uint64_t *part, uint64_t value) {
    *part += gamma_length(value);
    return writer->code != NULL ? gamma_write(writer->code, value) : STATUS_OK;
}

static inline Status code_write_flag(CodeWriter *writer, bool flag) {
    return code_write_number(writer, &writer->tally.flags, flag, 1);
}

/* A rank, in as many bits as the dictionary now needs. */
static inline Status code_write_pointer(CodeWriter *writer, uint32_t rank) {
    Tally *tally = &writer->tally;
    return code_write_number(writer, &tally->pointers, rank, pointer_width(tally->dictionary));
}

/* Counts a new chunk, and appends it to `out` unless that is NULL. */
static inline Status code_spell_chunk(CodeWriter *writer, const Chunk *chunk, Bits *out) {
    bool states_length = writer->setting->chunker->looks_ahead;
    writer->tally.run_lengths += states_length ? gamma_length(chunk->length) : 0;
    writer->tally.new_chunks += chunk->length;
    if (out == NULL) {
        return STATUS_OK;
    }
    if (states_length) {
        TRY(gamma_write(out, chunk->length));
    }
    return bits_append(out, chunk->words, chunk->position, chunk->length);
}

/* The bits of a new chunk, after its length if the chunker looks ahead. */
static inline Status code_write_chunk(CodeWriter *writer, const Chunk *chunk) {
    return code_spell_chunk(writer, chunk, writer->code);
}

/* The same, but held back until code_release_chunks, for a code word whose start is not yet known.
 */
static inline Status code_hold_chunk(CodeWriter *writer, const Chunk *chunk) {
    if (writer->overflow.bits != 0 && writer->held.length >= writer->overflow.bits) {
        TRY(ARRAY_PUSH(&writer->deferred, chunk->rank));
        writer->deferred_bits += chunk->length;
        return code_spell_chunk(writer, chunk, NULL);
    }
    return code_spell_chunk(writer, chunk, writer->code != NULL ? &writer->held : NULL);
}

Status code_release_chunks(CodeWriter *writer);

#endif
