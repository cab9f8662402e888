/* What the process can ask of the machine: memory, time and requests to stop. */
#ifndef SIM_BASE_PROCESS_MACHINE_H
#define SIM_BASE_PROCESS_MACHINE_H

#include "model/base/status.h"

/* The bytes that this process can still use, within its control groups' and its own limits. */
double machine_memory(void);

/* Fails, saying what `what` would need and then `advice`, unless that many bytes are available. */
Status machine_require_memory(double bytes, const char *what, const char *advice, Error *error);

/* Seconds since some fixed moment. */
double machine_seconds(void);

void machine_sleep(double seconds);

/* From now on SIGINT and SIGTERM raise the returned flag instead of ending the process. */
atomic_bool *machine_catch_interrupts(void);

#endif
