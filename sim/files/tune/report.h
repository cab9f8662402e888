/* What tune found, as results.json (docs/files.md) and as the tables that are read from it. */
#ifndef SIM_FILES_TUNE_REPORT_H
#define SIM_FILES_TUNE_REPORT_H

#include "sim/base/json.h"
#include "sim/files/tune/measure.h"

/* The caller deletes `*root` whatever the status. */
Status tune_results_build(const Config *config, const Measurement *measurement, cJSON **root);

/* The one point. */
static inline const cJSON *tune_point(const cJSON *results) {
    const cJSON *points = json_get(results, "points");
    return cJSON_IsArray(points) ? points->child : NULL;
}

/* An entry's encoded size in bits. */
static inline double tune_bits(const cJSON *entry) {
    return json_number(json_get(entry, "rate"), "mean");
}

/* "15.8%" of the input, or "-" if that is empty. */
Text tune_share(const cJSON *entry);

/* For the terminal: the best setting of each scheme. */
void tune_print(const cJSON *results, FILE *stream);

/* results.csv: a row for each setting. */
Status tune_write_csv(const cJSON *results, const char *folder, Error *error);

#endif
