#include "sim/cluster/share.h"

#include "sim/cluster/cluster.h"

#include <math.h>
#include <omp.h>
#include <unistd.h>

/* Set once, before any thread starts. */
static struct {
    unsigned cores; /* 0 for all that the process may run on */
    unsigned local_ranks;
    bool with_leader;
} self = {.local_ranks = 1, .with_leader = true};

void share_set(unsigned cores, unsigned local_ranks, bool with_leader) {
    self.cores = cores;
    self.local_ranks = local_ranks;
    self.with_leader = with_leader;
}

unsigned share_of_cores(const Cores *mine, const unsigned users[MACHINE_MAX_CORES]) {
    double share = 1e-9; /* so that six thirds come to 2 */
    for (size_t core = 0; core < MACHINE_MAX_CORES; core++) {
        share += mine->has[core] ? 1.0 / users[core] : 0;
    }
    return (unsigned)fmax(share, 1);
}

unsigned cluster_threads(const Method *method) {
    unsigned threads = method->threads > 0 ? method->threads : (unsigned)omp_get_max_threads();
    if (method->threads == 0 && getenv("OMP_NUM_THREADS") == NULL) {
        threads = self.cores > 0 ? self.cores : machine_cores();
    }
    machine_expect_threads(threads);
    return threads;
}

Room share_room(void) {
    Room room = {.local_ranks = self.local_ranks,
                 .with_leader = self.with_leader,
                 .memory = machine_memory_limits()};
    (void)gethostname(room.host, sizeof room.host - 1);
    return room;
}

static double share_of_memory(const Room *room) {
    return fmin(room->memory.shared.bytes / room->local_ranks, room->memory.own.bytes);
}

double cluster_memory(void) {
    Room mine = share_room();
    double least = share_of_memory(&mine);
    const Rooms *others = cluster_survey(NULL);
    ARRAY_FOR_EACH(room, others) {
        least = fmin(least, share_of_memory(room));
    }
    return least;
}

Status share_require(const Room *room, unsigned rank, Demand demand, const char *what,
                     const char *advice, Error *error) {
    MemoryLimits limits = room->memory;
    uint64_t busy = min_u64(room->local_ranks, demand.most_ranks);
    if (rank > 0 || cluster_ranks() > 1) {
        text_append(&limits.own.limit, ", on rank %u at %s", rank, room->host);
        text_append(&limits.shared.limit, ", at %s", room->host);
    }
    if (busy > 1) {
        text_append(&limits.shared.limit, ", for %u ranks together", (unsigned)busy);
    }
    double own = demand.rank_bytes + (rank == 0 ? demand.leader_bytes : 0);
    double shared =
        demand.rank_bytes * (double)busy + (room->with_leader ? demand.leader_bytes : 0);
    /* The limit that is named is the one that falls shortest. */
    return own - limits.own.bytes > shared - limits.shared.bytes
               ? memory_require(limits.own, own, what, advice, error)
               : memory_require(limits.shared, shared, what, advice, error);
}

Status cluster_require_memory(const Method *method, Demand demand, const char *what,
                              const char *advice, Error *error) {
    Room mine = share_room();
    TRY(share_require(&mine, 0, demand, what, advice, error));
    const Rooms *others = cluster_survey(method);
    for (size_t i = 0; i < others->count; i++) {
        TRY(share_require(&others->data[i], (unsigned)i + 1, demand, what, advice, error));
    }
    return STATUS_OK;
}
