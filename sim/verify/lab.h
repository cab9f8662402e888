/* What the measurements of one audit share. */
#ifndef SIM_VERIFY_LAB_H
#define SIM_VERIFY_LAB_H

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
} Lab;

/* Records a failure. True if there has been none. */
bool lab_ok(Lab *lab, Status status);

/* The trials of an estimated `cost` in seconds that fit a study. It depends on no clock. */
uint64_t lab_trials(const Lab *lab, double cost, uint64_t least, uint64_t most);

typedef Status LabTrial(void *context, uint64_t number);

/* Runs trials 0..count-1 side by side. */
void lab_run(Lab *lab, uint64_t count, LabTrial *trial, void *context);

#endif
