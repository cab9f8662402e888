#include "sim/files/write_back.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>

/* The pages before the last so many bytes are freed. */
enum { CACHED_BYTES = 1 << 25 };

int write_back_wait(WriteBack *write_back) {
    const struct aiocb *sync = &write_back->sync;
    if (!write_back->is_syncing) {
        return 0;
    }
    while (aio_error(sync) == EINPROGRESS) {
        (void)aio_suspend(&sync, 1, NULL);
    }
    int cause = aio_error(sync);
    (void)aio_return(&write_back->sync);
    write_back->is_syncing = false;
    return cause;
}

int write_back_advance(WriteBack *write_back, int file, uint64_t written, bool syncs) {
    (void)sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
    if (written > CACHED_BYTES) {
        (void)posix_fadvise(file, 0, (off_t)(written - CACHED_BYTES), POSIX_FADV_DONTNEED);
    }
    if (!syncs || (write_back->is_syncing && aio_error(&write_back->sync) == EINPROGRESS)) {
        return 0;
    }
    int cause = write_back_wait(write_back);
    write_back->sync = (struct aiocb){.aio_fildes = file, .aio_sigevent.sigev_notify = SIGEV_NONE};
    write_back->is_syncing = cause == 0 && aio_fsync(O_DSYNC, &write_back->sync) == 0;
    return cause;
}
