#include "sim/pipeline/tune.h"

#include "sim/base/process/machine.h"
#include "sim/cli/options.h"
#include "sim/pipeline/publish.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

const Option option_overcommit = {
    "--overcommit", NULL, "Try a setting even if it fits in memory only when chunks repeat.",
    false};

/* Without --out, the results are named after the config, or else after the first input. */
static Status choose_folder(const Arguments *arguments, const Config *config, Path *folder,
                            Error *error) {
    const char *first = config->dataset.files.data[0];
    Path real;
    if (config->path != NULL) {
        return options_folder(arguments, config->path, "", folder, error);
    }
    const char *name = strcmp(first, "-") == 0              ? "stdin"
                       : realpath(first, real.text) != NULL ? real.text
                                                            : first;
    return options_folder(arguments, name, "_tune", folder, error);
}

static Status list_inputs(const Config *config, const char *folder, Inputs *inputs, Error *error) {
    Path base = {""}, path;
    if (config->path != NULL) {
        TRY(path_join(&base, "", config->path, "", error));
        *basename(base.text) = '\0';
    }
    for (size_t i = 0; i < config->dataset.files.count; i++) {
        const char *file = config->dataset.files.data[i];
        bool stands_alone = file[0] == '/' || strcmp(file, "-") == 0;
        TRY(path_join(&path, stands_alone ? "" : base.text, file, "", error));
        TRY(inputs_add(inputs, path.text, folder, error));
    }
    return STATUS_OK;
}

static Status check_memory(const Measurement *measurement, Error *error) {
    for (size_t i = 0; i < measurement->candidates.count; i++) {
        const Candidate *candidate = &measurement->candidates.data[i];
        double bytes = candidate_memory(candidate, measurement->inputs->bytes);
        if (bytes > measurement->memory) {
            TRY(machine_require_memory(
                bytes, candidate_describe(candidate).text,
                "; give larger values with -M and -D or, if most chunks repeat, tune --overcommit",
                error));
        }
    }
    return STATUS_OK;
}

static void print_outlook(const Measurement *measurement) {
    printf("%10s  setting\n", "memory");
    for (size_t i = 0; i < measurement->candidates.count; i++) {
        const Candidate *candidate = &measurement->candidates.data[i];
        printf("%10s  %s\n",
               text_bytes(candidate_memory(candidate, measurement->inputs->bytes)).text,
               candidate_describe(candidate).text);
    }
    printf("For %s of files in which no chunk repeats; %s is available.\n",
           text_bytes((double)measurement->inputs->bytes).text,
           text_bytes(measurement->memory).text);
}

/* run.json, as for a campaign that the stream engine ran. */
static Status publish_pace(const Measurement *measurement, const Destination *destination,
                           double seconds, Error *error) {
    size_t count = measurement->candidates.count;
    Queue queue = {.method.simd = measurement->simd,
                   .threads = measurement->threads,
                   .ranks = 1,
                   .computed = count,
                   .computed_here = count,
                   .used_stream = true};
    for (size_t i = 0; i < count; i++) { /* the chance that two fingerprints collide */
        double entries = (double)measurement->candidates.data[i].tally.dictionary;
        queue.risk += 0x1p-129 * entries * entries;
    }
    return publish_run(&queue, destination, seconds, error);
}

static Status measure_and_publish(const Config *config, Measurement *measurement,
                                  const Destination *destination, Error *error) {
    Status status = STATUS_OK;
    double started = machine_seconds();
    Results results;
    measurement->stop = machine_catch_interrupts();
    TRY(measure_all(measurement, error));
    TRY_OUT(results_of_files(&results, config, measurement));
    TRY_OUT(publish_results(&results, destination, error));
    status = publish_pace(measurement, destination, machine_seconds() - started, error);
out:
    results_free(&results);
    return status;
}

Status tune_run(const Arguments *arguments, const Config *config, bool dry, Error *error) {
    Status status = STATUS_OK;
    bool quiet = arguments_has(arguments, &option_quiet);
    Inputs inputs = {0};
    Measurement measurement = {.inputs = &inputs, .memory = machine_memory(), .quiet = quiet};
    Path folder;
    Destination destination = {
        .folder = folder.text, .command = arguments->line, .formats = 0, .quiet = quiet};
    int lock = -1;
    TRY(options_threads(arguments, &measurement.threads, error));
    TRY(options_simd(arguments, &measurement.simd, error));
    TRY(options_formats(arguments, &destination.formats, error));
    TRY(choose_folder(arguments, config, &folder, error));
    TRY_OUT(list_inputs(config, folder.text, &inputs, error));
    if (inputs.passed_over > 0) {
        notice("warning: inside the folders, %" PRIu64 " %s left out", inputs.passed_over,
               inputs.passed_over == 1 ? "symbolic link or special file is"
                                       : "symbolic links or special files are");
    }
    TRY_OUT(candidates_make(&measurement.candidates, config));
    candidates_prune(&measurement.candidates, inputs.bytes);
    if (dry) {
        print_outlook(&measurement);
        goto out;
    }
    if (!arguments_has(arguments, &option_overcommit)) {
        TRY_OUT(check_memory(&measurement, error));
    }
    TRY_OUT(folder_lock(folder.text, &lock, error));
    status = measure_and_publish(config, &measurement, &destination, error);
    close(lock);
out:
    free(measurement.candidates.data);
    inputs_free(&inputs);
    return status;
}
