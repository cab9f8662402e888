/* The file of finished work: a header line and then records, only ever appended. */
#ifndef SIM_STORE_CHECKPOINT_H
#define SIM_STORE_CHECKPOINT_H

#include "sim/store/record.h"

typedef struct {
    Path path;
    int file;      /* -1 unless it is open for appending */
    size_t size;   /* up to the end of the last good record */
    double synced; /* when it was last forced to the disk */
} Checkpoint;

typedef Status RecordVisitor(void *context, const Record *record);

/* Names the checkpoint of a folder, and touches nothing. */
Status checkpoint_init(Checkpoint *checkpoint, const char *folder, Error *error);

/* Shows `visit` every good record, if there is a file. Damaged ones are passed over. */
Status checkpoint_load(Checkpoint *checkpoint, RecordVisitor *visit, void *context, Error *error);

/* Opens the file for appending after what was loaded; without a load, it starts over. */
Status checkpoint_open(Checkpoint *checkpoint, Error *error);

/* Not thread-safe. */
Status checkpoint_append(Checkpoint *checkpoint, const Bytes *record, Error *error);

void checkpoint_close(Checkpoint *checkpoint);

#endif
