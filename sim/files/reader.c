#include "sim/files/reader.h"

#include "model/packing.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 200 };

Status reader_init(Reader *reader, const Inputs *inputs, size_t block_bytes,
                   const atomic_bool *stop) {
    *reader = (Reader){.inputs = inputs,
                       .stop = stop,
                       .block_bytes = block_bytes,
                       .file = -1,
                       .hash = XXH3_createState()};
    if (reader->hash == NULL) {
        return STATUS_NO_MEMORY;
    }
    XXH3_64bits_reset(reader->hash);
    return STATUS_OK;
}

/* Adds what the current file has ready to the `*size` bytes of the block, or moves to the next. */
static Status read_some(Reader *reader, size_t *size, Error *error) {
    const char *path = reader->inputs->paths.data[reader->next];
    if (reader->file < 0) {
        reader->file = input_open(path);
        return reader->file >= 0 ? STATUS_OK : input_refuse(path, errno, error);
    }
    int ready = poll(&(struct pollfd){.fd = reader->file, .events = POLLIN}, 1, POLL_MILLISECONDS);
    if (ready <= 0) {
        return ready == 0 || errno == EINTR ? STATUS_OK : input_refuse(path, errno, error);
    }
    ssize_t got =
        read(reader->file, (char *)reader->block.words + *size, reader->block_bytes - *size);
    if (got < 0) {
        return errno == EINTR || errno == EAGAIN ? STATUS_OK : input_refuse(path, errno, error);
    }
    if (got == 0) {
        close(reader->file);
        reader->file = -1;
        reader->next++;
    }
    *size += (size_t)got;
    return STATUS_OK;
}

Status reader_next(Reader *reader, Error *error) {
    size_t size = 0;
    TRY(bits_reserve(&reader->block, 8 * reader->block_bytes));
    while (size < reader->block_bytes && reader->next < reader->inputs->paths.count &&
           !stop_requested(reader->stop)) {
        TRY(read_some(reader, &size, error));
    }
    /* Ctrl-C also ends the writer of a pipe, which must not pass for the end of the input. */
    if (stop_requested(reader->stop)) {
        return STATUS_INTERRUPTED;
    }
    XXH3_64bits_update(reader->hash, reader->block.words, size);
    reader->bytes += size;
    packing_adopt(&reader->block, size);
    return STATUS_OK;
}

void reader_free(Reader *reader) {
    if (reader->file >= 0) {
        close(reader->file);
    }
    bits_free(&reader->block);
    XXH3_freeState(reader->hash);
    *reader = (Reader){.file = -1};
}
