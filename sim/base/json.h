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

/* A list of objects that are made, written and deleted one at a time. */
typedef struct {
    const cJSON *place; /* an empty list in the tree */
    size_t count;
    void (*fill)(const void *context, size_t index, cJSON *object);
    const void *context;
} JsonLongList;

Status json_write_long(const cJSON *root, JsonLongList list, const char *folder, const char *name,
                       Error *error);

/* Reads a file that this program wrote. The caller deletes `*root`. */
Status json_read(const char *path, cJSON **root, Error *error);

/* The same, but each list of counts under `key` becomes one string, "1, 2, 3", which is exact and
 * takes a tenth of the memory. */
Status json_read_long(const char *path, const char *key, cJSON **root, Error *error);

/* In the text of a file, the offset of the first list under `key`, or `size` if there is none. */
size_t json_find_list(const char *text, size_t size, const char *key);

#endif
