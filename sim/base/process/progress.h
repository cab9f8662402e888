/* Progress and time left on standard error. Work that ends within seconds shows nothing. */
#ifndef SIM_BASE_PROCESS_PROGRESS_H
#define SIM_BASE_PROCESS_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* Not thread-safe. */
typedef struct {
    const char *label; /* borrowed */
    bool quiet, on_terminal, shown;
    double started, due;
} Progress;

Progress progress_start(const char *label, bool quiet);

/* `share` of the work, 0..1, is done. Cheap enough to call often. */
void progress_update(Progress *progress, double share);

/* For work of unknown size: so many bytes, or else files, are done. */
void progress_count(Progress *progress, uint64_t count, bool of_bytes);

/* Clears the line on a terminal. */
void progress_finish(Progress *progress);

#endif
