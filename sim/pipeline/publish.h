/* Everything that a campaign leaves behind. */
#ifndef SIM_PIPELINE_PUBLISH_H
#define SIM_PIPELINE_PUBLISH_H

#include "sim/pipeline/findings.h"

typedef struct {
    const char *folder;
    const char *command; /* that remakes it */
    unsigned formats;    /* of plots */
    bool quiet;
} Destination;

/* Writes results.json, results.csv and the plots, and prints the table. STATUS_VIOLATED if a check
 * is. */
Status publish_results(const Results *results, const Destination *destination, Error *error);
Status publish_campaign(const Campaign *campaign, const Destination *destination, Error *error);

/* Writes run.json: how this run went, which the results do not depend on. */
Status publish_run(const Queue *queue, const Destination *destination, double seconds,
                   Error *error);

/* Prints what each point still needs. */
Status publish_outlook(Campaign *campaign, Queue *queue);

#endif
