/* What the environment says of the mpirun, mpiexec or srun that started this process. */
#ifndef SIM_CLUSTER_LAUNCHER_H
#define SIM_CLUSTER_LAUNCHER_H

#include "model/base/status.h"

/* Whether there may be other ranks to join. MPI_Init is slow, and can fail, without a launcher. */
bool launcher_may_have_peers(void);

/* Fails, giving `cause`, if the launcher started more processes than the `joined` ones: each would
 * run the whole command, as a rival of the others. */
Status launcher_require_all(unsigned joined, const char *cause, Error *error);

#endif
