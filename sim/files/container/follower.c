#include "sim/files/container/follower.h"

/* Less is not worth waking the thread for. */
enum { WAKE_BITS = 1 << 24 };

static Status pack_to(const Follower *follower, uint64_t length) {
    uint64_t done = packer_position(follower->packer);
    return packer_add(follower->packer, follower->words, done, length - done);
}

static void *follow(void *context) {
    Follower *follower = context;
    pthread_mutex_lock(&follower->lock);
    while (follower->status == STATUS_OK && !follower->is_finished) {
        uint64_t length = follower->length / WAKE_BITS * WAKE_BITS;
        if (length <= packer_position(follower->packer)) {
            pthread_cond_wait(&follower->grown, &follower->lock);
            continue;
        }
        pthread_mutex_unlock(&follower->lock);
        Status status = pack_to(follower, length);
        pthread_mutex_lock(&follower->lock);
        follower->status = status;
    }
    pthread_mutex_unlock(&follower->lock);
    return NULL;
}

void follower_start(Follower *follower, Packer *packer, const uint64_t *words, unsigned threads) {
    *follower = (Follower){.packer = packer,
                           .words = words,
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
