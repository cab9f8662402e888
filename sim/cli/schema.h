/* The end of configs/config.schema.json, which follows from the registries. `make schema` brings
 * the file up to date. */
#ifndef SIM_CLI_SCHEMA_H
#define SIM_CLI_SCHEMA_H

#include "model/base/status.h"

/* Writes `schema`, the text of that file, with its end made anew. False if it lacks the line that
 * marks where the end starts. */
bool schema_update(const char *schema, FILE *stream);

#endif
