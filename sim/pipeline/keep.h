/* Measured results are not replaced by those of another kind. */
#ifndef SIM_PIPELINE_KEEP_H
#define SIM_PIPELINE_KEEP_H

#include "sim/results/results.h"

/* If the folder has results measured on sources or on files, and the coming ones are not, moves
 * those and their figures into a subfolder kept-N, and says so. The checkpoint stays, since it
 * serves every kind. */
Status keep_other_results(const char *folder, const Results *coming, Error *error);

#endif
