/* The file that encode writes (docs/container.md): a header, the code and a trailer. */
#ifndef SIM_FILES_CONTAINER_CONTAINER_H
#define SIM_FILES_CONTAINER_CONTAINER_H

#include "schemes/codec/code_reader.h"
#include "sim/base/process/machine.h"
#include "sim/base/process/progress.h"
#include "sim/files/container/bit_file.h"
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
    ContainerOptions options;
    Memory memory;     /* available; INFINITY for a small container */
    Progress progress; /* of container_read */
    BitFile file;
    uint64_t size; /* of the file */
    size_t header; /* its bytes before the payload */
    Setting setting;
    uint64_t code_bits;
    uint64_t bytes, checksum; /* of what was encoded */
} Container;

/* Reads a container to its end, and checks all that lies around the code. Anything but a large file
 * is copied to a temporary string, and `stream` may be closed afterwards. Call container_free
 * whatever the status. */
Status container_read(Container *container, FILE *stream, const char *name,
                      ContainerOptions options, Error *error);

/* Decodes it, with the same `error`. Unless `is_final`, a wrong code or `checksum` is refused only
 * after some or all has been written. A sink that is a file gets holes for its zeros. `room` is the
 * most that it may take apart from those. */
Status container_extract(Container *container, ByteSink sink, uint64_t room, Error *error);

void container_free(Container *container);

/* What those share: */

/* What is available, less the stack of the one further thread that they count on. */
static inline Memory container_memory(ContainerOptions options) {
    machine_expect_threads(options.threads > 1 ? 2 : 1);
    return machine_available();
}

/* The rest of the memory is for what is not counted. */
#define CONTAINER_MEMORY_SHARE 0.9

/* A few bytes can validly stand for any number. Up to this many times its own size, what a
 * container states is believed far enough to reserve memory for it. */
enum { CONTAINER_BELIEVED_RATIO = 32 };

static inline bool container_claims_much(const Container *container) {
    return container->bytes / CONTAINER_BELIEVED_RATIO > container->size;
}

Code container_code(Container *container);

Status container_refuse(const Container *container, uint64_t byte, const char *cause, Error *error);

/* Returns `status`, with a message if it is a lack of memory or the decoder has left a `cause`. */
Status container_explain(const Container *container, Status status, const Error *cause,
                         Error *error);

#endif
