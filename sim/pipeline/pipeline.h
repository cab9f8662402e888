/* The one flow behind run, tune and bounds: from a request to trials, Results, tables and plots. */
#ifndef SIM_PIPELINE_PIPELINE_H
#define SIM_PIPELINE_PIPELINE_H

#include "sim/config/config.h"
#include "sim/run/job.h"

/* Filled from the config and then the flags. */
typedef struct {
    /* Its files are relative to its folder or, if `config.path` is NULL, as typed. */
    Config config;
    Method method;
    Path folder;         /* for everything that is written */
    const char *command; /* that remakes the folder; borrowed */
    unsigned formats;    /* of plots: a bit for each FigureFormat */
    bool formulas_only;  /* draw no trials; for sources */
    bool dry;            /* only say what it would take */
    bool fresh;          /* discard the checkpoint */
    bool overcommit;     /* try settings for files that may not fit in memory */
    bool quiet;
} Request;

/* What is done gets published, as partial, even after a failure or an interruption.
 * STATUS_VIOLATED if all went well and a check is violated. */
Status pipeline_run(const Request *request, Error *error);

#endif
