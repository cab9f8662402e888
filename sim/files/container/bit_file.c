#include "sim/files/container/bit_file.h"

#include "model/packing.h"
#include "sim/base/files.h"
#include "sim/files/inputs.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* What the tail grows to once there is a file: little enough to stay in the cache. */
enum { WRITE_BYTES = 1 << 19, WRITE_BITS = 8 * WRITE_BYTES };

/* Not /tmp, which is often kept in memory. */
static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder != NULL && folder[0] != '\0' ? folder : "/var/tmp";
}

static Status refuse(const BitFile *file, int cause) {
    if (file->path != NULL) {
        return input_refuse(file->path, cause, file->error);
    }
    return FAIL(file->error, STATUS_FAILED,
                "%s: cannot keep a temporary file there: %s; set TMPDIR to another folder, or name "
                "files in place of pipes",
                input_name(temporary_folder()).text, strerror(cause));
}

BitFile bit_file_temporary(Error *error) {
    return (BitFile){.file = -1, .error = error};
}

Status bit_file_open(BitFile *file, int descriptor, const char *path, uint64_t size, Error *error) {
    *file = (BitFile){.file = descriptor, .path = path, .stored = 8 * size, .error = error};
    if (file->file < 0 || (file->origin = lseek(file->file, 0, SEEK_CUR)) < 0) {
        return refuse(file, errno);
    }
    return STATUS_OK;
}

static Status create(BitFile *file) {
    Path path;
    TRY(path_join(&path, temporary_folder(), "dedup-XXXXXX", "", file->error));
    file->file = mkostemp(path.text, O_CLOEXEC);
    return file->file >= 0 && unlink(path.text) == 0 ? STATUS_OK : refuse(file, errno);
}

/* Moves the whole words of the tail to the file. */
static Status store_tail(BitFile *file) {
    Bits *tail = &file->tail;
    size_t word_count = tail->length / 64, size = word_count * sizeof *tail->words;
    if (file->file < 0) {
        TRY(create(file));
    }
    packing_convert(tail->words, word_count, simd_best());
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file->file, (char *)tail->words + done, size - done);
        if (written < 0) {
            return refuse(file, errno);
        }
        done += (size_t)written;
    }
    file->stored += 8 * size;
    tail->length %= 64;
    bits_extract(tail->words, tail->words, 8 * size, tail->length);
    return STATUS_OK;
}

Status bit_file_append(void *context, const uint64_t *words, uint64_t position, uint64_t length) {
    BitFile *file = context;
    for (uint64_t done = 0; done < length; done += WRITE_BITS) {
        TRY(bits_append(&file->tail, words, position + done, min_u64(WRITE_BITS, length - done)));
        if (file->tail.length / 8 >= (file->file < 0 ? BIT_FILE_MEMORY_BYTES : WRITE_BYTES)) {
            TRY(store_tail(file));
        }
    }
    return STATUS_OK;
}

Status bit_file_read(void *context, uint64_t start, uint64_t length, Bits *out) {
    const BitFile *file = context;
    uint64_t in_file = min_u64(length, file->stored - min_u64(start, file->stored));
    size_t size = (in_file + 7) / 8;
    TRY(bits_reserve(out, length));
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(file->file, (char *)out->words + done, size - done,
                            file->origin + (off_t)(start / 8 + done));
        if (got <= 0) {
            return got < 0 ? refuse(file, errno) : bit_file_changed(file);
        }
        done += (size_t)got;
    }
    packing_adopt(out, size);
    out->length = in_file;
    if (in_file % 64 != 0) {
        out->words[in_file / 64] = bits_low(out->words[in_file / 64], in_file % 64);
    }
    return in_file < length ? bits_append(out, file->tail.words, start + in_file - file->stored,
                                          length - in_file)
                            : STATUS_OK;
}

Status bit_file_changed(const BitFile *file) {
    return file->path != NULL
               ? FAIL(file->error, STATUS_FAILED, "%s: changed while it was being read",
                      input_name(file->path).text)
               : refuse(file, EIO);
}

void bit_file_free(BitFile *file) {
    if (file->file >= 0) {
        close(file->file);
    }
    bits_free(&file->tail);
    *file = bit_file_temporary(file->error);
}
