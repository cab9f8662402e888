#include "sim/verify/lab.h"

#include "schemes/engines/engine.h"

#include <math.h>

bool lab_ok(Lab *lab, Status status) {
    lab->status = lab->status == STATUS_OK ? status : lab->status;
    return lab->status == STATUS_OK;
}

uint64_t lab_trials(const Lab *lab, double cost, uint64_t least, uint64_t most) {
    return (uint64_t)fmax((double)least, fmin((double)most, lab->seconds / cost));
}

void lab_run(Lab *lab, uint64_t count, bool split, LabTrial *trial, void *context) {
    _Atomic(Status) status = lab->status;
#pragma omp parallel num_threads(lab->threads)
    if (split) {
#pragma omp master
        for (uint64_t number = 0; number < count && status == STATUS_OK; number++) {
            status_merge(&status, trial(context, number));
        }
    } else {
#pragma omp for schedule(guided)
        for (uint64_t number = 0; number < count; number++) {
            status_merge(&status, status == STATUS_OK ? trial(context, number) : STATUS_OK);
        }
    }
    lab->status = status;
}
