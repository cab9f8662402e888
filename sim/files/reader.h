/* Reads a list of inputs as one sequence of bits, a block at a time. Holes are not read. */
#ifndef SIM_FILES_READER_H
#define SIM_FILES_READER_H

#include "model/base/hash.h"
#include "model/bits.h"
#include "sim/files/inputs.h"

/* How the reading of one file went. */
typedef struct {
    uint64_t bytes, checksum; /* of what it gave to the sequence */
    int cause;                /* the errno with which it was given up, or 0 */
    bool changed;             /* between the listing and the end of the reading */
} Reading;

typedef struct {
    const Inputs *inputs;    /* borrowed */
    const atomic_bool *stop; /* borrowed; heeded even while a pipe is silent */
    /* May be set after reader_init, with a place for each file. A file that changes or vanishes is
     * then noted there. Otherwise that is a failure, before any of the changed bytes are given. */
    Reading *readings;
    bool skips_unreadable; /* with `readings`: so is one that cannot be read */
    size_t block_bytes;

    Bits block;         /* may be exchanged for another string between reads */
    Numbers file_ends;  /* where files have ended since the block before, in bits into this one */
    uint64_t bytes;     /* so far */
    XXH3_state_t *hash; /* of those */

    /* The file under way: */
    size_t next;
    int file;                    /* -1 between files */
    uint64_t offset, size;       /* `size` is that at its opening, and 0 if it has none */
    uint64_t hole_end, data_end; /* from `offset` on come zeros up to the one, then data */
    XXH3_state_t *file_hash;
} Reader;

/* Call reader_free whatever the status. */
Status reader_init(Reader *reader, const Inputs *inputs, size_t block_bytes,
                   const atomic_bool *stop);

/* Replaces `block`. It is full unless the sequence ends in it, and empty after that. */
Status reader_next(Reader *reader, Error *error);

void reader_free(Reader *reader);

#endif
