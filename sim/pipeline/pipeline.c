#include "sim/pipeline/pipeline.h"

#include "sim/base/process/machine.h"
#include "sim/pipeline/input.h"
#include "sim/pipeline/keep.h"
#include "sim/plot/figures.h"
#include "sim/report/tables.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static Status write_effort(const Request *request, const Effort *effort, double seconds,
                           Error *error) {
    char host[256] = "", finished[32] = "";
    struct rusage usage = {0};
    struct tm now;
    (void)gethostname(host, sizeof host - 1);
    (void)getrusage(RUSAGE_SELF, &usage);
    strftime(finished, sizeof finished, "%FT%TZ", gmtime_r(&(time_t){time(NULL)}, &now));
    cJSON *root = cJSON_CreateObject();
    json_add_text(root, "version", VERSION);
    json_add_text(root, "command", request->command);
    json_add_text(root, "host", host);
    json_add_text(root, "finished", finished);
    json_add_number(root, "seconds", round(1000 * seconds) / 1000);
    json_add_count(root, "peak_memory_bytes", 1024 * (uint64_t)usage.ru_maxrss);
    json_add_text(root, "engine", effort->engine);
    json_add_text(root, "simd", simd_name(request->method.simd));
    json_add_count(root, "threads", effort->threads);
    json_add_count(root, "ranks", effort->ranks);
    json_add_count(root, "encodings_computed", effort->encodings);
    json_add_count(root, "encodings_in_strata", effort->encodings_in_strata);
    json_add_count(root, "encodings_by_other_ranks", effort->encodings_by_other_ranks);
    json_add_number(root, "wrong_count_probability", effort->encodings > 0 ? effort->risk : NAN);
    Status status = json_write(root, request->folder.text, "run.json", error);
    cJSON_Delete(root);
    return status;
}

/* One request under way. */
typedef struct {
    const Request *request;
    const InputKind *kind;
    void *work;
    Checkpoint checkpoint;
    Effort effort;
    double started;
    bool memory_checked;
} Pipeline;

static void remark(const Pipeline *pipeline) {
    const Effort *effort = &pipeline->effort;
    if (pipeline->kind->remark != NULL) {
        pipeline->kind->remark(pipeline->work);
    }
    if (effort->resumed && !pipeline->request->quiet) {
        notice("went on from the checkpoint and computed %" PRIu64
               " new encodings; --fresh starts over",
               effort->encodings + effort->encodings_in_strata);
    }
    if (effort->risk > 0x1p-30) {
        notice("warning: at this size the chance of a wrong count in a trial is only below %.1e",
               effort->risk);
    }
}

/* The plots come last, since they alone can be made again from the rest. */
static Status publish(const Pipeline *pipeline, Error *error) {
    Status status = STATUS_OK;
    const Request *request = pipeline->request;
    const char *folder = request->folder.text;
    Results results;
    TRY_OUT(pipeline->kind->conclude(pipeline->work, &results));
    TRY_OUT(keep_other_results(folder, &results, error));
    TRY_OUT(results_write(&results, folder, error));
    TRY_OUT(table_write_csv(&results, folder, error));
    if (results.measured) {
        TRY_OUT(
            write_effort(request, &pipeline->effort, machine_seconds() - pipeline->started, error));
    }
    if (request->json) {
        TRY_OUT(file_print(folder, "results.json", stdout, error));
    } else if (!request->quiet) {
        table_print(&results, stdout);
        putchar('\n');
    }
    (void)fflush(stdout);
    TRY_OUT(figures_draw(&results, folder, request->formats, request->command, error));
    if (!request->quiet) {
        notice("results are in %s", folder);
    }
    remark(pipeline);
    size_t violated = results_violations(&results);
    if (violated > 0) {
        status = FAIL(error, STATUS_VIOLATED, "%zu check%s violated; see %.1000s/results.json",
                      violated, violated == 1 ? " is" : "s are", folder);
    }
out:
    results_free(&results);
    return status;
}

/* Only the first call does any work, which for thousands of points takes seconds. */
static Status check_memory(Pipeline *pipeline, Error *error) {
    bool is_needed = pipeline->kind->check_memory != NULL && !pipeline->memory_checked;
    pipeline->memory_checked = true;
    return is_needed ? pipeline->kind->check_memory(pipeline->work, error) : STATUS_OK;
}

/* If both the measuring and the publishing fail, the first failure is the one told. */
static Status measure_and_publish(Pipeline *pipeline, Error *error) {
    Error untold;
    TRY(check_memory(pipeline, error));
    TRY(checkpoint_open(&pipeline->checkpoint, error));
    pipeline->started = machine_seconds();
    atomic_bool *stop = machine_catch_interrupts();
    Status status = pipeline->kind->measure(pipeline->work, &pipeline->checkpoint, stop,
                                            &pipeline->effort, error);
    if (status == STATUS_OK) {
        return publish(pipeline, error);
    }
    if (pipeline->effort.publishable) {
        *stop = false; /* it takes a further Ctrl-C to stop the plots too */
        (void)publish(pipeline, &untold);
    }
    if (status == STATUS_INTERRUPTED && pipeline->effort.resumable && error->message[0] == '\0') {
        return FAIL(error, status, "interrupted; the same command goes on from here");
    }
    return status;
}

Status pipeline_run(const Request *request, Error *error) {
    Status status = STATUS_OK;
    const InputKind *kind = request->formulas_only                    ? &input_formulas
                            : request->config.dataset.files.count > 0 ? &input_files
                                                                      : &input_sources;
    Pipeline pipeline = {.request = request, .kind = kind, .work = calloc(1, kind->work_size)};
    int lock = -1;
    if (pipeline.work == NULL) {
        return STATUS_NO_MEMORY;
    }
    TRY_OUT(checkpoint_init(&pipeline.checkpoint, request->folder.text, error));
    TRY_OUT(kind->plan(pipeline.work, request, error));
    if (!request->dry) {
        /* A run that is refused for its size leaves no folder behind. */
        if (access(request->folder.text, F_OK) != 0) {
            TRY_OUT(check_memory(&pipeline, error));
        }
        TRY_OUT(folder_lock(request->folder.text, &lock, error));
    }
    if (kind->resume != NULL && !request->fresh) {
        TRY_OUT(kind->resume(pipeline.work, &pipeline.checkpoint, error));
    }
    if (request->dry) {
        status = kind->print_outlook(pipeline.work);
    } else if (kind->measure != NULL) {
        status = measure_and_publish(&pipeline, error);
    } else {
        status = publish(&pipeline, error);
    }
out:
    checkpoint_close(&pipeline.checkpoint);
    kind->release(pipeline.work);
    free(pipeline.work);
    if (lock >= 0) {
        close(lock);
    }
    return status;
}
