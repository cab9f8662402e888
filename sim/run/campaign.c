#include "sim/run/campaign.h"

#include "sim/analysis/estimate.h"
#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"

#include <math.h>

/* A tally, its text in results.json three times over, and its share of a loaded checkpoint. */
#define BYTES_PER_ENCODING (sizeof(Tally) + 80.0)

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
    FOR_EACH_POINT(point, (Campaign *)context) {
        TRY(sheet_take(&point->sheet, record));
        TRY(sheet_take(&point->pilot, record));
    }
    return STATUS_OK;
}

Status campaign_resume(Campaign *campaign, Checkpoint *checkpoint, Error *error) {
    return checkpoint_load(checkpoint, take_record, campaign, error);
}

static bool is_open(const Search *search) {
    return search->scheme != NULL && !search->done;
}

/* Sets `*searching` if the point has an open search. */
static Status request_pilots(Point *point, Queue *queue, bool *searching) {
    Status status = STATUS_OK;
    Settings settings = {0};
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        TRY_OUT(is_open(&point->searches[i]) ? search_window(&point->searches[i], &settings)
                                             : STATUS_OK);
    }
    *searching |= settings.count > 0;
    status = queue_request(queue, &point->pilot, &settings, point->pilot.most_rows);
out:
    free(settings.data);
    return status;
}

static bool window_is_measured(const Search *search, const Sheet *pilot) {
    for (uint64_t M = search->low; M <= search->high; M++) {
        Setting setting = setting_make(search->scheme->id, M);
        if (sheet_rows_done(pilot, &setting, pilot->most_rows) < pilot->most_rows) {
            return false;
        }
    }
    return true;
}

/* Takes each search as far as the pilot trials at hand allow. */
static Status advance_searches(Point *point, const Config *config) {
    for (Search *search = point->searches; search < point->searches + SCHEME_COUNT; search++) {
        while (is_open(search) && window_is_measured(search, &point->pilot)) {
            search_step(search, &point->pilot);
        }
    }
    return point_list_entries(point, config);
}

/* An open search's current guess stands in for the M that it will find. */
static Status request_outlook(Point *point, Queue *queue) {
    Status status = STATUS_OK;
    Settings settings = {0};
    bool searching = false;
    for (size_t i = 0; i < point->settings.count; i++) {
        TRY_OUT(ARRAY_PUSH(&settings, point->settings.data[i]));
    }
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        TRY_OUT(is_open(search)
                    ? ARRAY_PUSH(&settings, setting_make(search->scheme->id, search->best))
                    : STATUS_OK);
    }
    TRY_OUT(request_pilots(point, queue, &searching));
    status = queue_request(queue, &point->sheet, &settings, point->trials);
out:
    free(settings.data);
    return status;
}

Status campaign_outlook(Campaign *campaign, Queue *queue, size_t point, Outlook *outlook) {
    TRY(advance_searches(&campaign->points.data[point], campaign->config));
    Status status = request_outlook(&campaign->points.data[point], queue);
    *outlook = (Outlook){.seconds = queue->seconds};
    for (size_t i = 0; i < queue->batches.count; i++) {
        const Batch *batch = &queue->batches.data[i];
        outlook->engine = batch->cost.engine;
        outlook->encodings += (batch->end_row - batch->next_row) * batch->settings.count;
        outlook->memory = fmax(outlook->memory, batch->cost.memory);
    }
    queue_clear(queue);
    return status;
}

double campaign_bookkeeping_memory(const Campaign *campaign) {
    double encodings = 0;
    FOR_EACH_POINT(point, campaign) {
        encodings += (double)point->trials * (double)max_u64(point->settings.count, 1);
    }
    return BYTES_PER_ENCODING * encodings;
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
    double trials = largest->cost.memory *
                    (double)min_u64(cluster_local_ranks(), largest->end_row - largest->next_row);
    if (bookkeeping > trials) {
        return machine_require_memory(bookkeeping + trials, campaign->config->path,
                                      "; use fewer trials, points or settings", error);
    }
    const Source *source = largest->sheet->source;
    Text what = text_format("%s: point %td (%s)", campaign->config->path,
                            source - campaign->config->sources.data, source_describe(source).text);
    return machine_require_memory(bookkeeping + trials, what.text,
                                  largest->cost.engine == &engine_stream &&
                                          engine_blocks.supports(source, largest->settings.data)
                                      ? "; --engine blocks needs far less"
                                      : "; fewer settings at a time, or longer chunks, need less",
                                  error);
}

Status campaign_check_memory(Campaign *campaign, Queue *queue, Error *error) {
    Status status = STATUS_OK;
    FOR_EACH_POINT(point, campaign) {
        TRY_OUT(advance_searches(point, campaign->config));
        TRY_OUT(request_outlook(point, queue));
    }
    status = check_queued(campaign, queue, campaign_bookkeeping_memory(campaign), error);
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

static Status is_precise(const Point *point, double precision, bool *precise) {
    *precise = true;
    for (size_t i = 0; i < point->settings.count && *precise; i++) {
        const Setting *setting = &point->settings.data[i];
        Estimate estimate;
        TRY(estimate_make(&estimate, point->source, &point->facts, setting,
                          sheet_column(&point->sheet, setting)->tallies.data,
                          point->sheet.information.data, point->trials));
        Interval ratio = estimate_ratio(&estimate, INTERVAL_MISS);
        *precise = (ratio.high - ratio.low) / 2 <= precision * ratio.mean;
    }
    return STATUS_OK;
}

/* The rule is tested at fixed counts, a quarter apart, so every machine stops at the same one. */
static Status apply_rule(Point *point, const TrialRule *rule) {
    bool precise = false;
    if (rule->precision == 0) {
        point->stopped = STOP_COUNT;
        return STATUS_OK;
    }
    TRY(is_precise(point, rule->precision, &precise));
    if (precise || point->trials == rule->most) {
        point->stopped = precise ? STOP_PRECISION : STOP_MAX;
    } else {
        point->trials = min_u64(rule->most, point->trials + (point->trials + 3) / 4);
    }
    return STATUS_OK;
}

static Status run_trials(Campaign *campaign, Queue *queue, Error *error) {
    for (bool unfinished = true; unfinished;) {
        FOR_EACH_POINT(point, campaign) {
            if (point->stopped == STOP_NOT_YET) {
                TRY(queue_request(queue, &point->sheet, &point->settings, point->trials));
            }
        }
        TRY(check_queued(campaign, queue, campaign_bookkeeping_memory(campaign), error));
        TRY(queue_run(queue, "trials", error));
        unfinished = false;
        FOR_EACH_POINT(point, campaign) {
            if (point->stopped == STOP_NOT_YET) {
                TRY(apply_rule(point, &campaign->config->trials));
            }
            unfinished |= point->stopped == STOP_NOT_YET;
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
