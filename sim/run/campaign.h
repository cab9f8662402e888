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

/* What a point still needs, by estimate, taking the first stage of each search and rule. */
typedef struct {
    const char *engine; /* its name, "both", or NULL if nothing is left to do */
    uint64_t encodings;
    double memory;  /* bytes */
    double seconds; /* on one core */
} Outlook;

/* Call campaign_free whatever the status. */
Status campaign_init(Campaign *campaign, const Config *config);

/* Takes in the trials that the checkpoint has for this config. */
Status campaign_resume(Campaign *campaign, Checkpoint *checkpoint, Error *error);

Status campaign_outlook(Campaign *campaign, Queue *queue, size_t point, Outlook *outlook);

/* The bytes that holding and reporting the tallies of the first stage takes. */
double campaign_bookkeeping_memory(const Campaign *campaign);

/* Fails if a point would not fit in memory. */
Status campaign_check_memory(Campaign *campaign, Queue *queue, Error *error);

/* After a failure or an interruption the campaign is partial, and can still be reported. */
Status campaign_run(Campaign *campaign, Queue *queue, Error *error);

void campaign_free(Campaign *campaign);

#endif
