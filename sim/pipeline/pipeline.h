/* The one flow behind run, tune and bounds: from a request to trials, Results, tables and plots. */
#ifndef SIM_PIPELINE_PIPELINE_H
#define SIM_PIPELINE_PIPELINE_H

#include "sim/pipeline/request.h"

/* What is done gets published, as partial, even after a failure or an interruption.
 * STATUS_VIOLATED if all went well and a check is violated. */
Status pipeline_run(const Request *request, Error *error);

#endif
