/* What the launcher's environment says, with or without MPI. */
#include "sim/cluster/launcher.h"

#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"

#include <omp.h>

static unsigned variable(const char *name) {
    const char *text = getenv(name);
    return text != NULL ? (unsigned)strtoul(text, NULL, 10) : 0;
}

bool launcher_is_present(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

unsigned launcher_ranks(void) {
    return variable("OMPI_COMM_WORLD_SIZE");
}

unsigned cluster_local_ranks(void) {
    return (unsigned)max_u64(variable("OMPI_COMM_WORLD_LOCAL_SIZE"), 1);
}

unsigned cluster_threads(const Method *method) {
    unsigned threads = method->threads > 0 ? method->threads : (unsigned)omp_get_max_threads();
    if (method->threads == 0 && getenv("OMP_NUM_THREADS") == NULL) {
        threads = (unsigned)max_u64(machine_cores() / cluster_local_ranks(), 1);
    }
    machine_expect_threads(threads);
    return threads;
}
