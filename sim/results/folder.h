/* The folder that results are written to. */
#ifndef SIM_RESULTS_FOLDER_H
#define SIM_RESULTS_FOLDER_H

#include "model/base/status.h"

/* What was measured to make some results. Those of the formulas alone take no time to remake. */
typedef enum { MEASURED_NOTHING, MEASURED_SOURCES, MEASURED_FILES } Measured;

/* STATUS_BAD_INPUT if the folder's results.json has measurements of another kind than those that
 * are to replace it. */
Status results_check_replaceable(const char *folder, Measured coming, Error *error);

#endif
