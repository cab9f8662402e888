/* The cluster of a build with MPI, mostly as rank 0 sees it. */
#include "sim/cluster/cluster.h"

#ifdef WITH_MPI

#include "sim/base/process/machine.h"
#include "sim/base/text.h"
#include "sim/cluster/launcher.h"
#include "sim/cluster/protocol.h"
#include "sim/cluster/worker.h"

#include <mpi.h>
#include <pthread.h>

/* An abort loses any output that the launcher has not yet passed on, so it waits this long. */
#define ABORT_SECONDS 1.0

typedef struct {
    bool idle;      /* it waits for the answer to TAG_IDLE */
    uint64_t round; /* the last that it was invited to */
} Peer;

/* MPI is itself one state for the whole process. Only the dispatcher touches this while it runs. */
static struct {
    bool joined, dispatching;
    int rank, ranks;
    Peer *peers;
    Rooms rooms;
    uint64_t round; /* how often work has been shared */
    size_t lent;    /* jobs that other ranks have and have not returned */
    const JobSource *jobs;
    const Method *method;
    FailureHandler *fail;
    pthread_t dispatcher;
    atomic_bool closing;
} cluster = {.ranks = 1};

bool cluster_is_built_in(void) {
    return true;
}

unsigned cluster_ranks(void) {
    return (unsigned)cluster.ranks;
}

/* Every rank calls this, to learn which others are on its machine and on its cores. */
static void meet_neighbours(void) {
    MPI_Comm machine;
    Cores mine = machine_affinity();
    unsigned own[MACHINE_MAX_CORES], users[MACHINE_MAX_CORES];
    int local_ranks = 1, lowest_rank = 0;
    for (size_t core = 0; core < MACHINE_MAX_CORES; core++) {
        own[core] = mine.has[core];
    }
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &local_ranks);
    MPI_Allreduce(own, users, MACHINE_MAX_CORES, MPI_UNSIGNED, MPI_SUM, machine);
    MPI_Allreduce(&cluster.rank, &lowest_rank, 1, MPI_INT, MPI_MIN, machine);
    MPI_Comm_free(&machine);
    share_set(share_of_cores(&mine, users), (unsigned)local_ranks, lowest_rank == 0);
}

Status cluster_join(bool *leads, Error *error) {
    int level = 0;
    *leads = true;
    if (!launcher_may_have_peers()) {
        return STATUS_OK;
    }
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster.ranks);
    cluster.joined = true;
    *leads = cluster.rank == 0;
    meet_neighbours();
    if (!*leads) {
        worker_serve();
        return STATUS_OK;
    }
    cluster.peers = array_zeroed((size_t)cluster.ranks, sizeof *cluster.peers);
    if (level < MPI_THREAD_SERIALIZED) {
        return FAIL(error, STATUS_FAILED, "this MPI library cannot be used from several threads");
    }
    if (cluster.peers == NULL) {
        return STATUS_NO_MEMORY;
    }
    TRY(ARRAY_RESERVE(&cluster.rooms, (size_t)cluster.ranks));
    cluster.rooms.count = (size_t)cluster.ranks - 1;
    (void)cluster_survey(&(Method){.simd = simd_best()});
    return launcher_require_all((unsigned)cluster.ranks,
                                "MPI does not connect them; use the launcher of the MPI that this "
                                "was built with, or give srun a matching --mpi",
                                error);
}

static void file_outcome(const Message *message) {
    const JobSource *jobs = cluster.jobs;
    Job job;
    Outcome outcome;
    Error error;
    Status status = protocol_read_outcome(&message->bytes, &job, &outcome);
    /* A signal to the whole job is no failure of the rank that answers it first. */
    if (status != STATUS_OK && !(status == STATUS_INTERRUPTED && stop_requested(jobs->stop))) {
        cluster.fail(jobs->context,
                     FAIL(&error, status, "rank %d: %s", message->rank,
                          status == STATUS_INTERRUPTED ? "interrupted" : "out of memory"),
                     &error);
    }
    jobs->deliver(jobs->context, &job, status, &outcome, 0);
    cluster.lent--;
}

/* Outside a round there is no job source, and no job to give or to get back. */
static void answer(Message *message) {
    const JobSource *jobs = cluster.jobs;
    Job job;
    if (message->tag == TAG_IDLE) {
        cluster.peers[message->rank].idle = true;
    } else if (message->tag == TAG_ROOM) {
        cluster.rooms.data[message->rank - 1] = protocol_read_room(&message->bytes);
    } else if (message->tag == TAG_OUTCOME) {
        file_outcome(message);
    } else if (jobs != NULL && jobs->take(jobs->context, message->bytes.data[0], &job)) {
        protocol_write_job(&message->bytes, &job);
        message_send(message->rank, TAG_JOB, &message->bytes);
        cluster.lent++;
    } else {
        message_send(message->rank, TAG_NONE, NULL);
    }
}

static void invite_idle_ranks(Bytes *bytes) {
    for (int rank = 1; rank < cluster.ranks; rank++) {
        Peer *peer = &cluster.peers[rank];
        if (peer->idle && peer->round < cluster.round) {
            protocol_write_method(bytes, cluster.method);
            message_send(rank, TAG_METHOD, bytes);
            *peer = (Peer){false, cluster.round};
        }
    }
}

static void *dispatch(void *unused) {
    Message message = {0};
    while (!cluster.closing) {
        invite_idle_ranks(&message.bytes);
        if (message_poll(&message)) {
            answer(&message);
        } else {
            machine_sleep(2e-4);
        }
    }
    free(message.bytes.data);
    return unused;
}

void cluster_share(const JobSource *jobs, const Method *method, FailureHandler *fail) {
    Error error;
    if (cluster.ranks == 1) {
        return;
    }
    cluster.jobs = jobs;
    cluster.method = method;
    cluster.fail = fail;
    cluster.round++;
    cluster.closing = false;
    cluster.dispatching = pthread_create(&cluster.dispatcher, NULL, dispatch, NULL) == 0;
    if (!cluster.dispatching) {
        fail(jobs->context, FAIL(&error, STATUS_FAILED, "rank 0: cannot start a thread"), &error);
    }
}

void cluster_stop_sharing(void) {
    cluster.closing = true;
    if (cluster.dispatching) {
        pthread_join(cluster.dispatcher, NULL);
    }
    cluster.dispatching = false;
    cluster.jobs = NULL;
}

static void await_idle_ranks(void) {
    Message message = {0};
    for (int rank = 1; rank < cluster.ranks; rank++) {
        while (!cluster.peers[rank].idle) {
            message_wait(&message);
            answer(&message);
        }
    }
    free(message.bytes.data);
}

static void tell_all(Tag tag, const Bytes *bytes) {
    await_idle_ranks();
    for (int rank = 1; rank < cluster.ranks; rank++) {
        message_send(rank, tag, bytes);
        cluster.peers[rank].idle = false;
    }
}

/* A rank says TAG_ROOM before it is idle again. After an interrupt, some may never be. */
const Rooms *cluster_survey(const Method *method) {
    if (method != NULL && cluster.rooms.count > 0 && cluster.lent == 0) {
        Bytes bytes = {0};
        protocol_write_method(&bytes, method);
        tell_all(TAG_SURVEY, &bytes);
        await_idle_ranks();
        free(bytes.data);
    }
    return &cluster.rooms;
}

void cluster_leave(int exit_status) {
    if (!cluster.joined) {
        return;
    }
    /* Once it has passed a signal on, MPICH's launcher exits with 0 unless the job is aborted. */
    bool broke_off = cluster.lent > 0 || (cluster.round > 0 && exit_status == STATUS_FAILED);
    if (cluster.rank == 0 && (broke_off || cluster.peers == NULL)) {
        machine_sleep(ABORT_SECONDS);
        MPI_Abort(MPI_COMM_WORLD, exit_status);
    } else if (cluster.rank == 0) {
        tell_all(TAG_QUIT, NULL);
    }
    free(cluster.peers);
    free(cluster.rooms.data);
    MPI_Finalize();
}

#endif
