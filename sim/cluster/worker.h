#ifndef SIM_CLUSTER_WORKER_H
#define SIM_CLUSTER_WORKER_H

/* The life of a rank other than 0: computes jobs until it is dismissed. */
void worker_serve(void);

#endif
