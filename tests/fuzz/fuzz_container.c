/* Any bytes are a container or get one message. Each input is tried again with a right checksum,
 * which no mutation would hit upon. */
#include "sim/files/container/container.h"
#include "tests/fuzz/fuzz.h"

#include <endian.h>

static void try_to_open(char *bytes, size_t size) {
    Container container;
    Error error = {""};
    FILE *stream = fmemopen(bytes, size, "rb");
    EXPECT(stream != NULL);
    if (fuzz_accepted(container_read(&container, stream, "fuzz", &error), &error, "fuzz: ") &&
        container.bytes <= FUZZ_MOST_BITS / 8) {
        /* Only the checksum of the contents is left to be wrong. */
        Status status = container_extract(&container, (ByteSink){0}, &error);
        EXPECT(fuzz_accepted(status, &error, "fuzz: byte ") || strstr(error.message, "checksum"));
    }
    container_free(&container);
    fclose(stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *bytes = malloc(size + 1);
    EXPECT(bytes != NULL);
    memcpy(bytes, data, size);
    try_to_open(bytes, size);
    if (size >= 8) {
        uint64_t checksum = htobe64(XXH3_64bits(bytes, size - 8));
        memcpy(bytes + size - 8, &checksum, 8);
        try_to_open(bytes, size);
    }
    free(bytes);
    return 0;
}
