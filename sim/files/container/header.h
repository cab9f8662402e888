/* The start of a container, which names its setting (docs/container.md). A refusal is
 * STATUS_BAD_INPUT, with a cause that starts with the place ("byte 4: "). */
#ifndef SIM_FILES_CONTAINER_HEADER_H
#define SIM_FILES_CONTAINER_HEADER_H

#include "schemes/scheme.h"

#define HEADER_MAGIC UINT32_C(0x89445550) /* "\x89DUP" */

static inline uint64_t big_endian_at(const unsigned char *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/* The size of what header_write appends. */
size_t header_bytes(const Setting *setting);

Status header_write(const Setting *setting, Bits *out);

/* Checks the signature and the version in the first `size` bytes of a file, and gives the size
 * that the header claims, which may be more. */
Status header_measure(const unsigned char *file, size_t size, size_t *bytes, Error *cause);

/* From a whole header of that size. */
Status header_read(const unsigned char *header, size_t bytes, Setting *setting, Error *cause);

#endif
