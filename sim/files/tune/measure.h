/* Measures every candidate on the input, counting bits and keeping no chunk. */
#ifndef SIM_FILES_TUNE_MEASURE_H
#define SIM_FILES_TUNE_MEASURE_H

#include "sim/files/tune/pass.h"
#include "sim/store/checkpoint.h"
#include "sim/store/file_record.h"

typedef struct {
    PassSetup setup;
    Candidates candidates;
    Checkpoint *checkpoint;   /* borrowed and open; or NULL */
    ARRAY(FileRecord) stored; /* by earlier runs, of whatever files */
    bool quiet;
    /* Set by measure_all: */
    Sequence sequence; /* on which all the candidates were measured */
    size_t passes;
    size_t computed, resumed; /* candidates that were measured, and that were taken from `stored` */
    bool partial;             /* a candidate was left out for lack of memory, or not reached */
} Measurement;

/* A RecordVisitor for a Measurement. */
Status measurement_take_record(void *measurement, const Record *record);

/* Fills in the candidates, and removes those that are left out or, after a failure, not done. Files
 * are read once for each group of candidates; a stream is read once, for all of them. Files that
 * change, vanish or are skipped get a warning. */
Status measure_all(Measurement *measurement, Error *error);

void measurement_free(Measurement *measurement);

#endif
