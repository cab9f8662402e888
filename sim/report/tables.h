/* results.json as tables. Both only read it. */
#ifndef SIM_REPORT_TABLES_H
#define SIM_REPORT_TABLES_H

#include "sim/analysis/interval.h"
#include "sim/base/json.h"
#include "sim/base/text.h"

/* For the terminal: each setting's measured ratio, its bound and the verdict. */
void table_print(const cJSON *results, FILE *stream);

/* results.csv: a row for each point and setting. */
Status table_write_csv(const cJSON *results, const char *folder, Error *error);

/* The verdict of the headline check, unless any check is violated. */
const char *table_verdict(const cJSON *entry);

/* "M = 10 (theorem)" */
Text table_setting(const cJSON *entry);

/* "1.1552 .. 1.1556", or "-" */
Text table_interval(Interval interval);

#endif
