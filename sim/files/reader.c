#include "sim/files/reader.h"

#include "model/packing.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 200, STAT_BLOCK_BYTES = 512 };

Status reader_init(Reader *reader, const Inputs *inputs, size_t block_bytes,
                   const atomic_bool *stop) {
    *reader = (Reader){.inputs = inputs,
                       .stop = stop,
                       .block_bytes = block_bytes,
                       .file = -1,
                       .hash = XXH3_createState(),
                       .file_hash = XXH3_createState()};
    if (reader->hash == NULL || reader->file_hash == NULL) {
        return STATUS_NO_MEMORY;
    }
    XXH3_64bits_reset(reader->hash);
    return STATUS_OK;
}

static const Input *current(const Reader *reader) {
    return &reader->inputs->files.data[reader->next];
}

/* Leaves the file, at its end or for that errno, when the block has `size` bytes. */
static Status leave_file(Reader *reader, size_t size, int cause, Error *error) {
    const Input *input = current(reader);
    Reading *reading = reader->readings != NULL ? &reader->readings[reader->next] : NULL;
    if (cause != 0 &&
        (reading == NULL || !(input_has_vanished(cause) || reader->skips_unreadable))) {
        return input_refuse(input->path, cause, error);
    }
    if (reading == NULL) {
        TRY(input_check_unchanged(input, reader->file, error));
    } else {
        reading->checksum = XXH3_64bits_digest(reader->file_hash);
        reading->cause = cause;
        reading->changed = cause == 0 && !input_is_unchanged(input, reader->file);
    }
    if (reader->file >= 0) {
        close(reader->file);
    }
    reader->file = -1;
    reader->next++;
    return ARRAY_PUSH(&reader->file_ends, 8 * size);
}

static Status enter_file(Reader *reader, size_t size, Error *error) {
    const Input *input = current(reader);
    struct stat found;
    if (reader->readings != NULL) {
        reader->readings[reader->next] = (Reading){0};
        XXH3_64bits_reset(reader->file_hash);
    }
    reader->file = input_open(input->path);
    if (reader->file < 0 || fstat(reader->file, &found) != 0) {
        return leave_file(reader, size, errno, error);
    }
    if (!input->is_stream && !S_ISREG(found.st_mode) && !S_ISBLK(found.st_mode)) {
        return leave_file(reader, size, ENOENT, error); /* a folder or a pipe has taken its name */
    }
    reader->size = file_version(reader->file, &found).size;
    reader->offset =
        input->is_stream && reader->size > 0 ? (uint64_t)lseek(reader->file, 0, SEEK_CUR) : 0;
    bool is_sparse =
        S_ISREG(found.st_mode) && (uint64_t)found.st_blocks * STAT_BLOCK_BYTES < reader->size;
    reader->hole_end = 0;
    reader->data_end = is_sparse ? 0 : reader->size;
    return STATUS_OK;
}

/* Finds the next hole, which may be empty, and the data after it, and moves the descriptor there.
 * Where the file system cannot tell, all the rest is data. */
static bool find_data(Reader *reader) {
    off_t data = lseek(reader->file, (off_t)reader->offset, SEEK_DATA);
    bool ends_in_hole = data < 0 && errno == ENXIO;
    off_t hole = data >= 0 ? lseek(reader->file, data, SEEK_HOLE) : -1;
    reader->hole_end = ends_in_hole ? reader->size
                       : data >= 0  ? min_u64((uint64_t)data, reader->size)
                                    : reader->offset;
    reader->data_end = hole > data ? min_u64((uint64_t)hole, reader->size) : reader->size;
    return lseek(reader->file, (off_t)reader->hole_end, SEEK_SET) >= 0;
}

/* Like read(), and so fails with EAGAIN if a stream has nothing yet. */
static ssize_t read_file(Reader *reader, char *out, size_t room) {
    const Input *input = current(reader);
    if (reader->offset < reader->size) {
        if (reader->offset >= reader->data_end && !find_data(reader)) {
            return -1;
        }
        if (reader->offset >= reader->hole_end) {
            return read(reader->file, out, min_u64(room, reader->data_end - reader->offset));
        }
        size_t zeros = min_u64(room, reader->hole_end - reader->offset);
        memset(out, 0, zeros);
        return (ssize_t)zeros;
    }
    /* Pipes and the files of /proc go on past their size. One that grows might never end. */
    if (!input_is_unchanged(input, reader->file)) {
        return 0;
    }
    errno = EAGAIN;
    int ready = poll(&(struct pollfd){.fd = reader->file, .events = POLLIN}, 1, POLL_MILLISECONDS);
    return ready > 0 ? read(reader->file, out, room) : -1;
}

/* Adds what the file has ready to the `*size` bytes of the block, or moves to the next file. */
static Status read_some(Reader *reader, size_t *size, Error *error) {
    if (reader->file < 0) {
        return enter_file(reader, *size, error);
    }
    char *out = (char *)reader->block.words + *size;
    ssize_t got = read_file(reader, out, reader->block_bytes - *size);
    if (got < 0 && (errno == EINTR || errno == EAGAIN)) {
        return STATUS_OK;
    }
    if (got <= 0) {
        return leave_file(reader, *size, got < 0 ? errno : 0, error);
    }
    if (reader->readings != NULL) {
        reader->readings[reader->next].bytes += (uint64_t)got;
        XXH3_64bits_update(reader->file_hash, out, (size_t)got);
    }
    reader->offset += (uint64_t)got;
    *size += (size_t)got;
    return STATUS_OK;
}

Status reader_next(Reader *reader, Error *error) {
    size_t size = 0;
    reader->file_ends.count = 0;
    TRY(bits_reserve(&reader->block, 8 * reader->block_bytes));
    while (size < reader->block_bytes && reader->next < reader->inputs->files.count &&
           !stop_requested(reader->stop)) {
        TRY(read_some(reader, &size, error));
    }
    /* Ctrl-C also ends the writer of a pipe, which must not pass for the end of the input. */
    if (stop_requested(reader->stop)) {
        return STATUS_INTERRUPTED;
    }
    if (reader->file >= 0 && reader->readings == NULL) {
        TRY(input_check_unchanged(current(reader), reader->file, error));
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
    free(reader->file_ends.data);
    XXH3_freeState(reader->hash);
    XXH3_freeState(reader->file_hash);
    *reader = (Reader){.file = -1};
}
