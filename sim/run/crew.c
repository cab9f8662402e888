#include "sim/run/crew.h"

typedef struct {
    const Supplier *supplier;
    Job job;
    double reported;
} Shift;

static void report(void *context, double trials) {
    Shift *shift = context;
#pragma omp atomic
    shift->reported += trials;
    shift->supplier->advance(shift->supplier->context, &shift->job, trials);
}

static void work_through(const Supplier *supplier, bool alone, const Method *method,
                         unsigned threads) {
    Shift shift = {.supplier = supplier};
    Monitor monitor = {supplier->stop, supplier->advance != NULL ? report : NULL, &shift};
    while (supplier->take(supplier->context, alone, &shift.job)) {
        Outcome outcome;
        shift.reported = 0;
        Status status = job_run(&shift.job, method, threads, &monitor, &outcome);
        supplier->deliver(supplier->context, &shift.job, status, &outcome, shift.reported);
        free(outcome.record.data);
    }
}

void crew_work(const Supplier *supplier, const Method *method, unsigned threads) {
    /* Threads at a barrier run the tasks that the others' trials are split into. Always the same
     * thread runs the large trials, so that they reuse one allocator arena. */
#pragma omp parallel num_threads(threads)
    {
#pragma omp master
        work_through(supplier, true, method, threads);
#pragma omp barrier
        work_through(supplier, false, method, threads);
    }
}
