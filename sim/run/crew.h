/* The threads of one process, working through jobs. */
#ifndef SIM_RUN_CREW_H
#define SIM_RUN_CREW_H

#include "sim/run/job.h"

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
} Supplier;

/* Runs the jobs that go alone, one after another, and then the rest, one to a thread. Threads that
 * find no job help with the trials still under way. */
void crew_work(const Supplier *supplier, const Method *method, unsigned threads);

#endif
