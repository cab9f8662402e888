/* A dry run of random sources. */
#ifndef SIM_PIPELINE_SOURCE_OUTLOOK_H
#define SIM_PIPELINE_SOURCE_OUTLOOK_H

#include "sim/run/campaign.h"

/* What each point will take, and the whole run from its config to its results. */
Status source_outlook_print(Campaign *campaign, Queue *queue, FILE *stream);

#endif
