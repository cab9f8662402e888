#include "sim/jobs/worker_pool.h"

typedef struct {
    const JobSource *jobs;
    Job job;
    double reported;
} Worker;

static void report(void *context, double trials) {
    Worker *worker = context;
#pragma omp atomic
    worker->reported += trials;
    worker->jobs->advance(worker->jobs->context, &worker->job, trials);
}

static void work_through(const JobSource *jobs, bool alone, const Method *method,
                         unsigned threads) {
    Worker worker = {.jobs = jobs};
    Monitor monitor = {jobs->stop, jobs->advance != NULL ? report : NULL, &worker};
    while (jobs->take(jobs->context, alone, &worker.job)) {
        Outcome outcome;
        worker.reported = 0;
        Status status = job_run(&worker.job, method, threads, &monitor, &outcome);
        jobs->deliver(jobs->context, &worker.job, status, &outcome, worker.reported);
        free(outcome.record.data);
    }
}

void worker_pool_run(const JobSource *jobs, const Method *method, unsigned threads) {
    /* Threads at a barrier run the tasks that the others' trials are split into. Always the same
     * thread runs the large trials, so that they reuse one allocator arena. */
#pragma omp parallel num_threads(threads)
    {
#pragma omp master
        work_through(jobs, true, method, threads);
#pragma omp barrier
        work_through(jobs, false, method, threads);
    }
}
