/* Random sources as input: a campaign of trials, or the formulas alone. */
#include "sim/cluster/cluster.h"
#include "sim/pipeline/conclude.h"
#include "sim/pipeline/input.h"
#include "sim/pipeline/source_outlook.h"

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

static Status print_outlook(void *context) {
    Work *work = context;
    return source_outlook_print(&work->campaign, &work->queue, stdout);
}

static Status check_memory(void *context, Error *error) {
    Work *work = context;
    return campaign_check_memory(&work->campaign, &work->queue, error);
}

static void remark(const void *context) {
    const Work *work = context;
    const Queue *queue = &work->queue;
    if (queue->method.engine == &engine_blocks && queue->used_stream && !queue->quiet) {
        notice("symbols shorter than %d bits, edits, and schemes and kinds of source that are not "
               "the paper's are left to the stream engine",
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
