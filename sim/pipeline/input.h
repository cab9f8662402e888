/* The kinds of input that the pipeline measures. */
#ifndef SIM_PIPELINE_INPUT_H
#define SIM_PIPELINE_INPUT_H

#include "sim/pipeline/request.h"
#include "sim/results/results.h"
#include "sim/store/checkpoint.h"

/* How the measuring went, for run.json. The results do not depend on any of it. */
typedef struct {
    bool publishable;   /* it got far enough to have results */
    bool resumable;     /* the same command would go on from where it stopped */
    bool resumed;       /* it went on from an earlier run */
    const char *engine; /* NULL if none was needed */
    unsigned threads, ranks;
    uint64_t encodings, encodings_by_other_ranks, encodings_in_strata;
    double risk; /* the chance of a wrong count, at most */
} Effort;

/* The steps, in the order in which they are taken. `work` is `work_size` bytes that start zeroed.
 */
typedef struct {
    size_t work_size;
    /* Lists the points and their settings. It writes nothing, and may borrow `request`. */
    Status (*plan)(void *work, const Request *request, Error *error);
    /* Takes in what an earlier run left in the checkpoint; or NULL. */
    Status (*resume)(void *work, Checkpoint *checkpoint, Error *error);
    /* In place of the rest, for a dry run. */
    Status (*print_outlook)(void *work);
    /* Both NULL if there is nothing to measure. What is finished goes to the open checkpoint. */
    Status (*check_memory)(void *work, Error *error);
    Status (*measure)(void *work, Checkpoint *checkpoint, atomic_bool *stop, Effort *effort,
                      Error *error);
    /* The caller frees `results` whatever the status. */
    Status (*conclude)(const void *work, Results *results);
    /* Says what is worth knowing of how the measuring went, after the table; or NULL. */
    void (*remark)(const void *work);
    /* Called whatever the status, even before `plan`. */
    void (*release)(void *work);
} InputKind;

extern const InputKind input_sources, input_formulas, input_files;

#endif
