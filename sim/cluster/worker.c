#include "sim/cluster/worker.h"

#ifdef WITH_MPI

#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"
#include "sim/cluster/protocol.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock; /* one thread at a time talks to rank 0 */
    Message message;
} Worker;

static bool take(void *context, bool alone, Job *job) {
    Worker *worker = context;
    char wish = (char)alone;
    pthread_mutex_lock(&worker->lock);
    message_send(0, TAG_TAKE, &(Bytes){&wish, 1, 0});
    message_wait(&worker->message);
    bool got_one = worker->message.tag == TAG_JOB;
    if (got_one) {
        protocol_read_job(&worker->message.bytes, job);
    }
    pthread_mutex_unlock(&worker->lock);
    return got_one;
}

static void deliver(void *context, const Job *job, Status status, const Outcome *outcome,
                    double reported) {
    Worker *worker = context;
    (void)reported;
    pthread_mutex_lock(&worker->lock);
    protocol_write_outcome(&worker->message.bytes, job, status, outcome);
    message_send(0, TAG_OUTCOME, &worker->message.bytes);
    pthread_mutex_unlock(&worker->lock);
    protocol_free_job(job);
}

void worker_serve(void) {
    Worker worker = {.lock = PTHREAD_MUTEX_INITIALIZER};
    Supplier supplier = {take, deliver, NULL, machine_catch_interrupts(), &worker};
    for (;;) {
        message_send(0, TAG_IDLE, NULL);
        message_wait(&worker.message);
        if (worker.message.tag == TAG_QUIT) {
            break;
        }
        Method method = protocol_read_method(&worker.message.bytes);
        crew_work(&supplier, &method, cluster_threads(&method));
    }
    free(worker.message.bytes.data);
}

#endif
