/* Where encode and decode write: a file that appears only once it is whole, or a stream. */
#ifndef SIM_FILES_TARGET_H
#define SIM_FILES_TARGET_H

#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/files/packer.h"

#include <sys/types.h>

typedef enum { TARGET_STANDARD, TARGET_DEVICE, TARGET_FILE } TargetKind;

/* It points into itself once open, so it must not be moved. */
typedef struct {
    TargetKind kind;
    Path path;
    Text name;
    bool force;
    mode_t withheld; /* the permissions that the input denies to others */
    Output output;
    ByteSink sink; /* set by target_open */
} Target;

/* Touches nothing. Refuses to replace `input`, or anything else without `force`. "-" is standard
 * output or input. */
Status target_choose(Target *target, const char *path, const char *input, bool force, Error *error);

/* For a file, from here on an interrupt raises `sink.stop`. A successful open is followed by
 * exactly one target_close. */
Status target_open(Target *target, Error *error);

/* Fails if the target cannot be that many bytes long, even as one hole. If it is a file, `room`
 * becomes what is free on its disk. */
Status target_find_room(const Target *target, uint64_t bytes, uint64_t *room, Error *error);

/* Keeps the output if `status` is STATUS_OK, and otherwise removes it. Returns the first failure.
 */
Status target_close(Target *target, Status status, Error *error);

#endif
