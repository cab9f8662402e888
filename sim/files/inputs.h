/* The files that make up one sequence, in order. */
#ifndef SIM_FILES_INPUTS_H
#define SIM_FILES_INPUTS_H

#include "model/base/array.h"
#include "sim/base/text.h"

#include <sys/stat.h>

/* All zero is an empty list. */
typedef struct {
    ARRAY(char *) paths;  /* "-" is standard input */
    uint64_t bytes;       /* in those that are regular files */
    bool has_stream;      /* one of them can be read only once, and its size may be unknown */
    uint64_t passed_over; /* symbolic links, devices and the like inside folders */
} Inputs;

/* Adds a file, a pipe or "-". Anything that cannot be read is STATUS_BAD_INPUT. */
Status inputs_add_file(Inputs *inputs, const char *path, Error *error);

/* The same, or the regular files under a folder: depth first, by the bytes of their names, without
 * following links, and leaving out the folder `excluded`. */
Status inputs_add(Inputs *inputs, const char *path, const char *excluded, Error *error);

void inputs_free(Inputs *inputs);

/* stat() that knows "-". */
bool input_stat(const char *path, struct stat *found);

/* A descriptor of its own for reading `path` or "-", or -1. Reads may fail with EAGAIN. */
int input_open(const char *path);

/* For messages: on one line, and "standard input" for "-". */
Text input_name(const char *path);

/* Says that `path` cannot be read, with that errno. */
Status input_refuse(const char *path, int cause, Error *error);

static inline bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

#endif
