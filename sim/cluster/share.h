/* A rank's share of the cores and memory of its machine. */
#ifndef SIM_CLUSTER_SHARE_H
#define SIM_CLUSTER_SHARE_H

#include "sim/base/process/machine.h"
#include "sim/jobs/job.h"

/* What one rank has to work in. */
typedef struct {
    char host[64];
    unsigned local_ranks; /* on its machine, itself included */
    bool with_leader;     /* rank 0 is one of them */
    MemoryLimits memory;
} Room;

typedef ARRAY(Room) Rooms;

/* What some work takes. */
typedef struct {
    double rank_bytes;   /* on each rank that has a part in it */
    uint64_t most_ranks; /* that can have one */
    double leader_bytes; /* besides, on rank 0 */
} Demand;

/* `users` says for each core how many ranks may run on it. Each core is split evenly among them. */
unsigned share_of_cores(const Cores *mine, const unsigned users[MACHINE_MAX_CORES]);

/* Fails unless the demand fits the room of that rank, whichever ranks take the work. */
Status share_require(const Room *room, unsigned rank, Demand demand, const char *what,
                     const char *advice, Error *error);

/* Records what was learnt on joining. Until then the process has its machine to itself. */
void share_set(unsigned cores, unsigned local_ranks, bool with_leader);

/* This rank's, as it is at the moment. */
Room share_room(void);

/* The rooms of ranks 1 and up, which only rank 0 of a build with MPI has. Given a method, it asks
 * them again, and must be called between rounds of work. */
const Rooms *cluster_survey(const Method *method);

#endif
