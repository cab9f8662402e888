/* Files as input: one sequence, and so one trial under each setting. */
#include "sim/base/process/machine.h"
#include "sim/base/terminal.h"
#include "sim/cluster/cluster.h"
#include "sim/pipeline/conclude.h"
#include "sim/pipeline/input.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const Request *request;
    Listing listing;
    Measurement measurement;
} Work;

/* A path of a config is relative to the config's folder. */
static Status list_path(Listing *listing, const Config *config, const char *file, Error *error) {
    const char *base =
        config->path == NULL || file[0] == '/' || strcmp(file, "-") == 0 ? "" : config->path;
    char *path = NULL;
    if (asprintf(&path, "%.*s%s", (int)(basename(base) - base), base, file) < 0) {
        return STATUS_NO_MEMORY;
    }
    Status status = listing_add(listing, path, error);
    free(path);
    return status;
}

/* Names every unreadable file, so that one run shows all that needs mending. */
static Status refuse_unreadable(const Listing *listing, Error *error) {
    size_t count = 0;
    ARRAY_FOR_EACH(skipped, &listing->skipped) {
        if (!input_has_vanished(skipped->cause)) {
            if (count++ > 0) {
                notice("%s", error->message);
            }
            (void)input_refuse(skipped->path, skipped->cause, error);
        }
    }
    if (count == 0) {
        return STATUS_OK;
    }
    size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used,
             "; --skip-unreadable goes on without %s", count == 1 ? "it" : "these");
    return STATUS_BAD_INPUT;
}

static Status list_inputs(Listing *listing, const Request *request, Error *error) {
    Status status = STATUS_OK;
    const Dataset *dataset = &request->config.dataset;
    Progress progress = progress_start("listing", request->quiet);
    *listing = (Listing){.excludes = dataset->excludes.data,
                         .exclude_count = dataset->excludes.count,
                         .results_folder = request->folder.text,
                         .progress = &progress};
    for (size_t i = 0; status == STATUS_OK && i < dataset->files.count; i++) {
        status = list_path(listing, &request->config, dataset->files.data[i], error);
    }
    progress_finish(&progress);
    listing->progress = NULL;
    TRY(status);
    if (!dataset->skip_unreadable) {
        TRY(refuse_unreadable(listing, error));
    }
    ARRAY_FOR_EACH(skipped, &listing->skipped) {
        input_warn_skipped(skipped->path, skipped->cause);
    }
    return STATUS_OK;
}

static void tell_left_out(const Listing *listing, bool quiet) {
    if (listing->passed_over > 0) {
        notice("warning: inside the folders, %" PRIu64 " %s left out", listing->passed_over,
               listing->passed_over == 1 ? "symbolic link or special file is"
                                         : "symbolic links or special files are");
    }
    if (listing->exclude_count > 0 && listing->excluded == 0) {
        notice("warning: no path matches what is to be excluded");
    }
    if (listing->excluded > 0 && !quiet) {
        notice("%" PRIu64 " %s excluded", listing->excluded,
               listing->excluded == 1 ? "file or folder is" : "files or folders are");
    }
    if (listing->hard_links > 0 && !quiet) {
        notice("%" PRIu64 " %s left out, so that each file counts once", listing->hard_links,
               listing->hard_links == 1 ? "hard link or repeated path is"
                                        : "hard links or repeated paths are");
    }
}

static Status plan(void *context, const Request *request, Error *error) {
    Work *work = context;
    const Dataset *dataset = &request->config.dataset;
    Measurement *measurement = &work->measurement;
    work->request = request;
    TRY(list_inputs(&work->listing, request, error));
    tell_left_out(&work->listing, request->quiet);
    measurement->setup = (PassSetup){.inputs = &work->listing.inputs,
                                     .per_file = dataset->per_file,
                                     .skips_unreadable = dataset->skip_unreadable,
                                     .block_bytes = PASS_BLOCK_BYTES,
                                     .threads = cluster_threads(&request->method),
                                     .simd = request->method.simd};
    measurement->setup.memory = machine_available(); /* which allows for those threads */
    measurement->quiet = request->quiet;
    TRY(candidates_make(&measurement->candidates, &request->config));
    candidates_prune(&measurement->candidates, work->listing.inputs.bytes);
    return STATUS_OK;
}

static Status resume(void *context, Checkpoint *checkpoint, Error *error) {
    Work *work = context;
    return checkpoint_load(checkpoint, measurement_take_record, &work->measurement, error);
}

static Status check_memory(void *context, Error *error) {
    const Work *work = context;
    ARRAY_FOR_EACH(candidate, &work->measurement.candidates) {
        if (!work->request->overcommit) {
            TRY(memory_require(
                work->measurement.setup.memory,
                candidate_memory(candidate, work->listing.inputs.bytes),
                candidate_describe(candidate).text,
                "; give larger values with -M and -D or, if most chunks repeat, tune --overcommit",
                error));
        }
    }
    return STATUS_OK;
}

static bool fill_outlook_row(const void *context, size_t row, Text *cells) {
    const Work *work = context;
    const Candidate *candidate = &work->measurement.candidates.data[row];
    cells[0] = text_bytes(candidate_memory(candidate, work->listing.inputs.bytes));
    cells[1] = candidate_describe(candidate);
    return true;
}

static Status print_outlook(void *context) {
    static const TerminalColumn columns[] = {{"memory", .flush_right = true},
                                             {"setting", .wraps = true}};
    const Work *work = context;
    const Inputs *inputs = &work->listing.inputs;
    terminal_table(&(TerminalTable){columns, COUNT_OF(columns), work->measurement.candidates.count,
                                    fill_outlook_row, work},
                   stdout);
    terminal_line(stdout, "For %s of files in which no chunk repeats; %s is available.",
                  text_bytes((double)inputs->bytes).text,
                  memory_describe(work->measurement.setup.memory).text);
    return STATUS_OK;
}

static Status measure(void *context, Checkpoint *checkpoint, atomic_bool *stop, Effort *effort,
                      Error *error) {
    Work *work = context;
    Measurement *measurement = &work->measurement;
    if (cluster_ranks() > 1) {
        notice("warning: files are measured by rank 0 alone; the other ranks wait");
    }
    measurement->checkpoint = checkpoint;
    measurement->setup.stop = stop;
    Status status = measure_all(measurement, error);
    *effort = (Effort){.publishable = measurement->candidates.count > 0,
                       .resumable = measurement->candidates.count > 0,
                       .resumed = measurement->resumed > 0,
                       .engine = engine_stream.name,
                       .threads = measurement->setup.threads,
                       .ranks = 1,
                       .encodings = measurement->computed};
    ARRAY_FOR_EACH(candidate, &measurement->candidates) { /* two fingerprints may collide */
        double entries = (double)candidate->tally.dictionary;
        effort->risk += 0x1p-129 * entries * entries;
    }
    return status;
}

static Status conclude(const void *context, Results *results) {
    const Work *work = context;
    return results_of_files(results, &work->request->config, &work->listing, &work->measurement);
}

static void remark(const void *context) {
    const Work *work = context;
    const Request *request = work->request;
    size_t files = work->listing.inputs.files.count;
    if (files > 1 && !request->config.dataset.per_file && !request->quiet) {
        notice("the %zu files were joined, as in an archive; --per-file cuts at the end of each, "
               "as a backup tool does",
               files);
    }
}

static void release(void *context) {
    Work *work = context;
    measurement_free(&work->measurement);
    listing_free(&work->listing);
}

const InputKind input_files = {.work_size = sizeof(Work),
                               .plan = plan,
                               .resume = resume,
                               .print_outlook = print_outlook,
                               .check_memory = check_memory,
                               .measure = measure,
                               .conclude = conclude,
                               .remark = remark,
                               .release = release};
