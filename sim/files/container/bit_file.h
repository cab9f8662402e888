/* A string of bits that is kept in a file, and can be read at any place: either an input, or a
 * temporary string that grows. */
#ifndef SIM_FILES_CONTAINER_BIT_FILE_H
#define SIM_FILES_CONTAINER_BIT_FILE_H

#include "model/bits.h"

#include <sys/types.h>

/* A temporary string needs no file until it is this long. */
enum { BIT_FILE_MEMORY_BYTES = 1 << 24 };

typedef struct {
    int file;         /* -1 if there is none */
    const char *path; /* of an input, borrowed; NULL for a temporary string */
    off_t origin;     /* where in the file the string starts */
    uint64_t stored;  /* bits in the file */
    Bits tail;        /* those after them */
    Error *error;
} BitFile;

/* An empty string. Its file has no name, and lies in $TMPDIR or else /var/tmp. */
BitFile bit_file_temporary(Error *error);

/* The next `size` bytes of a regular file or block device. It takes over the `descriptor`, or
 * refuses with errno if that is -1. Call bit_file_free whatever the status. */
Status bit_file_open(BitFile *file, int descriptor, const char *path, uint64_t size, Error *error);

static inline uint64_t bit_file_length(const BitFile *file) {
    return file->stored + file->tail.length;
}

/* For a temporary BitFile. */
Status bit_file_append(void *file, const uint64_t *words, uint64_t position, uint64_t length);

/* A BitSource for a BitFile; `start` may be any multiple of 8. */
Status bit_file_read(void *file, uint64_t start, uint64_t length, Bits *out);

/* Says that the file no longer holds what it did. */
Status bit_file_changed(const BitFile *file);

void bit_file_free(BitFile *file);

#endif
