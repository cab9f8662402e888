/* The trials of one source from one number on: the ordinary ones, and those of every stratum that
 * the design of some setting asks for. */
#ifndef SIM_RUN_TRIALS_H
#define SIM_RUN_TRIALS_H

#include "sim/analysis/evidence.h"
#include "sim/run/queue.h"

typedef struct {
    TrialTable *table; /* owned; the queue holds on to it, so it must not move */
    Settings wanted;   /* while a request is put together */
    uint64_t rows;
} StratumTrials;

typedef struct {
    const Subject *subject; /* borrowed */
    uint64_t seed;
    bool reported; /* ordinary trials are run even for a setting whose estimate has strata */
    TrialTable ordinary;
    ARRAY(StratumTrials) strata;
} Trials;

Trials trials_make(const Subject *subject, uint64_t seed, uint64_t first_trial, uint64_t most,
                   bool reported);

/* Makes the tables of a setting's strata, so that trials_take knows their records. */
Status trials_expect(Trials *trials, const Setting *setting);

Status trials_take(Trials *trials, const Record *record);

/* Queues what a run of `count` trials still lacks under these settings. */
Status trials_request(Trials *trials, Queue *queue, const Settings *settings, uint64_t count);

/* What such a run has so far under one setting, which may be nothing. True if it is all there. */
bool trials_evidence(const Trials *trials, const Setting *setting, uint64_t count,
                     Evidence *evidence);

/* How many trials of these settings fit into `seconds`, by design_seconds. */
Status trials_affordable(const Trials *trials, const Settings *settings, double seconds,
                         uint64_t *count);

void trials_free(Trials *trials);

#endif
