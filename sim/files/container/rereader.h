/* Compares a chunk with an earlier part of a regular file, which saves keeping that in memory. */
#ifndef SIM_FILES_CONTAINER_REREADER_H
#define SIM_FILES_CONTAINER_REREADER_H

#include "schemes/codec/dictionary.h"

#include <sys/types.h>

typedef struct {
    int file;     /* -1 if it is not open */
    off_t origin; /* where in the file the sequence starts */
    Bits piece;
    int cause; /* the errno of a read that failed, after which its chunk counted as different */
} Rereader;

/* Before the file's first byte is read. Call rereader_free whatever the status. */
Status rereader_open(Rereader *rereader, const char *path, Error *error);

/* It borrows the rereader. */
Recall rereader_recall(Rereader *rereader);

void rereader_free(Rereader *rereader);

#endif
