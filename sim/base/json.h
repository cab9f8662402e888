/* Writing JSON with exact numbers, which cJSON's own printer does not give, and reading it back.
 * main makes cJSON's allocations fatal, so building a tree needs no checks. */
#ifndef SIM_BASE_JSON_H
#define SIM_BASE_JSON_H

#include "model/base/status.h"

#include <cJSON.h>
#include <stdint.h>

/* The adders put a member in an object or, with a NULL key, an element in an array. */
cJSON *json_add(cJSON *parent, const char *key, cJSON *item);

/* Appends an empty object, and returns it. */
cJSON *json_add_object(cJSON *array);

/* The shortest text that reads back as `value`; null unless it is finite. */
void json_add_number(cJSON *parent, const char *key, double value);

void json_add_count(cJSON *parent, const char *key, uint64_t value);

/* A count that must stay exact: in quotes above 2^53, where most readers of JSON would round it. */
void json_add_exact(cJSON *parent, const char *key, uint64_t value);

/* An array of counts as a single node, however long. */
void json_add_counts(cJSON *parent, const char *key, const uint64_t *values, size_t count);

/* null for NULL. Bytes that are not UTF-8, as file names may have, become '?'. */
void json_add_text(cJSON *parent, const char *key, const char *text);

/* A member by its exact key, or NULL. `object` may be NULL or of any type, here and below. */
const cJSON *json_get(const cJSON *object, const char *key);

/* A number that was parsed, or added by the functions above; NAN for anything else. */
double json_number(const cJSON *object, const char *key);

/* "" for anything but a string. */
const char *json_text(const cJSON *object, const char *key);

Status json_write(const cJSON *root, const char *folder, const char *name, Error *error);

/* Reads a file that this program wrote. The caller deletes `*root`. */
Status json_read(const char *path, cJSON **root, Error *error);

#endif
