#include "sim/base/process/machine.h"

#include <ctype.h>
#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* A signal handler can reach nothing but a global. */
static atomic_bool interrupted;

/* Like the limits that they count against, they belong to the whole process. 0 until it is told. */
static atomic_uint expected_threads;

static double resource_limit(int resource) {
    struct rlimit limit;
    bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? (double)limit.rlim_cur : INFINITY;
}

/* OMP_STACKSIZE is in KiB, unless B, K, M or G follows the number. */
static double stack_bytes(void) {
    const char *asked = getenv("OMP_STACKSIZE"), *units = "BKMG";
    char *rest = NULL;
    double number = asked != NULL ? strtod(asked, &rest) : 0;
    if (rest != NULL && number > 0) {
        rest += strspn(rest, " ");
        const char *unit = strchr(units, *rest != '\0' ? toupper((unsigned char)*rest) : 'K');
        if (unit != NULL) {
            return ldexp(number, 10 * (int)(unit - units));
        }
    }
    size_t bytes = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    return (double)bytes;
}

void machine_expect_threads(unsigned threads) {
    double address_limit = resource_limit(RLIMIT_AS);
    expected_threads = threads;
    if (isfinite(address_limit)) {
        (void)mallopt(M_ARENA_MAX, (int)memory_most_arenas(address_limit) + 1);
    }
}

MemoryLimits machine_memory_limits(void) {
    unsigned threads = expected_threads;
    Process process = {.root = "",
                       .address_limit = resource_limit(RLIMIT_AS),
                       .data_limit = resource_limit(RLIMIT_DATA),
                       .threads = threads > 0 ? threads : 1,
                       .stack_bytes = stack_bytes()};
    MemoryLimits limits = memory_limits(&process);
    Memory installed = {(double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                        {"installed memory"}};
    limits.shared = memory_least(limits.shared, installed);
    return limits;
}

Memory machine_available(void) {
    MemoryLimits limits = machine_memory_limits();
    return memory_least(limits.shared, limits.own);
}

double machine_memory(void) {
    return machine_available().bytes;
}

Status machine_require_memory(double bytes, const char *what, const char *advice, Error *error) {
    return memory_require(machine_available(), bytes, what, advice, error);
}

/* With OMP_PROC_BIND or OMP_PLACES, the runtime has narrowed this thread's mask to its own place.
 */
Cores machine_affinity(void) {
    Cores cores = {0};
    int numbers[MACHINE_MAX_CORES];
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        if (count <= MACHINE_MAX_CORES) {
            omp_get_place_proc_ids(place, numbers);
            for (int i = 0; i < count; i++) {
                cores.has[numbers[i] % MACHINE_MAX_CORES] = 1;
            }
        }
    }
    cpu_set_t mask[MACHINE_MAX_CORES / CPU_SETSIZE];
    if (sched_getaffinity(0, sizeof mask, mask) == 0) {
        for (size_t core = 0; core < MACHINE_MAX_CORES; core++) {
            cores.has[core] |= CPU_ISSET_S(core, sizeof mask, mask) != 0;
        }
    }
    return cores;
}

unsigned machine_cores(void) {
    Cores cores = machine_affinity();
    unsigned count = 0;
    for (size_t core = 0; core < MACHINE_MAX_CORES; core++) {
        count += cores.has[core];
    }
    return count > 0 ? count : 1;
}

double machine_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void machine_sleep(double seconds) {
    nanosleep(&(struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))}, NULL);
}

static void note_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

atomic_bool *machine_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
    return &interrupted;
}
