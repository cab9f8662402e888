/* The files that make up one sequence, in order. A path may be of any length. */
#ifndef SIM_FILES_INPUTS_H
#define SIM_FILES_INPUTS_H

#include "model/base/array.h"
#include "sim/base/text.h"

#include <sys/stat.h>

/* What tells one state of a regular file from another without reading it. Of a block device only
 * the size is known, and of anything else nothing. */
typedef struct {
    uint64_t inode, size;
    uint64_t modified, changed; /* its mtime and ctime, in nanoseconds */
} FileVersion;

typedef struct {
    char *path;          /* "-" is standard input */
    FileVersion version; /* when it was listed */
    bool is_stream;      /* it can be read only once */
} Input;

/* All zero is an empty list. */
typedef struct {
    ARRAY(Input) files;
    uint64_t bytes; /* in the regular files and block devices */
    bool has_stream;
} Inputs;

/* Adds a file, a device, a pipe or "-". Anything that cannot be read is STATUS_BAD_INPUT, and
 * leaves its cause in errno. */
Status inputs_add_file(Inputs *inputs, const char *path, Error *error);

void inputs_free(Inputs *inputs);

/* stat() that knows "-". */
bool input_stat(const char *path, struct stat *found);

/* lstat() */
bool input_stat_link(const char *path, struct stat *found);

/* A descriptor of its own for reading `path` or "-", or -1. Reads may fail with EAGAIN. */
int input_open(const char *path);

/* Of the open `file`, whose fstat() is `found`. */
FileVersion file_version(int file, const struct stat *found);

/* Whether `file`, opened from the input's path, is still as it was listed. */
bool input_is_unchanged(const Input *input, int file);

/* The same, as a failure that names it. */
Status input_check_unchanged(const Input *input, int file, Error *error);

/* For messages: "standard input" for "-", the end of a long path, and \xNN for a control character
 * or a byte that is not UTF-8. */
Text input_name(const char *path);

/* Says that `path` cannot be read, with that errno. */
Status input_refuse(const char *path, int cause, Error *error);

/* Warns that `path` is left out, with that errno. */
void input_warn_skipped(const char *path, int cause);

/* Whether that errno means that nothing is at the path any more. */
bool input_has_vanished(int cause);

static inline bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

#endif
