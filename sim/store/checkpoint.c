#include "sim/store/checkpoint.h"

#include "sim/base/process/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define HEADER "dedup-simulate checkpoint 1\n"

/* A killed process loses nothing that it wrote; this limits what a crashed machine loses. */
enum { SYNC_SECONDS = 30 };

Status checkpoint_init(Checkpoint *checkpoint, const char *folder, Error *error) {
    *checkpoint = (Checkpoint){.file = -1, .synced = machine_seconds()};
    return path_join(&checkpoint->path, folder, "checkpoint.bin", "", error);
}

static Status visit_records(Checkpoint *checkpoint, const Bytes *bytes, RecordVisitor *visit,
                            void *context) {
    const char *end = bytes->data + bytes->count, *at = bytes->data + strlen(HEADER);
    checkpoint->size = strlen(HEADER);
    while (at < end) {
        Record record;
        size_t size = record_open(&record, at, (size_t)(end - at));
        at += max_u64(size, 1);
        if (size > 0) {
            TRY(visit(context, &record));
            checkpoint->size = (size_t)(at - bytes->data);
        }
    }
    return STATUS_OK;
}

Status checkpoint_load(Checkpoint *checkpoint, RecordVisitor *visit, void *context, Error *error) {
    Status status = STATUS_OK;
    Bytes bytes = {0};
    if (access(checkpoint->path.text, F_OK) != 0) {
        return STATUS_OK;
    }
    TRY_OUT(file_read(checkpoint->path.text, SIZE_MAX, &bytes, error));
    if (memcmp(bytes.data, HEADER, min_u64(bytes.count, strlen(HEADER))) != 0) {
        status = FAIL(error, STATUS_BAD_INPUT,
                      "%.1500s: not a checkpoint that this version can read; it is left as it is, "
                      "and --fresh would replace it",
                      checkpoint->path.text);
    } else if (bytes.count >= strlen(HEADER)) {
        status = visit_records(checkpoint, &bytes, visit, context);
    }
out:
    free(bytes.data);
    return status;
}

static Status cannot_write(const Checkpoint *checkpoint, Error *error) {
    return FAIL(
        error, STATUS_FAILED,
        "%.1500s: cannot write: %s; once that is mended, the same command goes on from here",
        checkpoint->path.text, strerror(errno));
}

/* After a failure the next write starts at the same place, over the torn bytes. */
static Status append(Checkpoint *checkpoint, const char *bytes, size_t size, Error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t written =
            pwrite(checkpoint->file, bytes + done, size - done, (off_t)(checkpoint->size + done));
        if (written < 0) {
            return cannot_write(checkpoint, error);
        }
        done += (size_t)written;
    }
    checkpoint->size += size;
    return STATUS_OK;
}

Status checkpoint_open(Checkpoint *checkpoint, Error *error) {
    checkpoint->file = open(checkpoint->path.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (checkpoint->file < 0 || ftruncate(checkpoint->file, (off_t)checkpoint->size) != 0) {
        return cannot_write(checkpoint, error);
    }
    return checkpoint->size > 0 ? STATUS_OK : append(checkpoint, HEADER, strlen(HEADER), error);
}

Status checkpoint_append(Checkpoint *checkpoint, const Bytes *record, Error *error) {
    TRY(append(checkpoint, record->data, record->count, error));
    if (machine_seconds() - checkpoint->synced < SYNC_SECONDS) {
        return STATUS_OK;
    }
    checkpoint->synced = machine_seconds();
    return fdatasync(checkpoint->file) == 0 ? STATUS_OK : cannot_write(checkpoint, error);
}

void checkpoint_close(Checkpoint *checkpoint) {
    if (checkpoint->file >= 0) {
        close(checkpoint->file);
    }
    checkpoint->file = -1;
}
