/* The threads of one process, working through jobs. */
#ifndef SIM_JOBS_WORKER_POOL_H
#define SIM_JOBS_WORKER_POOL_H

#include "sim/jobs/job.h"

/* Where jobs come from: the queue itself, or the rank that has it. Any thread may call these. */
typedef struct {
    /* False if there is no such job. A job that runs `alone` has all of a process's threads. */
    bool (*take)(void *context, bool alone, Job *job);
    /* Ends a job that was taken. `reported` is how many of its trials `advance` has told of.
     * A job that another rank ran comes back with only its ticket and its counts. */
    void (*deliver)(void *context, const Job *job, Status status, const Outcome *outcome,
                    double reported);
    void (*advance)(void *context, const Job *job, double trials); /* or NULL */
    const atomic_bool *stop;
    void *context;
} JobSource;

/* Runs the jobs that go alone, one after another, and then the rest, one to a thread. Threads that
 * find no job help with the trials still under way. */
void worker_pool_run(const JobSource *jobs, const Method *method, unsigned threads);

#endif
