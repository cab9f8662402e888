/* Any bytes are a container or get one message. Each input is tried again with a right checksum,
 * which no mutation would hit upon. Whatever setting its header gives must also cut soundly. */
#include "model/packing.h"
#include "schemes/chunker.h"
#include "sim/files/container/container.h"
#include "tests/fuzz/fuzz.h"

#include <endian.h>

/* A decoder takes the length of a chunk on trust if the chunker looks ahead, so only this tries
 * such a chunker with the header's values. The tuned path must agree with the definition. */
static void try_to_cut(Setting setting, const char *bytes, size_t size) {
    Bits bits = {0};
    Numbers plain = {0}, tuned = {0};
    if (setting.chunker == NULL || setting_complete(&setting, &(Error){""}) != STATUS_OK) {
        return;
    }
    EXPECT(bits_reserve(&bits, 8 * size) == STATUS_OK);
    memcpy(bits.words, bytes, size);
    packing_adopt(&bits, size);
    EXPECT(setting_chunk(&setting, &bits, &plain) == STATUS_OK && plain.data != NULL);
    EXPECT(setting_chunk_fast(&setting, &bits, simd_best(), &tuned) == STATUS_OK);
    EXPECT(tuned.count == plain.count && tuned.data != NULL &&
           memcmp(tuned.data, plain.data, plain.count * sizeof *plain.data) == 0);
    free(plain.data);
    free(tuned.data);
    bits_free(&bits);
}

static void try_to_open(char *bytes, size_t size) {
    ContainerOptions options = {.quiet = true};
    Container container;
    Error error = {""};
    FILE *stream = fmemopen(bytes, size, "rb");
    EXPECT(stream != NULL);
    if (fuzz_accepted(container_read(&container, stream, "fuzz", options, &error), &error,
                      "fuzz: ") &&
        container.bytes <= FUZZ_MOST_BITS / 8) {
        Status status = container_extract(&container, (ByteSink){0}, UINT64_MAX, &error);
        (void)fuzz_accepted(status, &error, "fuzz: ");
    }
    try_to_cut(container.setting, bytes, size);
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
