/* What a campaign's trials will take, by estimate (docs/campaigns.md). */
#ifndef SIM_RUN_OUTLOOK_H
#define SIM_RUN_OUTLOOK_H

#include "sim/run/campaign.h"

/* What a point still needs, taking the first stage of each search and rule. */
typedef struct {
    const char *engine; /* its name, "both", or NULL if nothing is left to do */
    uint64_t encodings;
    double memory;  /* bytes */
    double seconds; /* by the clock, if it had the cores to itself */
} PointOutlook;

typedef struct {
    ARRAY(PointOutlook) points;
    double threads, ranks; /* of the first, only as many as there are cores for */
    double memory;         /* of the trials that run at once */
    double seconds;        /* by the clock, with the planning of the trials */
    /* What later stages add at most, if a search stays in doubt or a precision is never reached. */
    double further_seconds;
} Outlook;

/* What this process has used. Other work on the machine does not change it. */
double outlook_processor_seconds(void);

/* The campaign must not be run afterwards. The caller frees `outlook->points.data` whatever the
 * status. */
Status outlook_make(Outlook *outlook, Campaign *campaign, Queue *queue);

#endif
