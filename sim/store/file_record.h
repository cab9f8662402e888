/* What one setting made of a sequence of files, as a record of the checkpoint. */
#ifndef SIM_STORE_FILE_RECORD_H
#define SIM_STORE_FILE_RECORD_H

#include "sim/store/record.h"

enum { FILE_RECORD_OCTAVES = 64 };

typedef struct {
    RandomKey key; /* of the sequence's contents */
    Setting setting;
    uint64_t bytes; /* in the sequence */
    Tally tally;
    uint64_t longest;                        /* bits in a chunk */
    uint64_t histogram[FILE_RECORD_OCTAVES]; /* chunks of 2^i to 2^(i+1) - 1 bits */
} FileRecord;

/* Replaces `bytes` with the sealed record. */
Status file_record_write(const FileRecord *file_record, Bytes *bytes);

/* False if it is of another kind, or has a setting that this program does not know. */
bool file_record_read(FileRecord *file_record, const Record *record);

#endif
