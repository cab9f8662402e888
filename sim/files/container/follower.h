/* Gives a growing string of bits to a packer, on a thread of its own if it can. */
#ifndef SIM_FILES_CONTAINER_FOLLOWER_H
#define SIM_FILES_CONTAINER_FOLLOWER_H

#include "sim/files/packer.h"

#include <pthread.h>

/* Between start and finish, it must not be moved and nothing else may touch the packer. */
typedef struct {
    Packer *packer; /* which was empty at the start */
    const uint64_t *words;
    bool has_thread;
    pthread_t thread;
    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t grown;
    uint64_t length;
    bool is_finished;
    Status status;
} Follower;

/* The string will fill `words`. */
void follower_start(Follower *follower, Packer *packer, const uint64_t *words, unsigned threads);

/* Says that the first `length` bits are settled. Returns any failure of the packer so far. */
Status follower_extend(Follower *follower, uint64_t length);

/* Waits until the packer has them all, or has failed. */
Status follower_finish(Follower *follower);

#endif
