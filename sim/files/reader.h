/* Reads a list of inputs as one sequence of bits, a block at a time. */
#ifndef SIM_FILES_READER_H
#define SIM_FILES_READER_H

#include "model/base/hash.h"
#include "model/bits.h"
#include "sim/files/inputs.h"

typedef struct {
    const Inputs *inputs;    /* borrowed */
    const atomic_bool *stop; /* borrowed; heeded even while a pipe is silent */
    size_t block_bytes, next;
    int file;           /* -1 between files */
    Bits block;         /* may be exchanged for another string between reads */
    uint64_t bytes;     /* so far */
    XXH3_state_t *hash; /* of those */
} Reader;

/* Call reader_free whatever the status. */
Status reader_init(Reader *reader, const Inputs *inputs, size_t block_bytes,
                   const atomic_bool *stop);

/* Replaces `block`. It is full unless the sequence ends in it, and empty after that. */
Status reader_next(Reader *reader, Error *error);

void reader_free(Reader *reader);

#endif
