/* The file that encode writes (docs/container.md): a header, the code and a trailer. */
#ifndef SIM_FILES_CONTAINER_CONTAINER_H
#define SIM_FILES_CONTAINER_CONTAINER_H

#include "sim/files/container/header.h"
#include "sim/files/inputs.h"
#include "sim/files/packer.h"

enum { CONTAINER_TRAILER_BYTES = 24 };

/* The size of the container around a code of that many bits. */
static inline uint64_t container_bytes(const Setting *setting, uint64_t code_bits) {
    return header_bytes(setting) + (code_bits + 7) / 8 + CONTAINER_TRAILER_BYTES;
}

typedef struct {
    unsigned threads; /* a second one reads and writes while the first codes */
    bool quiet;
    bool
        is_final; /* what the sink is given cannot be taken back, so it must be known to be right */
} ContainerOptions;

/* Encodes the one file of `inputs`, comparing chunks bit for bit, with a coder that has a `read`.
 * A file that changes meanwhile is STATUS_FAILED. */
Status container_write(const Setting *setting, const Inputs *inputs, ByteSink sink,
                       ContainerOptions options, Error *error);

typedef struct {
    const char *name; /* borrowed */
    Setting setting;
    Bits code;
    size_t size;              /* of the file */
    uint64_t bytes, checksum; /* of what was encoded */
} Container;

/* Reads a container to its end and checks everything but `checksum`, in memory that follows its
 * true size. Call container_free whatever the status. */
Status container_read(Container *container, FILE *stream, const char *name, Error *error);

/* Decodes it. A wrong `checksum` is STATUS_BAD_INPUT, after all has been written. */
Status container_extract(const Container *container, ByteSink sink, Error *error);

void container_free(Container *container);

#endif
