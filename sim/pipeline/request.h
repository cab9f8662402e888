/* What the user asked for. Nothing below the commands sees their arguments. */
#ifndef SIM_PIPELINE_REQUEST_H
#define SIM_PIPELINE_REQUEST_H

#include "sim/config/config.h"
#include "sim/jobs/job.h"

/* Filled from the config and then the flags. */
typedef struct {
    /* Its files are relative to its folder or, if `config.path` is NULL, as typed. */
    Config config;
    Method method;
    Path folder;         /* for everything that is written */
    const char *command; /* that remakes the folder; borrowed */
    unsigned formats;    /* of plots: a bit for each FigureFormat */
    bool formulas_only;  /* draw no trials; for sources */
    bool bounds_only;    /* and predict nothing */
    bool dry;            /* only say what it would take */
    bool fresh;          /* discard the checkpoint */
    bool overcommit;     /* try settings for files that may not fit in memory */
    bool json;           /* print results.json in place of the table */
    bool quiet;
} Request;

#endif
