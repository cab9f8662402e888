#include "model/packing.h"
#include "schemes/codec/decoder.h"
#include "sim/base/process/machine.h"
#include "sim/files/container/container.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum { STEP_BYTES = 1 << 16, MEMORY_CHECK_BYTES = 1 << 27 };

#define REFUSE(container, error, ...)                                                              \
    FAIL(error, STATUS_BAD_INPUT, "%s: %s", (container)->name, text_format(__VA_ARGS__).text)

/* Reads up to `limit` more bytes to the `*size` in the words of the code. */
static Status read_more(Container *container, FILE *stream, size_t limit, size_t *size,
                        Error *error) {
    TRY(bits_reserve(&container->code, 8 * (*size + limit)));
    *size += fread((char *)container->code.words + *size, 1, limit, stream);
    return ferror(stream) ? REFUSE(container, error, "cannot read: %s", strerror(errno))
                          : STATUS_OK;
}

/* Anything that is not a container is refused at its first bytes. */
static Status read_file(Container *container, FILE *stream, size_t *header, Error *error) {
    size_t *size = &container->size;
    Error cause;
    TRY(read_more(container, stream, STEP_BYTES, size, error));
    if (header_measure((const unsigned char *)container->code.words, *size, header, &cause) !=
        STATUS_OK) {
        return REFUSE(container, error, "%.400s", cause.message);
    }
    while (!feof(stream)) {
        if (*size % MEMORY_CHECK_BYTES == 0 && machine_memory() < 2.0 * MEMORY_CHECK_BYTES) {
            return FAIL(error, STATUS_NO_MEMORY,
                        "%s: too large to be decoded in the memory there is", container->name);
        }
        TRY(read_more(container, stream, STEP_BYTES, size, error));
    }
    return *size >= *header + CONTAINER_TRAILER_BYTES
               ? STATUS_OK
               : REFUSE(container, error, "byte %zu: the file is truncated", *size);
}

/* Leaves only the payload in `code`. */
static Status unwrap(Container *container, size_t header, Error *error) {
    Error cause;
    Bits *code = &container->code;
    const unsigned char *bytes = (const unsigned char *)code->words;
    size_t size = container->size, end = size - CONTAINER_TRAILER_BYTES, payload = end - header;
    uint64_t code_bits = big_endian_at(bytes + end, 8);
    if (code_bits > 8 * payload || (code_bits + 7) / 8 != payload) {
        return REFUSE(container, error,
                      "byte %zu: the trailer does not fit the size of the file, which is truncated "
                      "or altered",
                      end);
    }
    if (XXH3_64bits(bytes, size - 8) != big_endian_at(bytes + size - 8, 8)) {
        return REFUSE(container, error, "byte %zu: wrong checksum; the file is altered", size - 8);
    }
    if (header_read(bytes, header, &container->setting, &cause) != STATUS_OK) {
        return REFUSE(container, error, "%.400s", cause.message);
    }
    if (code_bits % 8 != 0 && (bytes[end - 1] & 0xff >> code_bits % 8) != 0) {
        return REFUSE(container, error, "byte %zu: the padding is not zero", end - 1);
    }
    container->checksum = big_endian_at(bytes + end + 8, 8);
    memmove(code->words, bytes + header, payload);
    packing_adopt(code, payload);
    code->length = code_bits;
    return STATUS_OK;
}

Status container_read(Container *container, FILE *stream, const char *name, Error *error) {
    size_t header = 0;
    uint64_t length = 0;
    Error cause;
    *container = (Container){.name = name};
    TRY(read_file(container, stream, &header, error));
    TRY(unwrap(container, header, error));
    Status status = container->code.length > 0
                        ? decode_check(&container->setting, &container->code, &length, &cause)
                        : STATUS_OK;
    if (status == STATUS_BAD_INPUT) {
        return REFUSE(container, error, "payload %.400s", cause.message);
    }
    container->bytes = length / 8;
    return length % 8 == 0 ? status
                           : REFUSE(container, error,
                                    "payload bit 0: %" PRIu64 " bits are not whole bytes", length);
}

Status container_extract(const Container *container, ByteSink sink, Error *error) {
    Status status = STATUS_OK;
    Packer packer;
    TRY_OUT(packer_init(&packer, sink, error));
    if (container->bytes > 0) {
        TRY_OUT(decode_to(&container->setting, &container->code, 8 * container->bytes, packer_add,
                          &packer, error));
    }
    TRY_OUT(packer_flush(&packer));
    if (XXH3_64bits_digest(packer.hash) != container->checksum) {
        status = REFUSE(container, error, "byte %zu: the decoded data fail this checksum",
                        container->size - 16);
    }
out:
    packer_free(&packer);
    return status;
}

void container_free(Container *container) {
    bits_free(&container->code);
}
