/* Reading files, and writing them so that a failure loses nothing. */
#ifndef SIM_BASE_FILES_H
#define SIM_BASE_FILES_H

#include "model/base/array.h"

#include <limits.h>

typedef ARRAY(char) Bytes;

typedef struct {
    char text[PATH_MAX];
} Path;

/* A file being written under a temporary name. */
typedef struct {
    FILE *stream;
    Path path, temporary;
} Output;

Status bytes_append(Bytes *bytes, const void *data, size_t size);

/* "folder/name" with `suffix` added. */
Status path_join(Path *path, const char *folder, const char *name, const char *suffix,
                 Error *error);

/* Reads to the end, and puts a NUL after the `count` bytes. More than `limit` bytes, or a file that
 * cannot be read, is STATUS_BAD_INPUT. The caller frees `bytes->data` whatever the status. */
Status stream_read(FILE *stream, const char *name, size_t limit, Bytes *bytes, Error *error);
Status file_read(const char *path, size_t limit, Bytes *bytes, Error *error);

/* Writes the bytes of FOLDER/NAME to `stream`, whose errors are for the caller to check. */
Status file_print(const char *folder, const char *name, FILE *stream, Error *error);

/* Creates the folder and takes its lock, which lasts until `*lock` is closed or the process ends.
 * Fails at once if another process has it. */
Status folder_lock(const char *folder, int *lock, Error *error);

/* Every successful open is followed by exactly one commit or discard. */
Status output_open(Output *output, const char *path, Error *error);
Status output_open_in(Output *output, const char *folder, const char *name, Error *error);

/* Checks every write, and renames the file into place. On failure the old file stays. */
Status output_commit(Output *output, Error *error);

void output_discard(Output *output);

#endif
