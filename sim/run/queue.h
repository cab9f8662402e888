/* Hands out the trials that tables lack, and files what comes back in the tables and in the
 * checkpoint. Results never depend on who computes what, or in which order. */
#ifndef SIM_RUN_QUEUE_H
#define SIM_RUN_QUEUE_H

#include "sim/base/process/progress.h"
#include "sim/jobs/worker_pool.h"
#include "sim/store/checkpoint.h"
#include "sim/store/trial_table.h"

#include <pthread.h>

typedef ARRAY(Setting) Settings;

/* What trials of one source cost, by estimate. */
typedef struct {
    const Engine *engine;
    double memory;  /* bytes, for as many trials as run at once */
    double seconds; /* for one trial on one core */
    bool alone;
    bool scales;     /* as its Plan does */
    unsigned thrift; /* of the Plan that fits the memory of every rank */
} Cost;

/* Consecutive trials that lack the same settings. */
typedef struct {
    TrialTable *table;
    Settings settings;
    uint64_t next_row, end_row;
    uint64_t job_trials;
    Cost cost;
} Batch;

typedef struct {
    uint64_t seed;
    Method method;
    unsigned threads; /* of this process */
    unsigned ranks;
    atomic_bool *stop;      /* raised by a signal, or by the queue after a failure */
    Checkpoint *checkpoint; /* borrowed; may be NULL */
    bool quiet;
    /* The rest starts zeroed, and changes under `lock` while the queue runs. */
    pthread_mutex_t lock;
    ARRAY(Batch) batches;
    size_t first_open[2]; /* by `alone`: no earlier batch has such a job left */
    size_t outstanding;
    double seconds, seconds_done;
    Progress progress;
    Status status;
    Error error;
    /* Totals over all runs: */
    uint64_t computed;           /* encodings: one trial under one setting */
    uint64_t computed_here;      /* those of them that this rank did */
    uint64_t computed_in_strata; /* apart from those */
    double risk;
    bool used_blocks, used_stream;
} Queue;

/* Queues whatever the first `rows` trials lack of these distinct settings. A table is asked for at
 * most once between runs. */
Status queue_request(Queue *queue, TrialTable *table, const Settings *settings, uint64_t rows);

/* Computes everything queued, with the help of the other ranks. */
Status queue_run(Queue *queue, const char *label, Error *error);

/* Forgets everything queued. */
void queue_clear(Queue *queue);

#endif
