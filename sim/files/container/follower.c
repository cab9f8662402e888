#include "sim/files/container/follower.h"

#include <sys/mman.h>

/* Less is not worth waking the thread for. */
enum { WAKE_BITS = 1 << 24 };

/* How far ahead of the string it prepares the memory, while it has nothing to pack. */
enum { AHEAD_BYTES = 1 << 26 };

static Status pack_to(const Follower *follower, uint64_t length) {
    uint64_t done = packer_position(follower->packer);
    return packer_add(follower->packer, follower->words, done, length - done);
}

/* Has the kernel clear the next pages, which it would otherwise do on the time of the thread that
 * fills them. Before Linux 5.14 this fails, and does no harm. */
static void touch_ahead(Follower *follower) {
    enum { STEP_BYTES = 1 << 21 }; /* a multiple of any size of page */
    char *next = (char *)follower->words + follower->touched;
    size_t lead = -(uintptr_t)next % STEP_BYTES;
    follower->touched += lead + STEP_BYTES;
#ifdef MADV_POPULATE_WRITE
    if (follower->touched <= follower->size) {
        (void)madvise(next + lead, STEP_BYTES, MADV_POPULATE_WRITE);
    }
#endif
}

static void *follow(void *context) {
    Follower *follower = context;
    pthread_mutex_lock(&follower->lock);
    while (follower->status == STATUS_OK && !follower->is_finished) {
        uint64_t length = follower->length / WAKE_BITS * WAKE_BITS;
        bool has_work = length > packer_position(follower->packer);
        if (!has_work && follower->touched >= min_u64(follower->size, length / 8 + AHEAD_BYTES)) {
            pthread_cond_wait(&follower->grown, &follower->lock);
            continue;
        }
        pthread_mutex_unlock(&follower->lock);
        Status status = pack_to(follower, length);
        if (!has_work) {
            follower->touched = max_u64(follower->touched, length / 8);
            touch_ahead(follower);
        }
        pthread_mutex_lock(&follower->lock);
        follower->status = status;
    }
    pthread_mutex_unlock(&follower->lock);
    return NULL;
}

void follower_start(Follower *follower, Packer *packer, uint64_t *words, size_t size,
                    unsigned threads) {
    *follower = (Follower){.packer = packer,
                           .words = words,
                           .size = size,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .grown = PTHREAD_COND_INITIALIZER};
    follower->has_thread =
        threads > 1 && pthread_create(&follower->thread, NULL, follow, follower) == 0;
}

Status follower_extend(Follower *follower, uint64_t length) {
    pthread_mutex_lock(&follower->lock);
    if (!follower->has_thread) {
        follower->status = pack_to(follower, length);
    } else if (length / WAKE_BITS > follower->length / WAKE_BITS) {
        pthread_cond_signal(&follower->grown);
    }
    follower->length = length;
    Status status = follower->status;
    pthread_mutex_unlock(&follower->lock);
    return status;
}

Status follower_finish(Follower *follower) {
    if (follower->has_thread) {
        pthread_mutex_lock(&follower->lock);
        follower->is_finished = true;
        pthread_cond_signal(&follower->grown);
        pthread_mutex_unlock(&follower->lock);
        pthread_join(follower->thread, NULL);
    }
    return follower->status == STATUS_OK ? pack_to(follower, follower->length) : follower->status;
}
