#include "sim/cluster/worker.h"

#ifdef WITH_MPI

#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"
#include "sim/cluster/protocol.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock; /* one thread at a time talks to rank 0 */
    Message message;
} Connection;

static bool take(void *context, bool alone, Job *job) {
    Connection *connection = context;
    char wish = (char)alone;
    pthread_mutex_lock(&connection->lock);
    message_send(0, TAG_TAKE, &(Bytes){&wish, 1, 0});
    message_wait(&connection->message);
    bool got_one = connection->message.tag == TAG_JOB;
    if (got_one) {
        protocol_read_job(&connection->message.bytes, job);
    }
    pthread_mutex_unlock(&connection->lock);
    return got_one;
}

static void deliver(void *context, const Job *job, Status status, const Outcome *outcome,
                    double reported) {
    Connection *connection = context;
    (void)reported;
    pthread_mutex_lock(&connection->lock);
    protocol_write_outcome(&connection->message.bytes, job, status, outcome);
    message_send(0, TAG_OUTCOME, &connection->message.bytes);
    pthread_mutex_unlock(&connection->lock);
    protocol_free_job(job);
}

void worker_serve(void) {
    Connection connection = {.lock = PTHREAD_MUTEX_INITIALIZER};
    JobSource jobs = {take, deliver, NULL, machine_catch_interrupts(), &connection};
    for (;;) {
        message_send(0, TAG_IDLE, NULL);
        message_wait(&connection.message);
        if (connection.message.tag == TAG_QUIT) {
            break;
        }
        Method method = protocol_read_method(&connection.message.bytes);
        unsigned threads = cluster_threads(&method);
        if (connection.message.tag == TAG_SURVEY) {
            Room room = share_room();
            protocol_write_room(&connection.message.bytes, &room);
            message_send(0, TAG_ROOM, &connection.message.bytes);
        } else {
            worker_pool_run(&jobs, &method, threads);
        }
    }
    free(connection.message.bytes.data);
}

#endif
