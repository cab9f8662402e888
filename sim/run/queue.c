#include "sim/run/queue.h"

#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"

#include <math.h>

/* Short trials are handed out, and saved, in jobs of about this many seconds. */
#define JOB_SECONDS 0.03

/* Trials run side by side only while that keeps within this many bytes for each thread. */
#define SIDE_BY_SIDE_BYTES 0x1p31

/* Asking for the memory available costs some file reads, so trials below this many bytes skip it.
 */
#define SMALL_BYTES 0x1p26

static Status queue_cost(const Queue *queue, const TrialTable *table, const Settings *settings,
                         uint64_t trials, Cost *cost) {
    Status status = STATUS_OK;
    Plan plan;
    double stratum_memory = source_stratum_memory(table->source, table->stratum);
    TRY_OUT(plan_init(&plan, queue->method.engine, table->source, settings->data, settings->count,
                      queue->threads));
    /* Trials of other points may run beside this one, however few it has. */
    double together = (plan.memory + stratum_memory) * queue->threads;
    double available = together > SMALL_BYTES ? cluster_memory() : INFINITY;
    bool crowds = plan.memory + stratum_memory > SIDE_BY_SIDE_BYTES || together > available / 2;
    TRY_OUT(plan_fit(&plan, available - stratum_memory));
    *cost = (Cost){
        .engine = plan.engine,
        .seconds = plan.seconds + source_stratum_seconds(table->source, table->stratum),
        .scales = plan.scales,
        .thrift = plan.thrift,
    };
    cost->alone = crowds || (plan.scales && cost->seconds > 0.2);
    cost->memory = (plan.memory + stratum_memory) *
                   (double)(cost->alone ? 1 : min_u64(queue->threads, trials));
out:
    plan_free(&plan);
    return status;
}

/* Two schemes of a config can come to the same setting. */
static bool is_listed(const Settings *settings, const Setting *setting) {
    size_t i = 0;
    while (i < settings->count && !setting_equals(&settings->data[i], setting)) {
        i++;
    }
    return i < settings->count;
}

/* Of the settings that these rows lack and that go to `engine`. */
static Status add_batch(Queue *queue, const Engine *engine, TrialTable *table,
                        const Settings *settings, const Column *const *columns, uint64_t row,
                        uint64_t end) {
    Status status = STATUS_OK;
    Batch batch = {.table = table, .next_row = row, .end_row = end};
    for (size_t i = 0; i < settings->count; i++) {
        const Setting *setting = &settings->data[i];
        if (!column_has(columns[i], row) && !is_listed(&batch.settings, setting) &&
            engine_choose(queue->method.engine, table->source, setting) == engine) {
            TRY_OUT(ARRAY_PUSH(&batch.settings, *setting));
        }
    }
    if (batch.settings.count > 0) {
        TRY_OUT(queue_cost(queue, table, &batch.settings, end - row, &batch.cost));
        double fair = (double)(end - row) / (4.0 * queue->threads * queue->ranks);
        batch.job_trials = (uint64_t)fmax(1, fmin(JOB_SECONDS / batch.cost.seconds, fair));
        TRY_OUT(ARRAY_PUSH(&queue->batches, batch));
        queue->seconds += batch.cost.seconds * (double)(end - row);
        return STATUS_OK;
    }
out:
    free(batch.settings.data);
    return status;
}

static bool lack_the_same(const Column *const *columns, size_t count, uint64_t a, uint64_t b) {
    for (size_t i = 0; i < count; i++) {
        if (column_has(columns[i], a) != column_has(columns[i], b)) {
            return false;
        }
    }
    return true;
}

Status queue_request(Queue *queue, TrialTable *table, const Settings *settings, uint64_t rows) {
    const Column **columns = array_zeroed(settings->count, sizeof(const Column *));
    Status status = columns != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    uint64_t filled = 0; /* no later row has anything */
    for (size_t i = 0; i < settings->count && status == STATUS_OK; i++) {
        columns[i] = trial_table_column(table, &settings->data[i]);
        filled = max_u64(filled, columns[i] != NULL ? columns[i]->tallies.count : 0);
    }
    for (uint64_t row = 0, end = 1; row < rows && status == STATUS_OK; row = end++) {
        while (end < rows && lack_the_same(columns, settings->count, row, end)) {
            end = end < filled ? end + 1 : rows;
        }
        for (size_t i = 1; i < COUNT_OF(engine_choices) && status == STATUS_OK; i++) {
            status = add_batch(queue, engine_choices[i], table, settings, columns, row, end);
        }
    }
    free(columns);
    return status;
}

static bool take(void *context, bool alone, Job *job) {
    Queue *queue = context;
    bool found = false;
    pthread_mutex_lock(&queue->lock);
    size_t *index = &queue->first_open[alone];
    while (!found && !stop_requested(queue->stop) && *index < queue->batches.count) {
        Batch *batch = &queue->batches.data[*index];
        found = batch->cost.alone == alone && batch->next_row < batch->end_row;
        if (found) {
            *job = (Job){
                .source = batch->table->source,
                .stratum = batch->table->stratum,
                .seed = queue->seed,
                .first_trial = batch->table->first_trial + batch->next_row,
                .trial_count = min_u64(batch->job_trials, batch->end_row - batch->next_row),
                .settings = batch->settings.data,
                .setting_count = batch->settings.count,
                .thrift = batch->cost.thrift,
                .ticket = *index,
            };
            batch->next_row += job->trial_count;
            queue->outstanding++;
        } else {
            ++*index;
        }
    }
    pthread_mutex_unlock(&queue->lock);
    return found;
}

static void advance(void *context, const Job *job, double trials) {
    Queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    queue->seconds_done += trials * queue->batches.data[job->ticket].cost.seconds;
    progress_update(&queue->progress, queue->seconds_done / queue->seconds);
    pthread_mutex_unlock(&queue->lock);
}

/* Under the lock. The first failure stays, and stops all work. */
static void note_failure(Queue *queue, Status status, const Error *error) {
    if (status != STATUS_OK && queue->status == STATUS_OK) {
        queue->status = status;
        queue->error = *error;
        *queue->stop = true;
    }
}

static void fail(void *context, Status status, const Error *error) {
    Queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    note_failure(queue, status, error);
    pthread_mutex_unlock(&queue->lock);
}

static void deliver(void *context, const Job *job, Status status, const Outcome *outcome,
                    double reported) {
    Queue *queue = context;
    const Batch *batch = &queue->batches.data[job->ticket];
    Error error = {""};
    Record record;
    bool has_trials = record_open(&record, outcome->record.data, outcome->record.count) > 0;
    Status filed = has_trials ? trial_table_take(batch->table, &record) : STATUS_OK;
    advance(queue, job, status == STATUS_OK ? (double)job->trial_count - reported : 0);
    pthread_mutex_lock(&queue->lock);
    note_failure(queue, status != STATUS_OK ? status : filed, &error);
    if (has_trials && queue->checkpoint != NULL) {
        note_failure(queue, checkpoint_append(queue->checkpoint, &outcome->record, &error), &error);
    }
    if (has_trials) {
        uint64_t encodings = status == STATUS_OK ? job->trial_count * job->setting_count : 0;
        if (hazard_exists(batch->table->stratum.hazard)) {
            queue->computed_in_strata += encodings;
        } else {
            queue->computed += encodings;
            queue->computed_here += job->source != NULL ? encodings : 0;
        }
        queue->risk = fmax(queue->risk, outcome->risk);
        queue->used_blocks |= batch->cost.engine == &engine_blocks;
        queue->used_stream |= batch->cost.engine == &engine_stream;
    }
    queue->outstanding--;
    pthread_mutex_unlock(&queue->lock);
}

static bool awaits_other_ranks(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    bool waits = queue->outstanding > 0 && !stop_requested(queue->stop);
    pthread_mutex_unlock(&queue->lock);
    return waits;
}

static Status reserve_rows(const Queue *queue) {
    for (size_t i = queue->batches.count; i-- > 0;) {
        const Batch *batch = &queue->batches.data[i];
        for (size_t s = 0; s < batch->settings.count; s++) {
            TRY(trial_table_reserve(batch->table, &batch->settings.data[s], batch->end_row));
        }
    }
    return STATUS_OK;
}

Status queue_run(Queue *queue, const char *label, Error *error) {
    JobSource jobs = {take, deliver, advance, queue->stop, queue};
    queue->status = reserve_rows(queue);
    if (queue->status == STATUS_OK && queue->batches.count > 0) {
        pthread_mutex_init(&queue->lock, NULL);
        queue->progress = progress_start(label, queue->quiet);
        cluster_share(&jobs, &queue->method, fail);
        worker_pool_run(&jobs, &queue->method, queue->threads);
        while (awaits_other_ranks(queue)) {
            machine_sleep(0.001);
        }
        cluster_stop_sharing();
        progress_finish(&queue->progress);
        pthread_mutex_destroy(&queue->lock);
    }
    queue_clear(queue);
    if (queue->status != STATUS_OK) {
        *error = queue->error;
        return queue->status;
    }
    return stop_requested(queue->stop) ? STATUS_INTERRUPTED : STATUS_OK;
}

void queue_clear(Queue *queue) {
    for (size_t i = 0; i < queue->batches.count; i++) {
        free(queue->batches.data[i].settings.data);
    }
    free(queue->batches.data);
    memset(&queue->batches, 0, sizeof queue->batches);
    memset(queue->first_open, 0, sizeof queue->first_open);
    queue->seconds = queue->seconds_done = 0;
}
