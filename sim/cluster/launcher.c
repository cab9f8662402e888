#include "sim/cluster/launcher.h"

#include "model/base/array.h"

/* Set to anything, it makes each process run its command by itself. */
#define ALONE "DEDUP_SIMULATE_ALONE"

/* The variables that give the number of processes, and this one's rank. Under Slurm, mpirun starts
 * its daemons with srun, so the first launcher that is found is the one that counts. */
typedef struct {
    const char *size, *rank;
    const char *interactive; /* if this is set, only one of the processes was started */
} Launcher;

static const Launcher launchers[] = {
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", NULL},
    {"PMI_SIZE", "PMI_RANK", NULL}, /* MPICH and its relatives, and srun --mpi=pmi2 */
    {NULL, "PMI_ID", NULL},         /* the same, through a port */
    {"SLURM_STEP_NUM_TASKS", NULL, "SLURM_PTY_PORT"}, /* a batch script has no step */
    {NULL, "PMIX_RANK", NULL},
};

static const char *variable(const char *name) {
    const char *text = name != NULL ? getenv(name) : NULL;
    return text != NULL && text[0] != '\0' ? text : NULL;
}

static const Launcher *find_launcher(void) {
    for (const Launcher *launcher = launchers; launcher < launchers + COUNT_OF(launchers);
         launcher++) {
        if (variable(launcher->size) != NULL || variable(launcher->rank) != NULL) {
            return variable(ALONE) == NULL && variable(launcher->interactive) == NULL ? launcher
                                                                                      : NULL;
        }
    }
    return NULL;
}

static unsigned long number(const char *name) {
    const char *text = variable(name);
    return text != NULL ? strtoul(text, NULL, 10) : 0;
}

bool launcher_may_have_peers(void) {
    const Launcher *launcher = find_launcher();
    return launcher != NULL && number(launcher->size) != 1;
}

Status launcher_require_all(unsigned joined, const char *cause, Error *error) {
    const Launcher *launcher = find_launcher();
    if (launcher == NULL || (number(launcher->size) <= joined && number(launcher->rank) < joined)) {
        return STATUS_OK;
    }
    return FAIL(error, STATUS_BAD_INPUT,
                "started as one of several processes, but %s; if each has a command of its own, "
                "set " ALONE "=1",
                cause);
}
