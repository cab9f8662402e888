/* The cluster of a build without MPI. */
#include "sim/cluster/cluster.h"
#include "sim/cluster/launcher.h"

#ifndef WITH_MPI

bool cluster_is_built_in(void) {
    return false;
}

Status cluster_join(bool *leads, Error *error) {
    *leads = true;
    return launcher_ranks() <= 1
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "this build has no MPI; build it with make MPI=1");
}

unsigned cluster_ranks(void) {
    return 1;
}

void cluster_share(const JobSource *jobs, const Method *method, FailureHandler *fail) {
    (void)jobs;
    (void)method;
    (void)fail;
}

void cluster_stop_sharing(void) {
}

void cluster_leave(int exit_status) {
    (void)exit_status;
}

#endif
