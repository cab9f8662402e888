/* Keeps the disk at work while a long output is written, so that little is left to wait for at the
 * end, and the output does not fill the memory. */
#ifndef SIM_FILES_WRITE_BACK_H
#define SIM_FILES_WRITE_BACK_H

#include <aio.h>
#include <stdbool.h>
#include <stdint.h>

/* All zero at first. It must not be moved until write_back_wait. */
typedef struct {
    struct aiocb sync;
    bool is_syncing;
} WriteBack;

/* Each returns 0, or the errno of a sync that failed. The system reports a lost write only once, so
 * a later fsync would not tell. */

/* Says that `written` bytes have gone to `file`. If that is to be synced in the end, `syncs` has
 * the disk empty its own cache too. It waits for nothing, and does no harm to a pipe. */
int write_back_advance(WriteBack *write_back, int file, uint64_t written, bool syncs);

/* Call it before the file is closed. */
int write_back_wait(WriteBack *write_back);

#endif
