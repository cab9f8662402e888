/* How much memory Linux still lets a process use, and which limit says so. */
#ifndef SIM_BASE_PROCESS_MEMORY_H
#define SIM_BASE_PROCESS_MEMORY_H

#include "model/base/status.h"
#include "sim/base/text.h"

typedef struct {
    double bytes; /* INFINITY if nothing limits it */
    Text limit;   /* for people: "free memory", "ulimit -d", ... */
} Memory;

typedef struct {
    Memory shared; /* with the other processes of the machine or the control group */
    Memory own;    /* by the process's resource limits */
} MemoryLimits;

typedef struct {
    const char *root; /* the folder that holds proc/ and sys/; "" for this machine */
    double address_limit, data_limit; /* ulimit -v and -d in bytes, or INFINITY */
    unsigned threads;                 /* that it will have at most, the first included */
    double stack_bytes;               /* of each thread but the first */
} Process;

MemoryLimits memory_limits(const Process *process);

/* The one with fewer bytes. */
Memory memory_least(Memory a, Memory b);

/* "1.5 GiB (ulimit -d)" */
Text memory_describe(Memory memory);

/* Fails, saying what `what` would need, what limits it and then `advice`, unless the bytes fit. */
Status memory_require(Memory available, double bytes, const char *what, const char *advice,
                      Error *error);

/* How many malloc arenas, besides the first, a process may have under that ulimit -v. */
unsigned memory_most_arenas(double address_limit);

#endif
