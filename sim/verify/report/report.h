/* A judged audit as verify.json, as verify.html and on the terminal (docs/verify.md). */
#ifndef SIM_VERIFY_REPORT_REPORT_H
#define SIM_VERIFY_REPORT_REPORT_H

#include "sim/base/json.h"
#include "sim/verify/audit.h"

void report_page(const Audit *audit, const char *title, FILE *stream);

void report_print(const Audit *audit, FILE *stream);

/* Writes the two files and gallery.json. `config` is NULL for the audit of the paper.
 * STATUS_VIOLATED if a row is. */
Status report_publish(const Audit *audit, const Config *config, const char *folder,
                      const char *command, Error *error);

#endif
