#include "sim/run/outlook.h"

#include "bounds/prediction/prediction.h"
#include "sim/base/process/machine.h"

#include <math.h>
#include <time.h>

/* A run plans each batch this often on one thread: to check the memory, and to queue it. Each job
 * then plans it again. */
enum { SERIAL_PLANNINGS = 2 };

/* Trials that one run of the queue shares out, in seconds of one core. */
typedef struct {
    double alone, side_by_side; /* for the first, of a rank with all its threads */
    double longest;             /* one trial, which no other core can shorten */
} Stage;

typedef struct {
    Stage pilots, reported;
    double planning;
    double all_bytes, most_bytes; /* of the trials that run side by side: the sum, and one's */
} Load;

double outlook_processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

/* `planning` is what the batch took to plan. */
static void add_batch(Load *load, const Batch *batch, double planning, double threads) {
    Stage *stage =
        batch->table->first_trial == SEARCH_FIRST_TRIAL ? &load->pilots : &load->reported;
    const Cost *cost = &batch->cost;
    double trials = (double)(batch->end_row - batch->next_row);
    double seconds = cost->seconds / (cost->scales ? threads : 1);
    double replanning = ceil(trials / (double)batch->job_trials) * planning;
    load->planning += SERIAL_PLANNINGS * planning;
    stage->longest = fmax(stage->longest, seconds);
    if (cost->alone) {
        stage->alone += trials * seconds + replanning;
    } else {
        stage->side_by_side += trials * cost->seconds + replanning;
        load->all_bytes += cost->memory;
        load->most_bytes = fmax(load->most_bytes, cost->memory / fmin(threads, trials));
    }
}

static double stage_seconds(Stage stage, const Outlook *outlook) {
    return fmax((stage.alone + stage.side_by_side / outlook->threads) / outlook->ranks,
                stage.longest);
}

static double load_seconds(const Load *load, const Outlook *outlook) {
    return load->planning + stage_seconds(load->pilots, outlook) +
           stage_seconds(load->reported, outlook);
}

/* Of a point whose first stages are `load`. A search, and "auto", end when their budget does. */
static Status add_further(Outlook *outlook, Campaign *campaign, Point *point, Queue *queue,
                          const Load *load) {
    const TrialRule *rule = &campaign->config->trials;
    double cores = outlook->threads * outlook->ranks,
           searches = (double)campaign_open_searches(point);
    outlook->further_seconds +=
        fmax(searches * AUTO_SECONDS / cores - stage_seconds(load->pilots, outlook), 0);
    double most = rule->automatic ? AUTO_SECONDS / cores : 0;
    if (rule->precision > 0) {
        Load longest = {0};
        Status status = campaign_request_outlook(campaign, point, queue, rule->most);
        ARRAY_FOR_EACH(batch, &queue->batches) {
            add_batch(&longest, batch, 0, outlook->threads);
        }
        queue_clear(queue);
        TRY(status);
        most = stage_seconds(longest.reported, outlook);
    }
    outlook->further_seconds += fmax(most - stage_seconds(load->reported, outlook), 0);
    return STATUS_OK;
}

/* Without a prediction a search starts from the best M for unedited blocks, and as a rule goes on
 * to smaller ones, which cost the most. */
static void expect_wider_searches(Point *point) {
    for (size_t id = 0; id < SCHEME_COUNT && !prediction_exists(point->subject.source); id++) {
        Search *search = &point->searches[id];
        search->low -= search_is_open(search) && search->low > search->lowest;
    }
}

static Status add_point(Outlook *outlook, Campaign *campaign, Point *point, Queue *queue,
                        Load *total) {
    PointOutlook added = {0};
    Load load = {0};
    if (!campaign->resumed) {
        expect_wider_searches(point);
    }
    double start = outlook_processor_seconds();
    Status status = campaign_request_outlook(campaign, point, queue, point->count);
    double planning = outlook_processor_seconds() - start;
    ARRAY_FOR_EACH(batch, &queue->batches) {
        const char *engine = batch->cost.engine->name;
        added.engine = added.engine == NULL || added.engine == engine ? engine : "both";
        added.encodings += (batch->end_row - batch->next_row) * batch->settings.count;
        added.memory = fmax(added.memory, batch->cost.memory);
        add_batch(&load, batch, planning / (double)queue->batches.count, outlook->threads);
        add_batch(total, batch, planning / (double)queue->batches.count, outlook->threads);
    }
    queue_clear(queue);
    TRY(status);
    added.seconds = load_seconds(&load, outlook);
    outlook->memory = fmax(outlook->memory, added.memory);
    TRY(ARRAY_PUSH(&outlook->points, added));
    return add_further(outlook, campaign, point, queue, &load);
}

Status outlook_make(Outlook *outlook, Campaign *campaign, Queue *queue) {
    Load total = {0};
    *outlook = (Outlook){.threads = fmin(queue->threads, machine_cores()), .ranks = queue->ranks};
    for (size_t i = 0; i < campaign->points.count; i++) {
        TRY(add_point(outlook, campaign, &campaign->points.data[i], queue, &total));
    }
    outlook->seconds = load_seconds(&total, outlook);
    outlook->memory =
        fmax(outlook->memory, fmin(total.all_bytes, queue->threads * total.most_bytes));
    return STATUS_OK;
}
