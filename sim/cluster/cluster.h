/* Running under mpirun or srun. Rank 0 runs the command as a lone process would, computing trials
 * like any other rank, while a thread of its own hands jobs to the rest (docs/campaigns.md).
 * Without MPI, or outside a launcher, there is one rank and these do nothing. */
#ifndef SIM_CLUSTER_CLUSTER_H
#define SIM_CLUSTER_CLUSTER_H

#include "sim/cluster/share.h"
#include "sim/jobs/worker_pool.h"

/* Told of a failure on another rank, with the job source's context. */
typedef void FailureHandler(void *context, Status status, const Error *error);

bool cluster_is_built_in(void);

/* On rank 0 it sets `*leads` and returns. On the others it works until rank 0 leaves. */
Status cluster_join(bool *leads, Error *error);

unsigned cluster_ranks(void);

/* The threads that this rank uses: the method's, or else its share of the cores that it may use. */
unsigned cluster_threads(const Method *method);

/* The bytes that this rank can use while the others on its machine use as many. On rank 0, the
 * least of that over all ranks. */
double cluster_memory(void);

/* As machine_require_memory, on the machine of every rank. For rank 0, while no work is shared. */
Status cluster_require_memory(const Method *method, Demand demand, const char *what,
                              const char *advice, Error *error);

/* Offers the job source's jobs to the other ranks until cluster_stop_sharing. */
void cluster_share(const JobSource *jobs, const Method *method, FailureHandler *fail);
void cluster_stop_sharing(void);

/* Dismisses the other ranks; if the work broke off, ends the whole job with `exit_status`. */
void cluster_leave(int exit_status);

#endif
