#include "sim/base/process/machine.h"

#include "sim/base/text.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* A signal handler can reach nothing but a global. */
static atomic_bool interrupted;

/* The rest of the first line of a file that starts with `prefix`, or "". */
static Text line_after(const char *path, const char *prefix) {
    Text line = {""}, rest = {""};
    FILE *file = fopen(path, "re");
    while (file != NULL && rest.text[0] == '\0' && fgets(line.text, sizeof line.text, file)) {
        if (strncmp(line.text, prefix, strlen(prefix)) == 0) {
            line.text[strcspn(line.text, "\n")] = '\0';
            rest = text_format("%s", line.text + strlen(prefix));
        }
    }
    if (file != NULL) {
        fclose(file);
    }
    return rest;
}

static double limit_in(const char *path, const char *prefix) {
    double limit = strtod(line_after(path, prefix).text, NULL);
    return limit > 0 ? limit : INFINITY;
}

double machine_memory(void) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, 1024 * limit_in("/proc/meminfo", "MemAvailable:"));
    bytes = fmin(bytes, limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
    Text group = text_format("%s/", line_after("/proc/self/cgroup", "0::").text);
    for (char *slash = NULL; (slash = strrchr(group.text, '/')) != NULL;) {
        *slash = '\0';
        bytes =
            fmin(bytes, limit_in(text_format("/sys/fs/cgroup%s/memory.max", group.text).text, ""));
    }
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        bytes = fmin(bytes, (double)limit.rlim_cur);
    }
    return bytes;
}

Status machine_require_memory(double bytes, const char *what, const char *advice, Error *error) {
    double available = machine_memory();
    return bytes <= available
               ? STATUS_OK
               : FAIL(error, STATUS_FAILED, "%s: needs about %s of memory, and %s is available%s",
                      what, text_bytes(bytes).text, text_bytes(available).text, advice);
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
    return &interrupted;
}
