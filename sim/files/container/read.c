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

static uint64_t number_at(const unsigned char *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/* Reads up to `limit` more bytes to the `*size` in the words of the code. */
static Status read_more(Container *container, FILE *stream, size_t limit, size_t *size,
                        Error *error) {
    TRY(bits_reserve(&container->code, 8 * (*size + limit)));
    *size += fread((char *)container->code.words + *size, 1, limit, stream);
    return ferror(stream) ? REFUSE(container, error, "cannot read: %s", strerror(errno))
                          : STATUS_OK;
}

/* Anything that is not a container is refused at its first bytes. */
static Status read_file(Container *container, FILE *stream, size_t *size, Error *error) {
    TRY(read_more(container, stream, STEP_BYTES, size, error));
    const unsigned char *bytes = (const unsigned char *)container->code.words;
    if (*size < 4 || number_at(bytes, 4) != CONTAINER_MAGIC) {
        return REFUSE(container, error, "byte 0: %s, not a file that encode wrote",
                      *size == 0 ? "empty" : "no signature");
    }
    if (*size >= 6 && number_at(bytes + 4, 2) != CONTAINER_VERSION) {
        return REFUSE(container, error, "byte 4: format version %" PRIu64 "; this program reads %d",
                      number_at(bytes + 4, 2), CONTAINER_VERSION);
    }
    while (!feof(stream)) {
        if (*size % MEMORY_CHECK_BYTES == 0 && machine_memory() < 2.0 * MEMORY_CHECK_BYTES) {
            return FAIL(error, STATUS_NO_MEMORY,
                        "%s: too large to be decoded in the memory there is", container->name);
        }
        TRY(read_more(container, stream, STEP_BYTES, size, error));
    }
    return *size >= container_bytes(0)
               ? STATUS_OK
               : REFUSE(container, error, "byte %zu: the file is truncated", *size);
}

static Status read_setting(Container *container, const unsigned char *header, Error *error) {
    unsigned id = header[6], anchor = header[7];
    uint64_t parameter = number_at(header + 8, 8), longest = number_at(header + 16, 8);
    if (id >= SCHEME_COUNT) {
        return REFUSE(container, error, "byte 6: unknown scheme %u", id);
    }
    const Scheme *scheme = &schemes[id];
    if (anchor > CONTAINER_GEAR || (id != SCHEME_FIXED) != (anchor != CONTAINER_NO_ANCHOR)) {
        return REFUSE(container, error, "byte 7: the scheme %s has no anchor %u", scheme->name,
                      anchor);
    }
    if (parameter == 0 || parameter > scheme_main(scheme)->most) {
        return REFUSE(container, error, "byte 8: %s = %" PRIu64 " is out of range",
                      scheme_main(scheme)->name, parameter);
    }
    if ((longest != 0) != (anchor == CONTAINER_GEAR) || longest % 8 != 0 ||
        longest > SETTING_MAX_LENGTH) {
        return REFUSE(container, error, "byte 16: a longest chunk of %" PRIu64 " bits is invalid",
                      longest);
    }
    container->setting = anchor == CONTAINER_GEAR ? gear_setting(scheme->id, parameter, longest)
                                                  : setting_make(scheme->id, parameter);
    return STATUS_OK;
}

/* Leaves only the payload in `code`. */
static Status unwrap(Container *container, size_t size, Error *error) {
    Bits *code = &container->code;
    const unsigned char *bytes = (const unsigned char *)code->words;
    size_t end = size - CONTAINER_TRAILER_BYTES, payload = end - CONTAINER_HEADER_BYTES;
    uint64_t code_bits = number_at(bytes + end, 8);
    if (code_bits > 8 * payload || container_bytes(code_bits) != size) {
        return REFUSE(container, error,
                      "byte %zu: the trailer does not fit the size of the file, which is truncated "
                      "or altered",
                      end);
    }
    if (XXH3_64bits(bytes, size - 8) != number_at(bytes + size - 8, 8)) {
        return REFUSE(container, error, "byte %zu: wrong checksum; the file is altered", size - 8);
    }
    TRY(read_setting(container, bytes, error));
    if (code_bits % 8 != 0 && (bytes[end - 1] & 0xff >> code_bits % 8) != 0) {
        return REFUSE(container, error, "byte %zu: the padding is not zero", end - 1);
    }
    container->checksum = number_at(bytes + end + 8, 8);
    memmove(code->words, bytes + CONTAINER_HEADER_BYTES, payload);
    packing_adopt(code, payload);
    code->length = code_bits;
    return STATUS_OK;
}

Status container_read(Container *container, FILE *stream, const char *name, Error *error) {
    size_t size = 0;
    uint64_t length = 0;
    Error cause;
    *container = (Container){.name = name};
    TRY(read_file(container, stream, &size, error));
    TRY(unwrap(container, size, error));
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

Status container_extract(const Container *container, Outlet outlet, Error *error) {
    Status status = STATUS_OK;
    Packer packer;
    TRY_OUT(packer_init(&packer, outlet, error));
    if (container->bytes > 0) {
        TRY_OUT(decode_to(&container->setting, &container->code, 8 * container->bytes, packer_add,
                          &packer, error));
    }
    TRY_OUT(packer_flush(&packer));
    if (XXH3_64bits_digest(packer.hash) != container->checksum) {
        status = REFUSE(container, error, "byte %" PRIu64 ": the decoded data fail this checksum",
                        container_bytes(container->code.length) - 16);
    }
out:
    packer_free(&packer);
    return status;
}

void container_free(Container *container) {
    bits_free(&container->code);
}
