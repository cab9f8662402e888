#include "sim/jobs/job.h"

#include "sim/store/record.h"

#include <math.h>

/* A trial shorter than this, in seconds, is not worth splitting among threads. */
#define SPLIT_FROM 0.01

static Status run_trial(const Job *job, uint64_t number, const Plan *plan, Simd simd,
                        const Monitor *monitor, Tally *tallies, Outcome *outcome) {
    Status status = STATUS_OK;
    Trial trial;
    double risk = 0;
    TRY_OUT(trial_init_within(&trial, job->source, job->stratum, job->seed, number, simd,
                              monitor->stop));
    TRY_OUT(plan->engine->measure(plan, &trial, monitor, tallies, &risk));
    TRY_OUT(record_add_trial(&outcome->record, trial.information, tallies, job->setting_count));
    outcome->risk = fmax(outcome->risk, risk);
out:
    trial_free(&trial);
    return status;
}

Status job_run(const Job *job, const Method *method, unsigned threads, const Monitor *monitor,
               Outcome *outcome) {
    Status status = STATUS_OK;
    Plan plan = {0};
    Monitor own = *monitor;
    uint64_t done = 0;
    Tally *tallies = array_zeroed(job->setting_count, sizeof *tallies);
    *outcome = (Outcome){0};
    if (tallies == NULL) {
        status = STATUS_NO_MEMORY;
        goto out;
    }
    TRY_OUT(plan_init(&plan, method->engine, job->source, job->settings, job->setting_count, 1));
    if (plan.seconds < SPLIT_FROM) {
        own.advance = NULL;
    } else if (threads > 1) {
        plan_free(&plan);
        TRY_OUT(plan_init(&plan, method->engine, job->source, job->settings, job->setting_count,
                          threads));
    }
    if (job->thrift > 0) {
        TRY_OUT(plan_set_thrift(&plan, job->thrift));
    }
    TRY_OUT(record_begin(&outcome->record,
                         stratum_derive_key(job->stratum, source_key(job->source, job->seed)),
                         job->first_trial, job->settings, job->setting_count));
    for (; done < job->trial_count; done++) {
        TRY_OUT(
            run_trial(job, job->first_trial + done, &plan, method->simd, &own, tallies, outcome));
    }
out:
    if (done > 0) {
        record_seal(&outcome->record);
    } else {
        outcome->record.count = 0;
    }
    plan_free(&plan);
    free(tallies);
    return status;
}
