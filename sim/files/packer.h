/* Writes bits to a stream as bytes, and keeps the checksum of those. */
#ifndef SIM_FILES_PACKER_H
#define SIM_FILES_PACKER_H

#include "model/base/hash.h"
#include "model/bits.h"
#include "sim/files/write_back.h"

/* All borrowed. */
typedef struct {
    FILE *stream;            /* NULL to take the checksum only */
    const char *name;        /* for messages */
    const atomic_bool *stop; /* may be NULL */
    bool is_synced;          /* its owner waits for the disk in the end */
} ByteSink;

typedef struct {
    ByteSink sink;
    Bits pending;   /* a few bits may be appended to it directly */
    uint64_t bytes; /* written so far */
    XXH3_state_t *hash;
    bool leaves_holes;
    uint64_t skipped;      /* bytes of the hole under way */
    uint64_t stored, room; /* bytes outside holes, so far and at most */
    WriteBack write_back;
    Error *error;
} Packer;

/* Call packer_free whatever the status, before the stream is closed. */
Status packer_init(Packer *packer, ByteSink sink, Error *error);

/* From now on, blocks of zeros become holes if the stream is a file that ends at its
 * position. Without a stream, it is a failure that the other blocks come to more than `room`. */
void packer_leave_holes(Packer *packer, uint64_t room);

/* A DecodedSink for a Packer. */
Status packer_add(void *packer, const uint64_t *words, uint64_t position, uint64_t length);

/* Writes all that is pending, and fills the last byte with zeros. */
Status packer_flush(Packer *packer);

/* Bits taken so far. */
static inline uint64_t packer_position(const Packer *packer) {
    return 8 * packer->bytes + packer->pending.length;
}

void packer_free(Packer *packer);

#endif
