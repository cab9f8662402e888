/* A job is some consecutive trials of one source under some settings. Its outcome is a record, the
 * same bytes that go into the checkpoint and between ranks (docs/campaigns.md). */
#ifndef SIM_JOBS_JOB_H
#define SIM_JOBS_JOB_H

#include "schemes/engines/engine.h"
#include "sim/base/files.h"

/* How trials are computed. None of it changes a result. */
typedef struct {
    const Engine *engine; /* NULL for the fastest */
    Simd simd;
    unsigned threads; /* 0 for each rank's own default */
} Method;

typedef struct {
    const Source *source;
    Stratum stratum;
    uint64_t seed;
    uint64_t first_trial, trial_count;
    const Setting *settings;
    size_t setting_count;
    unsigned thrift; /* of its Plan */
    size_t ticket;   /* for whoever handed it out */
} Job;

typedef struct {
    Bytes record;
    double risk; /* the largest chance, over its trials, that a tally is wrong */
} Outcome;

/* Runs a job, within a team of `threads` OpenMP threads. The monitor counts in trials. The trials
 * that finished are in the record even if the status is not STATUS_OK; with none it is empty. The
 * caller frees the record. */
Status job_run(const Job *job, const Method *method, unsigned threads, const Monitor *monitor,
               Outcome *outcome);

#endif
