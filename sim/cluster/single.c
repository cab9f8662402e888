/* The cluster of a build without MPI. */
#include "sim/cluster/cluster.h"
#include "sim/cluster/launcher.h"

#ifndef WITH_MPI

bool cluster_is_built_in(void) {
    return false;
}

Status cluster_join(bool *leads, Error *error) {
    *leads = true;
    return launcher_require_all(1, "this build has no MPI; build it with make MPI=1, or MPI=mpich",
                                error);
}

unsigned cluster_ranks(void) {
    return 1;
}

const Rooms *cluster_survey(const Method *method) {
    static const Rooms none;
    (void)method;
    return &none;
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
