/* Takes steps from a reader of the code to an expansion, which may work on a thread of its own. */
#ifndef SCHEMES_CODEC_STEP_QUEUE_H
#define SCHEMES_CODEC_STEP_QUEUE_H

#include "schemes/codec/expansion.h"

#include <pthread.h>

/* Enough for one thread to go on while the other is kept from its core for some milliseconds. */
enum { STEP_QUEUE_BATCHES = 32 };

/* Between start and free, it must not be moved and nothing else may change the expansion. */
typedef struct {
    Expansion *expansion;
    Steps *batches, *open;     /* a ring, and the one that the reader is filling */
    _Atomic uint64_t expanded; /* the expansion's length after some batch */
    bool has_thread;
    pthread_t thread;
    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t changed;
    uint64_t sent, taken; /* batches */
    bool is_closed;
    Status status;
} StepQueue;

/* Call step_queue_free whatever the status. */
Status step_queue_start(StepQueue *queue, Expansion *expansion, bool wants_thread);

/* Sends the open batch on its way, and opens an empty one. */
Status step_queue_send(StepQueue *queue);

/* Waits until the expansion has taken all but `most` batches. Like step_queue_send, it returns any
 * failure of the expansion so far. */
Status step_queue_wait(StepQueue *queue, uint64_t most);

/* Drops the batches that wait. */
void step_queue_free(StepQueue *queue);

#endif
