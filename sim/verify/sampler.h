/* What the measurements of one audit share. */
#ifndef SIM_VERIFY_SAMPLER_H
#define SIM_VERIFY_SAMPLER_H

#include "model/base/status.h"

#include <stdint.h>

typedef struct {
    uint64_t seed;
    unsigned threads;
    bool quick, quiet;
    double seconds;  /* of one core that a study may take, by estimate */
    uint64_t trials; /* of whole sequences, or 0 for as many as that time allows */
    /* The first failure stays here, so that a claim needs no error handling: it is given empty
     * measurements, and the audit stops after it. */
    Status status;
    Error *error;
} Sampler;

/* Records a failure. True if there has been none. */
bool sampler_ok(Sampler *sampler, Status status);

/* The trials of an estimated `cost` in seconds that fit a study. It depends on no clock. */
uint64_t sampler_trials(const Sampler *sampler, double cost, uint64_t least, uint64_t most);

typedef Status SamplerTrial(void *context, uint64_t number);

/* Runs trials 0..count-1 side by side. */
void sampler_run(Sampler *sampler, uint64_t count, SamplerTrial *trial, void *context);

#endif
