/* All the trials of a config: first the searches for the best M, then the reported trials, in
 * stages until each point's rule is met. */
#ifndef SIM_RUN_CAMPAIGN_H
#define SIM_RUN_CAMPAIGN_H

#include "sim/run/point.h"

typedef struct {
    const Config *config; /* borrowed */
    ARRAY(Point) points;
    unsigned threads; /* that reporting may use */
    bool resumed;     /* a checkpoint had trials */
    bool measured;    /* campaign_run was called */
    bool partial;     /* and did not finish */
} Campaign;

/* What the first stage of trials comes to. A row is a setting at a point, and an encoding is one
 * trial of a row. */
typedef struct {
    double points, rows, encodings;
    double strata;
} CampaignSize;

/* Call campaign_free whatever the status. */
Status campaign_init(Campaign *campaign, const Config *config);

/* Takes in the trials that the checkpoint has for this config. */
Status campaign_resume(Campaign *campaign, Checkpoint *checkpoint, Error *error);

size_t campaign_open_searches(const Point *point);

/* Queues the next pilot trials of a point, and what it lacks of `count` reported ones. An open
 * search's guess stands in for the M that it will find. */
Status campaign_request_outlook(const Campaign *campaign, Point *point, Queue *queue,
                                uint64_t count);

CampaignSize campaign_size(const Campaign *campaign);

/* The bytes that hold its tallies from the first trial on, and its results after the last. */
double campaign_tally_memory(CampaignSize size);
double campaign_result_memory(CampaignSize size);

/* Fails if a point would not fit in memory. */
Status campaign_check_memory(Campaign *campaign, Queue *queue, Error *error);

/* After a failure or an interruption the campaign is partial, and can still be reported. */
Status campaign_run(Campaign *campaign, Queue *queue, Error *error);

void campaign_free(Campaign *campaign);

#endif
