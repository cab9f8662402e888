#include "sim/verify/sampler.h"

#include "schemes/engines/engine.h"

#include <math.h>

bool sampler_ok(Sampler *sampler, Status status) {
    sampler->status = sampler->status == STATUS_OK ? status : sampler->status;
    return sampler->status == STATUS_OK;
}

uint64_t sampler_trials(const Sampler *sampler, double cost, uint64_t least, uint64_t most) {
    return (uint64_t)fmax((double)least, fmin((double)most, sampler->seconds / cost));
}

void sampler_run(Sampler *sampler, uint64_t count, SamplerTrial *trial, void *context) {
    _Atomic(Status) status = sampler->status;
#pragma omp parallel for schedule(guided) num_threads(sampler->threads)
    for (uint64_t number = 0; number < count; number++) {
        if (status == STATUS_OK) {
            status_merge(&status, trial(context, number));
        }
    }
    sampler->status = status;
}
