/* Codes a sequence of chunks (docs/codes.md): counts the bits, and writes them if asked to. The
 * length header is the encoder's business. */
#ifndef SCHEMES_STREAM_CODER_H
#define SCHEMES_STREAM_CODER_H

#include "schemes/stream/dictionary.h"
#include "schemes/tally.h"

/* Set `joins` and `code` in a zeroed Coder to start. */
typedef struct {
    bool joins;
    Bits *code; /* borrowed; NULL to count only */
    Dictionary dictionary;
    Tally tally;
    /* Only if it joins: */
    ARRAY(uint32_t) sequence; /* the rank of every chunk so far */
    Numbers first;            /* by rank, where in `sequence` the chunk first occurs */
    uint64_t run;             /* chunks that wait to be coded together */
    bool run_is_new;
    uint32_t run_rank; /* of the first of them */
    Bits spelled;      /* their bits, if they are new and there is a `code` */
} Coder;

/* Takes the next chunk, of `length` >= 1 bits, under the name of `name_length` bits at `position`.
 * Chunks with equal names count as equal. Only a chunk that is its own name can be written. */
Status coder_add_named(Coder *coder, const uint64_t *words, uint64_t position, uint64_t name_length,
                       uint64_t length, bool *is_new);

/* Takes the next chunk: `length` >= 1 bits at `position`. */
static inline Status coder_add(Coder *coder, const uint64_t *words, uint64_t position,
                               uint64_t length, bool *is_new) {
    return coder_add_named(coder, words, position, length, length, is_new);
}

/* Codes the chunks that still wait. Call it after the last one. */
Status coder_flush(Coder *coder);

void coder_free(Coder *coder);

/* Appends the Elias gamma code of value >= 1. */
Status gamma_write(Bits *code, uint64_t value);

#endif
