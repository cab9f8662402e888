#include "model/packing.h"
#include "schemes/codec/decoder.h"
#include "sim/files/container/container.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <unistd.h>

/* More than the longest header, and little enough to stay in the cache. */
enum { STEP_BYTES = 1 << 18, STEP_BITS = 8 * STEP_BYTES };

/* A container this small takes less time to decode than the memory takes to look up. */
enum { SMALL_BYTES = 1 << 12 };

Status container_refuse(const Container *container, uint64_t byte, const char *cause,
                        Error *error) {
    return FAIL(error, STATUS_BAD_INPUT, "%s: byte %" PRIu64 ": %s", container->name, byte, cause);
}

static Status refuse_header(const Container *container, const Error *cause, Error *error) {
    return FAIL(error, STATUS_BAD_INPUT, "%s: %.400s", container->name, cause->message);
}

Status container_explain(const Container *container, Status status, const Error *cause,
                         Error *error) {
    if (status == STATUS_NO_MEMORY) {
        Memory memory = isfinite(container->memory.bytes) ? container->memory
                                                          : container_memory(container->options);
        return FAIL(error, status, "%s: its chunks do not fit in the memory available, %s",
                    container->name, memory_describe(memory).text);
    }
    return status == STATUS_BAD_INPUT && cause->message[0] != '\0'
               ? FAIL(error, status, "%s: payload %.400s", container->name, cause->message)
               : status;
}

/* Anything that is not a container is refused at its first bytes. */
static Status copy_stream(Container *container, FILE *stream, Bits *piece, Error *error) {
    Error cause;
    TRY(bits_reserve(piece, STEP_BITS));
    do {
        size_t size = fread(piece->words, 1, STEP_BYTES, stream);
        if (ferror(stream)) {
            return input_refuse(container->name, errno, error);
        }
        if (container->size == 0 && header_measure((const unsigned char *)piece->words, size,
                                                   &container->header, &cause) != STATUS_OK) {
            return refuse_header(container, &cause, error);
        }
        packing_adopt(piece, size);
        TRY(bit_file_append(&container->file, piece->words, 0, piece->length));
        container->size += size;
        progress_count(&container->progress, container->size, true);
    } while (!feof(stream));
    return STATUS_OK;
}

/* A small file is copied too, since those of /proc and /sys misstate their size. */
static Status open_file(Container *container, FILE *stream, Bits *piece, Error *error) {
    struct stat found;
    int file = fileno(stream);
    uint64_t size = file >= 0 && fstat(file, &found) == 0 ? file_version(file, &found).size : 0;
    off_t origin = size > 0 ? lseek(file, 0, SEEK_CUR) : -1;
    if (origin < 0 || size <= (uint64_t)origin + STEP_BYTES) {
        return copy_stream(container, stream, piece, error);
    }
    container->size = size - (uint64_t)origin;
    return bit_file_open(&container->file, fcntl(file, F_DUPFD_CLOEXEC, 0), container->name,
                         container->size, error);
}

/* Leaves bytes, not bits, in the words of `piece`. */
static Status read_bytes(Container *container, uint64_t start, size_t size, Bits *piece) {
    TRY(bit_file_read(&container->file, 8 * start, 8 * size, piece));
    packing_convert(piece->words, bits_word_count(8 * size), simd_best());
    return STATUS_OK;
}

static Status check_checksum(Container *container, uint64_t expected, Bits *piece, Error *error) {
    Status status = STATUS_OK;
    uint64_t end = container->size - 8;
    XXH3_state_t *hash = XXH3_createState();
    if (hash == NULL) {
        return STATUS_NO_MEMORY;
    }
    XXH3_64bits_reset(hash);
    for (uint64_t done = 0; done < end; done += STEP_BYTES) {
        size_t size = min_u64(STEP_BYTES, end - done);
        TRY_OUT(read_bytes(container, done, size, piece));
        XXH3_64bits_update(hash, piece->words, size);
        progress_update(&container->progress, (double)done / (double)end);
    }
    if (XXH3_64bits_digest(hash) != expected) {
        status = container_refuse(container, end, "wrong checksum; the file is altered", error);
    }
out:
    XXH3_freeState(hash);
    return status;
}

/* Gives the byte before the trailer too. */
static Status read_trailer(Container *container, unsigned *last, Bits *piece, Error *error) {
    if (container->size < container->header + CONTAINER_TRAILER_BYTES) {
        return container_refuse(container, container->size, "the file is truncated", error);
    }
    uint64_t end = container->size - CONTAINER_TRAILER_BYTES, payload = end - container->header;
    TRY(read_bytes(container, end - 1, 1 + CONTAINER_TRAILER_BYTES, piece));
    const unsigned char *bytes = (const unsigned char *)piece->words;
    *last = bytes[0];
    container->code_bits = big_endian_at(bytes + 1, 8);
    container->checksum = big_endian_at(bytes + 9, 8);
    if (container->code_bits > 8 * payload || (container->code_bits + 7) / 8 != payload) {
        return container_refuse(
            container, end,
            "the trailer does not fit the size of the file, which is truncated or altered", error);
    }
    return check_checksum(container, big_endian_at(bytes + 17, 8), piece, error);
}

static Status unwrap(Container *container, Bits *piece, Error *error) {
    size_t size = min_u64(STEP_BYTES, container->size);
    unsigned last = 0;
    Error cause;
    TRY(read_bytes(container, 0, size, piece));
    if (header_measure((const unsigned char *)piece->words, size, &container->header, &cause) !=
        STATUS_OK) {
        return refuse_header(container, &cause, error);
    }
    TRY(read_trailer(container, &last, piece, error));
    TRY(read_bytes(container, 0, size, piece));
    if (header_read((const unsigned char *)piece->words, container->header, &container->setting,
                    &cause) != STATUS_OK) {
        return refuse_header(container, &cause, error);
    }
    if (container->code_bits % 8 != 0 && (last & 0xffU >> container->code_bits % 8) != 0) {
        return container_refuse(container, container->size - CONTAINER_TRAILER_BYTES - 1,
                                "the padding is not zero", error);
    }
    return STATUS_OK;
}

static Status read_payload(void *context, uint64_t start, uint64_t length, Bits *out) {
    Container *container = context;
    if (!container->progress.quiet) {
        progress_update(&container->progress, (double)start / (double)container->code_bits);
    }
    return bit_file_read(&container->file, 8 * container->header + start, length, out);
}

Code container_code(Container *container) {
    return (Code){.window = {.source = read_payload, .context = container},
                  .length = container->code_bits,
                  .read_ahead = STEP_BITS,
                  .most_bytes = CONTAINER_MEMORY_SHARE * container->memory.bytes};
}

/* A code that claims much is checked before any time is spent on producing that. */
static Status read_length(Container *container, Error *error) {
    Error cause = {""};
    uint64_t length = 0;
    Status status = decode_length(container_code(container), &length, &cause);
    container->bytes = length / 8;
    if (status == STATUS_OK && (length % 8 != 0 || container_claims_much(container))) {
        progress_finish(&container->progress);
        container->progress = progress_start("decode, checking", container->options.quiet);
        status = decode_to(&container->setting, container_code(container), NULL, NULL, &cause);
    }
    if (status == STATUS_OK && length % 8 != 0) {
        status =
            FAIL(&cause, STATUS_BAD_INPUT, "bit 0: %" PRIu64 " bits are not whole bytes", length);
    }
    return container_explain(container, status, &cause, error);
}

Status container_read(Container *container, FILE *stream, const char *name,
                      ContainerOptions options, Error *error) {
    Status status = STATUS_OK;
    Bits piece = {0};
    *container = (Container){.name = name,
                             .options = options,
                             .memory.bytes = INFINITY,
                             .progress = progress_start("decode, reading", options.quiet),
                             .file = bit_file_temporary(error)};
    TRY_OUT(open_file(container, stream, &piece, error));
    if (container->size > SMALL_BYTES) {
        container->memory = container_memory(options);
    }
    TRY_OUT(unwrap(container, &piece, error));
    if (container->code_bits > 0) {
        status = read_length(container, error);
    }
out:
    progress_finish(&container->progress);
    container->progress.quiet = true;
    bits_free(&piece);
    return status == STATUS_NO_MEMORY ? container_explain(container, status, NULL, error) : status;
}

void container_free(Container *container) {
    bit_file_free(&container->file);
}
