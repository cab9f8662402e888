/* What the process can ask of the machine: memory, cores, time and requests to stop. */
#ifndef SIM_BASE_PROCESS_MACHINE_H
#define SIM_BASE_PROCESS_MACHINE_H

#include "sim/base/process/memory.h"

enum { MACHINE_MAX_CORES = 8192 }; /* as many as Linux can be built for */

typedef struct {
    unsigned char has[MACHINE_MAX_CORES]; /* 0 or 1, by the core's number */
} Cores;

/* Says, before they start, how many threads will run, so that their stacks and malloc arenas are
 * allowed for. Under ulimit -v it also caps the arenas. */
void machine_expect_threads(unsigned threads);

MemoryLimits machine_memory_limits(void);

/* What this process can still use, with the limit that sets it; and the bytes alone. Each call
 * reads a dozen small files. */
Memory machine_available(void);
double machine_memory(void);

/* memory_require, of what is available. */
Status machine_require_memory(double bytes, const char *what, const char *advice, Error *error);

/* The cores that this process may run on, and how many they are. */
Cores machine_affinity(void);
unsigned machine_cores(void);

/* Seconds since some fixed moment. */
double machine_seconds(void);

void machine_sleep(double seconds);

/* From now on SIGINT, SIGTERM and SIGUSR1, which MPI launchers pass on without killing their ranks,
 * raise the returned flag instead of ending the process. */
atomic_bool *machine_catch_interrupts(void);

#endif
