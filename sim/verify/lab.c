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

void lab_run(Lab *lab, uint64_t count, LabTrial *trial, void *context) {
    _Atomic(Status) status = lab->status;
#pragma omp parallel for schedule(guided) num_threads(lab->threads)
    for (uint64_t number = 0; number < count; number++) {
        if (status == STATUS_OK) {
            status_merge(&status, trial(context, number));
        }
    }
    lab->status = status;
}
