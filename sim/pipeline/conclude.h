/* From what was measured to Results. Call results_free whatever the status. */
#ifndef SIM_PIPELINE_CONCLUDE_H
#define SIM_PIPELINE_CONCLUDE_H

#include "sim/files/listing.h"
#include "sim/files/tune/measure.h"
#include "sim/results/results.h"
#include "sim/run/campaign.h"

/* If the campaign was never run, the formulas alone. */
Status results_of_campaign(Results *results, const Campaign *campaign);

/* Adds to those results what is predicted for their settings. */
Status results_add_predictions(Results *results, const Campaign *campaign);

Status results_of_files(Results *results, const Config *config, const Listing *listing,
                        const Measurement *measurement);

#endif
