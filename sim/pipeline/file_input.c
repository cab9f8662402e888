/* Files as input: one sequence, and so one trial under each setting. */
#include "sim/base/process/machine.h"
#include "sim/files/listing.h"
#include "sim/pipeline/conclude.h"
#include "sim/pipeline/input.h"

#include <inttypes.h>
#include <omp.h>
#include <string.h>

typedef struct {
    const Request *request;
    Listing listing;
    Measurement measurement;
} Work;

static Status list_inputs(const Config *config, const char *folder, Listing *listing,
                          Error *error) {
    listing->results_folder = folder;
    Path base = {""}, path;
    if (config->path != NULL) {
        TRY(path_join(&base, "", config->path, "", error));
        *basename(base.text) = '\0';
    }
    for (size_t i = 0; i < config->dataset.files.count; i++) {
        const char *file = config->dataset.files.data[i];
        bool stands_alone = file[0] == '/' || strcmp(file, "-") == 0;
        TRY(path_join(&path, stands_alone ? "" : base.text, file, "", error));
        TRY(listing_add(listing, path.text, error));
    }
    ARRAY_FOR_EACH(skipped, &listing->skipped) {
        return input_refuse(skipped->path, skipped->cause, error);
    }
    return STATUS_OK;
}

static Status plan(void *context, const Request *request, Error *error) {
    Work *work = context;
    const Inputs *inputs = &work->listing.inputs;
    unsigned threads = request->method.threads;
    work->request = request;
    work->measurement =
        (Measurement){.inputs = inputs,
                      .threads = threads > 0 ? threads : (unsigned)omp_get_max_threads(),
                      .simd = request->method.simd,
                      .memory = machine_memory(),
                      .quiet = request->quiet};
    TRY(list_inputs(&request->config, request->folder.text, &work->listing, error));
    if (work->listing.passed_over > 0) {
        notice("warning: inside the folders, %" PRIu64 " %s left out", work->listing.passed_over,
               work->listing.passed_over == 1 ? "symbolic link or special file is"
                                              : "symbolic links or special files are");
    }
    TRY(candidates_make(&work->measurement.candidates, &request->config));
    candidates_prune(&work->measurement.candidates, inputs->bytes);
    return STATUS_OK;
}

static Status check_memory(void *context, Error *error) {
    const Work *work = context;
    const Measurement *measurement = &work->measurement;
    ARRAY_FOR_EACH(candidate, &measurement->candidates) {
        double bytes = candidate_memory(candidate, measurement->inputs->bytes);
        if (bytes > measurement->memory && !work->request->overcommit) {
            TRY(machine_require_memory(
                bytes, candidate_describe(candidate).text,
                "; give larger values with -M and -D or, if most chunks repeat, tune --overcommit",
                error));
        }
    }
    return STATUS_OK;
}

static Status print_outlook(void *context) {
    const Measurement *measurement = &((Work *)context)->measurement;
    printf("%10s  setting\n", "memory");
    ARRAY_FOR_EACH(candidate, &measurement->candidates) {
        printf("%10s  %s\n",
               text_bytes(candidate_memory(candidate, measurement->inputs->bytes)).text,
               candidate_describe(candidate).text);
    }
    printf("For %s of files in which no chunk repeats; %s is available.\n",
           text_bytes((double)measurement->inputs->bytes).text,
           text_bytes(measurement->memory).text);
    return STATUS_OK;
}

static Status measure(void *context, atomic_bool *stop, Effort *effort, Error *error) {
    Measurement *measurement = &((Work *)context)->measurement;
    measurement->stop = stop;
    Status status = measure_all(measurement, error);
    *effort = (Effort){.publishable = measurement->candidates.count > 0,
                       .engine = engine_stream.name,
                       .threads = measurement->threads,
                       .ranks = 1,
                       .encodings = measurement->candidates.count};
    ARRAY_FOR_EACH(candidate, &measurement->candidates) { /* two fingerprints may collide */
        double entries = (double)candidate->tally.dictionary;
        effort->risk += 0x1p-129 * entries * entries;
    }
    return status;
}

static Status conclude(const void *context, Results *results) {
    const Work *work = context;
    return results_of_files(results, &work->request->config, &work->measurement);
}

static void release(void *context) {
    Work *work = context;
    free(work->measurement.candidates.data);
    listing_free(&work->listing);
}

const InputKind input_files = {.work_size = sizeof(Work),
                               .plan = plan,
                               .print_outlook = print_outlook,
                               .check_memory = check_memory,
                               .measure = measure,
                               .conclude = conclude,
                               .release = release};
