#include "sim/base/process/machine.h"
#include "sim/cli/options.h"
#include "sim/cluster/cluster.h"
#include "sim/pipeline/publish.h"
#include "sim/pipeline/tune.h"

#include <inttypes.h>
#include <unistd.h>

static const Option option_engine = {"--engine", "auto|blocks|stream",
                                     "How trials are computed; the results are the same.", false};
static const Option option_fresh = {"--fresh", NULL, "Discard the checkpoint and start over.",
                                    false};
static const Option option_dry_run = {
    "--dry-run", NULL, "List the points with estimated memory and time, and stop.", false};

static Status read_method(const Arguments *arguments, Method *method, Error *error) {
    size_t engine = 0;
    TRY(arguments_choice(arguments, &option_engine, &engine, error));
    method->engine = engine_choices[engine];
    if (arguments_has(arguments, &option_threads)) {
        TRY(options_threads(arguments, &method->threads, error));
    }
    return options_simd(arguments, &method->simd, error);
}

static void note_how_it_went(const Queue *queue, bool resumed) {
    if (queue->method.engine == &engine_blocks && queue->used_stream && !queue->quiet) {
        notice("symbols shorter than %d bits, and schemes other than the paper's, are left to the "
               "stream engine",
               ENGINE_BLOCKS_SHORTEST);
    }
    if (resumed && !queue->quiet) {
        notice("went on from the checkpoint and computed %" PRIu64
               " new encodings; --fresh starts over",
               queue->computed);
    }
    if (queue->risk > 0x1p-30) {
        notice("warning: at this size the chance of a wrong count in a trial is only below %.1e",
               queue->risk);
    }
}

/* What is done gets published even when the trials fail, and then their failure is the one told. */
static Status run_and_publish(Campaign *campaign, Queue *queue, const Destination *destination,
                              Error *error) {
    double started = machine_seconds();
    bool resumed = queue->checkpoint->size > 0;
    Error later = {""};
    TRY(checkpoint_open(queue->checkpoint, error));
    queue->stop = machine_catch_interrupts();
    Status status = campaign_run(campaign, queue, error);
    Status published = publish_campaign(campaign, destination, &later);
    if (published == STATUS_OK || published == STATUS_VIOLATED) {
        note_how_it_went(queue, resumed);
        Status noted = publish_run(queue, destination, machine_seconds() - started, &later);
        published = noted != STATUS_OK ? noted : published;
    }
    if (status == STATUS_INTERRUPTED && error->message[0] == '\0') {
        return FAIL(error, status, "interrupted; the same command goes on from here");
    }
    if (status == STATUS_OK) {
        *error = later;
    }
    return status != STATUS_OK ? status : published;
}

static Status run_config(const Arguments *arguments, const Config *config, Queue *queue,
                         const Destination *destination, Error *error) {
    Status status = STATUS_OK;
    Campaign campaign;
    int lock = -1;
    bool dry = arguments_has(arguments, &option_dry_run);
    TRY_OUT(campaign_init(&campaign, config));
    /* A run that is refused for its size leaves no folder behind. */
    if (!dry && access(destination->folder, F_OK) != 0) {
        TRY_OUT(campaign_check_memory(&campaign, queue, error));
    }
    TRY_OUT(dry ? STATUS_OK : folder_lock(destination->folder, &lock, error));
    if (!arguments_has(arguments, &option_fresh)) {
        TRY_OUT(campaign_resume(&campaign, queue->checkpoint, error));
    }
    if (dry) {
        status = publish_outlook(&campaign, queue);
    } else {
        TRY_OUT(campaign_check_memory(&campaign, queue, error));
        status = run_and_publish(&campaign, queue, destination, error);
    }
out:
    checkpoint_close(queue->checkpoint);
    if (lock >= 0) {
        close(lock);
    }
    campaign_free(&campaign);
    return status;
}

static Status run_files(const Arguments *arguments, Config *config, Error *error) {
    const Option *const unused[] = {&option_seed, &option_trials, &option_engine};
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        if (arguments_has(arguments, unused[i])) {
            return FAIL(error, STATUS_BAD_INPUT, "%s: needs a random source, but %s names files",
                        unused[i]->flag, config->path);
        }
    }
    return tune_run(arguments, config, arguments_has(arguments, &option_dry_run), error);
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    const char *path = arguments->operands.data[0];
    bool quiet = arguments_has(arguments, &option_quiet);
    Config config;
    Path folder;
    Checkpoint checkpoint;
    Queue queue = {.ranks = cluster_ranks(), .checkpoint = &checkpoint, .quiet = quiet};
    Destination destination = {folder.text, arguments->line, 0, quiet};
    TRY_OUT(options_config(arguments, path, &config, error));
    if (config.dataset.files.count > 0) {
        status = run_files(arguments, &config, error);
        goto out;
    }
    TRY_OUT(config_require_sources(&config, error));
    TRY_OUT(read_method(arguments, &queue.method, error));
    TRY_OUT(options_formats(arguments, &destination.formats, error));
    TRY_OUT(options_folder(arguments, path, "", &folder, error));
    TRY_OUT(checkpoint_init(&checkpoint, folder.text, error));
    queue.seed = config.seed;
    queue.threads = cluster_threads(&queue.method);
    status = run_config(arguments, &config, &queue, &destination, error);
out:
    config_free(&config);
    return status;
}

const Command command_run = {
    .name = "run",
    .operands = "CONFIG",
    .summary = "Run a config: measure the rates, check the bounds, write results and plots. The "
               "word run may be left out.",
    .example = "simulate configs/running_example.json\n"
               "simulate configs/tiny.json --scheme multi -M 1:6 --trials 100 --out results/mine",
    .options =
        (const Option *const[]){&option_out, &option_seed, &option_trials, &option_schemes,
                                &option_anchors, &option_lengths, &option_threads, &option_engine,
                                &option_simd, &option_format, &option_no_plots, &option_fresh,
                                &option_dry_run, &option_quiet, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
