/* Runs the encoder over the input for every candidate, counting bits and keeping no chunk. */
#ifndef SIM_FILES_TUNE_MEASURE_H
#define SIM_FILES_TUNE_MEASURE_H

#include "sim/files/inputs.h"
#include "sim/files/tune/candidates.h"

typedef struct {
    const Inputs *inputs; /* borrowed */
    Candidates candidates;
    unsigned threads;
    Simd simd;
    double memory; /* the bytes that may be used */
    const atomic_bool *stop;
    bool quiet;
    /* Set by measure_all: */
    uint64_t bytes, checksum; /* of the input */
    size_t passes;
    bool partial; /* a candidate was left out for lack of memory, or not reached */
} Measurement;

/* Fills in the candidates, and removes those that are left out or, after a failure, not done. Files
 * are read again for as many groups of candidates as memory calls for; a stream is read once, for
 * all of them. */
Status measure_all(Measurement *measurement, Error *error);

#endif
