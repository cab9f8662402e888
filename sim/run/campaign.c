#include "sim/run/campaign.h"

#include "sim/cluster/cluster.h"

#include <math.h>

/* Measured from the peak memory of runs with many of each. */
#define BYTES_PER_ENCODING (sizeof(Tally) + 24.0)
#define BYTES_PER_STRATUM 4000.0
#define BYTES_PER_ROW 2800.0
#define BYTES_PER_POINT 12000.0

#define FOR_EACH_POINT(point, campaign)                                                            \
    for (Point * (point) = (campaign)->points.data;                                                \
         (point) < (campaign)->points.data + (campaign)->points.count; (point)++)

Status campaign_init(Campaign *campaign, const Config *config) {
    *campaign = (Campaign){.config = config, .threads = 1};
    TRY(ARRAY_RESERVE(&campaign->points, config->sources.count));
    for (size_t i = 0; i < config->sources.count; i++) {
        TRY(point_init(&campaign->points.data[campaign->points.count++], config,
                       &config->sources.data[i]));
    }
    return STATUS_OK;
}

static Status take_record(void *context, const Record *record) {
    Campaign *campaign = context;
    FOR_EACH_POINT(point, campaign) {
        if (!campaign->resumed) {
            TRY(point_expect_records(point));
        }
        TRY(trials_take(&point->trials, record));
        TRY(trials_take(&point->pilots, record));
    }
    campaign->resumed = true;
    return STATUS_OK;
}

Status campaign_resume(Campaign *campaign, Checkpoint *checkpoint, Error *error) {
    return checkpoint_load(checkpoint, take_record, campaign, error);
}

/* Sets `*searching` if the point has an open search. */
static Status request_pilots(Point *point, Queue *queue, bool *searching) {
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        if (search_is_open(search)) {
            *searching = true;
            TRY(search_request(search, &point->pilots, queue));
        }
    }
    return STATUS_OK;
}

static Status advance_searches(Point *point, const Config *config) {
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        TRY(search_advance(&point->searches[i], &point->pilots));
    }
    return point_list_entries(point, config);
}

size_t campaign_open_searches(const Point *point) {
    size_t count = 0;
    for (size_t id = 0; id < SCHEME_COUNT; id++) {
        count += search_is_open(&point->searches[id]);
    }
    return count;
}

Status campaign_request_outlook(const Campaign *campaign, Point *point, Queue *queue,
                                uint64_t count) {
    Status status = STATUS_OK;
    Settings settings = {0};
    bool searching = false;
    TRY(advance_searches(point, campaign->config));
    ARRAY_FOR_EACH(setting, &point->settings) {
        TRY_OUT(ARRAY_PUSH(&settings, *setting));
    }
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        if (search_is_open(search)) {
            TRY_OUT(ARRAY_PUSH(&settings, setting_make(search->scheme->id, search->best)));
        }
    }
    TRY_OUT(request_pilots(point, queue, &searching));
    status = trials_request(&point->trials, queue, &settings, count);
out:
    free(settings.data);
    return status;
}

CampaignSize campaign_size(const Campaign *campaign) {
    CampaignSize size = {.points = (double)campaign->points.count};
    FOR_EACH_POINT(point, campaign) {
        double rows = (double)(point->settings.count + campaign_open_searches(point));
        size.rows += rows;
        size.encodings += (double)point->count * rows;
        size.strata += (double)(point->trials.strata.count + point->pilots.strata.count);
    }
    return size;
}

double campaign_tally_memory(CampaignSize size) {
    return BYTES_PER_ENCODING * size.encodings + BYTES_PER_STRATUM * size.strata;
}

double campaign_result_memory(CampaignSize size) {
    return BYTES_PER_ROW * size.rows + BYTES_PER_POINT * size.points;
}

static double bookkeeping_memory(const Campaign *campaign) {
    CampaignSize size = campaign_size(campaign);
    return campaign_tally_memory(size) + campaign_result_memory(size);
}

/* Checks what is queued. */
static Status check_queued(const Campaign *campaign, const Queue *queue, double bookkeeping,
                           Error *error) {
    const Batch *largest = NULL;
    for (size_t i = 0; i < queue->batches.count; i++) {
        const Batch *batch = &queue->batches.data[i];
        largest = largest == NULL || batch->cost.memory > largest->cost.memory ? batch : largest;
    }
    if (largest == NULL) {
        return STATUS_OK;
    }
    Demand demand = {largest->cost.memory, largest->end_row - largest->next_row, bookkeeping};
    if (bookkeeping > demand.rank_bytes) {
        return cluster_require_memory(&queue->method, demand, campaign->config->path,
                                      "; use fewer trials, points or settings", error);
    }
    const Source *source = largest->table->source;
    Text what = text_format("%s: point %td (%s)", campaign->config->path,
                            source - campaign->config->sources.data, source_describe(source).text);
    return cluster_require_memory(&queue->method, demand, what.text,
                                  largest->cost.engine == &engine_stream &&
                                          engine_blocks.supports(source, largest->settings.data)
                                      ? "; --engine blocks needs far less"
                                      : "; fewer settings at a time, or longer chunks, need less",
                                  error);
}

Status campaign_check_memory(Campaign *campaign, Queue *queue, Error *error) {
    Status status = STATUS_OK;
    FOR_EACH_POINT(point, campaign) {
        TRY_OUT(campaign_request_outlook(campaign, point, queue, point->count));
    }
    status = check_queued(campaign, queue, bookkeeping_memory(campaign), error);
out:
    queue_clear(queue);
    return status;
}

static Status run_searches(Campaign *campaign, Queue *queue, Error *error) {
    for (bool searching = true; searching;) {
        searching = false;
        FOR_EACH_POINT(point, campaign) {
            TRY(advance_searches(point, campaign->config));
            TRY(request_pilots(point, queue, &searching));
        }
        TRY(check_queued(campaign, queue, 0, error));
        TRY(queue_run(queue, "searching for the best M", error));
    }
    return STATUS_OK;
}

/* That of the point's least precise setting. */
static Status judge_precision(const Point *point, double goal, Precision *worst) {
    *worst = PRECISION_REACHED;
    for (size_t i = 0; i < point->settings.count && *worst != PRECISION_LACKING; i++) {
        Evidence evidence;
        Estimate estimate;
        (void)trials_evidence(&point->trials, &point->settings.data[i], point->count, &evidence);
        TRY(estimate_make(&estimate, &evidence));
        Precision precision = stopping_judge(&estimate, goal);
        *worst = precision < *worst ? precision : *worst;
    }
    return STATUS_OK;
}

/* Ends the point, or raises its count. */
static Status apply_rule(Point *point, const TrialRule *rule) {
    Precision precision = PRECISION_REACHED;
    uint64_t most = rule->most;
    if (rule->automatic) {
        TRY(judge_precision(point, AUTO_PRECISION, &precision));
        TRY(trials_affordable(&point->trials, &point->settings, AUTO_SECONDS, &most));
    } else if (rule->precision > 0) {
        TRY(judge_precision(point, rule->precision, &precision));
    }
    if (precision == PRECISION_LACKING && point->count < most) {
        point->count = stopping_next_count(point->count, most);
    } else if (precision == PRECISION_LACKING) {
        point->ending = rule->automatic ? ENDED_BY_BUDGET : ENDED_BY_MAX;
    } else if (rule->precision == 0 && point->count == rule->least) {
        point->ending = ENDED_BY_COUNT;
    } else {
        point->ending = precision == PRECISION_REACHED ? ENDED_BY_PRECISION : ENDED_BY_BRACKET;
    }
    return STATUS_OK;
}

static bool goes_on(const Point *point) {
    return point->ending == ENDED_BY_INTERRUPT;
}

static Status run_trials(Campaign *campaign, Queue *queue, Error *error) {
    for (bool unfinished = true; unfinished;) {
        FOR_EACH_POINT(point, campaign) {
            if (goes_on(point)) {
                TRY(trials_request(&point->trials, queue, &point->settings, point->count));
            }
        }
        TRY(check_queued(campaign, queue, bookkeeping_memory(campaign), error));
        TRY(queue_run(queue, "trials", error));
        unfinished = false;
        FOR_EACH_POINT(point, campaign) {
            if (goes_on(point)) {
                TRY(apply_rule(point, &campaign->config->trials));
            }
            unfinished |= goes_on(point);
        }
    }
    return STATUS_OK;
}

Status campaign_run(Campaign *campaign, Queue *queue, Error *error) {
    Status status = run_searches(campaign, queue, error);
    status = status == STATUS_OK ? run_trials(campaign, queue, error) : status;
    queue_clear(queue);
    campaign->threads = queue->threads;
    campaign->measured = true;
    campaign->partial = status != STATUS_OK;
    return status;
}

void campaign_free(Campaign *campaign) {
    FOR_EACH_POINT(point, campaign) {
        point_free(point);
    }
    free(campaign->points.data);
    *campaign = (Campaign){0};
}
