/* The file that encode writes (docs/container.md): a header, the paper's code and a trailer. */
#ifndef SIM_FILES_CONTAINER_CONTAINER_H
#define SIM_FILES_CONTAINER_CONTAINER_H

#include "schemes/scheme.h"
#include "sim/files/inputs.h"
#include "sim/files/packer.h"

#define CONTAINER_MAGIC UINT32_C(0x89445550) /* "\x89DUP" */

enum { CONTAINER_VERSION = 1, CONTAINER_HEADER_BYTES = 24, CONTAINER_TRAILER_BYTES = 24 };

/* The numbers are stored in files. */
enum { CONTAINER_NO_ANCHOR = 0, CONTAINER_ZEROS = 1, CONTAINER_GEAR = 2 };

/* The size of the container around a code of that many bits. */
static inline uint64_t container_bytes(uint64_t code_bits) {
    return CONTAINER_HEADER_BYTES + (code_bits + 7) / 8 + CONTAINER_TRAILER_BYTES;
}

/* Encodes the one file of `inputs`, comparing chunks bit for bit. A second thread, if
 * allowed, codes while the first reads and writes. */
Status container_write(const Setting *setting, const Inputs *inputs, unsigned threads,
                       Outlet outlet, Error *error);

typedef struct {
    const char *name; /* borrowed */
    Setting setting;
    Bits code;
    uint64_t bytes, checksum; /* of what was encoded */
} Container;

/* Reads a container to its end and checks everything but `checksum`, in memory that follows its
 * true size. Call container_free whatever the status. */
Status container_read(Container *container, FILE *stream, const char *name, Error *error);

/* Decodes it. A wrong `checksum` is STATUS_BAD_INPUT, after all has been written. */
Status container_extract(const Container *container, Outlet outlet, Error *error);

void container_free(Container *container);

#endif
