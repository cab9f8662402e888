#include "schemes/codec/step_queue.h"

static Status take(StepQueue *queue, const Steps *steps) {
    TRY(expansion_take(queue->expansion, steps));
    queue->expanded = queue->expansion->length;
    return STATUS_OK;
}

static void *take_all(void *context) {
    StepQueue *queue = context;
    pthread_mutex_lock(&queue->lock);
    while (queue->status == STATUS_OK && !queue->is_closed) {
        if (queue->taken == queue->sent) {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        pthread_mutex_unlock(&queue->lock);
        Status status = take(queue, &queue->batches[queue->taken % STEP_QUEUE_BATCHES]);
        pthread_mutex_lock(&queue->lock);
        queue->status = status;
        queue->taken++;
        pthread_cond_signal(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

Status step_queue_start(StepQueue *queue, Expansion *expansion, bool wants_thread) {
    *queue = (StepQueue){.expansion = expansion,
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER};
    queue->open = queue->batches = array_zeroed(STEP_QUEUE_BATCHES, sizeof(Steps));
    if (queue->batches == NULL) {
        return STATUS_NO_MEMORY;
    }
    queue->has_thread = wants_thread && pthread_create(&queue->thread, NULL, take_all, queue) == 0;
    return STATUS_OK;
}

Status step_queue_wait(StepQueue *queue, uint64_t most) {
    pthread_mutex_lock(&queue->lock);
    while (queue->status == STATUS_OK && queue->sent - queue->taken > most) {
        pthread_cond_wait(&queue->changed, &queue->lock);
    }
    Status status = queue->status;
    pthread_mutex_unlock(&queue->lock);
    return status;
}

Status step_queue_send(StepQueue *queue) {
    if (queue->has_thread) {
        pthread_mutex_lock(&queue->lock);
        queue->sent++;
        pthread_cond_signal(&queue->changed);
        pthread_mutex_unlock(&queue->lock);
        TRY(step_queue_wait(queue, STEP_QUEUE_BATCHES - 1));
        queue->open = &queue->batches[queue->sent % STEP_QUEUE_BATCHES];
    } else {
        TRY(take(queue, queue->open));
    }
    queue->open->count = queue->open->code.length = 0;
    return STATUS_OK;
}

void step_queue_free(StepQueue *queue) {
    if (queue->has_thread) {
        pthread_mutex_lock(&queue->lock);
        queue->is_closed = true;
        pthread_cond_signal(&queue->changed);
        pthread_mutex_unlock(&queue->lock);
        pthread_join(queue->thread, NULL);
    }
    for (size_t i = 0; queue->batches != NULL && i < STEP_QUEUE_BATCHES; i++) {
        bits_free(&queue->batches[i].code);
    }
    free(queue->batches);
}
