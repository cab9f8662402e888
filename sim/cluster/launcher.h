#ifndef SIM_CLUSTER_LAUNCHER_H
#define SIM_CLUSTER_LAUNCHER_H

#include <stdbool.h>

/* Whether mpirun or srun started this process. MPI_Init is slow, and can fail, without one. */
bool launcher_is_present(void);

/* How many ranks mpirun started, or 0. */
unsigned launcher_ranks(void);

#endif
