/* Random sources as input: a campaign of trials, or the formulas alone. */
#include "sim/base/process/machine.h"
#include "sim/base/terminal.h"
#include "sim/cluster/cluster.h"
#include "sim/pipeline/conclude.h"
#include "sim/pipeline/input.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    Campaign campaign;
    Queue queue;
    bool predicts;
} Work;

static Status plan(void *context, const Request *request, Error *error) {
    Work *work = context;
    work->queue = (Queue){.seed = request->config.seed,
                          .method = request->method,
                          .threads = cluster_threads(&request->method),
                          .ranks = cluster_ranks(),
                          .quiet = request->quiet};
    work->predicts = !request->bounds_only;
    TRY(config_check_predicted(&request->config, error));
    config_warn_unaligned(&request->config);
    return campaign_init(&work->campaign, &request->config);
}

static Status resume(void *context, Checkpoint *checkpoint, Error *error) {
    Work *work = context;
    return campaign_resume(&work->campaign, checkpoint, error);
}

typedef struct {
    const Campaign *campaign;
    Outlook *outlooks; /* by point */
    double cores;
} DryRun;

static bool fill_outlook_row(const void *context, size_t point, Text *cells) {
    const DryRun *dry = context;
    const Outlook *outlook = &dry->outlooks[point];
    const Text line[] = {
        text_format("%zu", point),
        text_format("%s", outlook->engine != NULL ? outlook->engine : "done"),
        text_format("%" PRIu64, outlook->encodings),
        text_bytes(outlook->memory),
        text_seconds(outlook->seconds / dry->cores),
        source_describe(dry->campaign->points.data[point].subject.source),
    };
    memcpy(cells, line, sizeof line);
    return true;
}

static Status print_outlook(void *context) {
    static const TerminalColumn columns[] = {
        {"point", .flush_right = true, .names_row = true},
        {.heading = "engine"},
        {"encodings", .flush_right = true},
        {"memory", .flush_right = true},
        {"time", .flush_right = true},
        {"source", .wraps = true},
    };
    Status status = STATUS_OK;
    Campaign *campaign = &((Work *)context)->campaign;
    Queue *queue = &((Work *)context)->queue;
    size_t points = campaign->points.count;
    DryRun dry = {campaign, array_zeroed(points, sizeof(Outlook)),
                  (double)queue->threads * queue->ranks};
    double seconds = 0, memory = 0;
    if (dry.outlooks == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < points; i++) {
        TRY_OUT(campaign_outlook(campaign, queue, i, &dry.outlooks[i]));
        seconds += dry.outlooks[i].seconds / dry.cores;
        memory = fmax(memory, dry.outlooks[i].memory);
    }
    terminal_table(&(TerminalTable){columns, COUNT_OF(columns), points, fill_outlook_row, &dry},
                   stdout);
    terminal_line(
        stdout, "In all, by rough estimate: %s on %.0f core%s, and %s of memory; %s is available.",
        text_seconds(seconds).text, dry.cores, dry.cores == 1 ? "" : "s",
        text_bytes(memory + campaign_bookkeeping_memory(campaign)).text,
        memory_describe(machine_available()).text);
    terminal_wrap(
        "An encoding is one trial under one setting. Those in the checkpoint are left out, and so "
        "is what a search for the best M or a precision target may go on to need.",
        0, 0, stdout);
out:
    free(dry.outlooks);
    return status;
}

static Status check_memory(void *context, Error *error) {
    Work *work = context;
    return campaign_check_memory(&work->campaign, &work->queue, error);
}

static void remark(const void *context) {
    const Work *work = context;
    const Queue *queue = &work->queue;
    if (queue->method.engine == &engine_blocks && queue->used_stream && !queue->quiet) {
        notice("symbols shorter than %d bits, and all that is not the paper's, are left to the "
               "stream engine",
               ENGINE_BLOCKS_SHORTEST);
    }
}

static Status measure(void *context, Checkpoint *checkpoint, atomic_bool *stop, Effort *effort,
                      Error *error) {
    Work *work = context;
    Queue *queue = &work->queue;
    queue->checkpoint = checkpoint;
    queue->stop = stop;
    Status status = campaign_run(&work->campaign, queue, error);
    *effort = (Effort){
        .publishable = true,
        .resumable = true,
        .resumed = work->campaign.resumed,
        .engine = queue->used_blocks   ? (queue->used_stream ? "blocks and stream" : "blocks")
                  : queue->used_stream ? "stream"
                                       : NULL,
        .threads = queue->threads,
        .ranks = queue->ranks,
        .encodings = queue->computed,
        .encodings_in_strata = queue->computed_in_strata,
        .encodings_by_other_ranks = queue->computed - queue->computed_here,
        .risk = queue->risk,
    };
    return status;
}

static Status conclude(const void *context, Results *results) {
    const Work *work = context;
    TRY(results_of_campaign(results, &work->campaign));
    return work->predicts ? results_add_predictions(results, &work->campaign) : STATUS_OK;
}

static Status conclude_without_trials(const void *context, Results *results) {
    const Point *point = ((const Work *)context)->campaign.points.data;
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        if (search->scheme != NULL) {
            notice("warning: the best M for %s takes trials to find, so it is left out",
                   search->scheme->name);
        }
    }
    return conclude(context, results);
}

static void release(void *context) {
    Work *work = context;
    campaign_free(&work->campaign);
}

const InputKind input_sources = {.work_size = sizeof(Work),
                                 .plan = plan,
                                 .resume = resume,
                                 .print_outlook = print_outlook,
                                 .check_memory = check_memory,
                                 .measure = measure,
                                 .conclude = conclude,
                                 .remark = remark,
                                 .release = release};

const InputKind input_formulas = {.work_size = sizeof(Work),
                                  .plan = plan,
                                  .conclude = conclude_without_trials,
                                  .release = release};
