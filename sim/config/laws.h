/* The laws of lengths in a config. */
#ifndef SIM_CONFIG_LAWS_H
#define SIM_CONFIG_LAWS_H

#include "model/law.h"
#include "sim/config/json/node.h"

/* The last is of the entries of all a config's tables, which take 40 bytes each. */
enum { LAWS_MAX = 10000, LAWS_MAX_TABLE = 10000, LAWS_MAX_ENTRIES = 5000000 };

/* It owns their tables. */
typedef struct {
    Law *data;
    size_t count, capacity;
    size_t entries;
} Laws;

/* Appends a law with each combination of its parameters' values, a range of constant lengths, or a
 * list of those. No length is below `least`, which is 0 or 1, and each is a multiple of `align`. */
Status laws_read(Laws *laws, const Node *list, uint64_t least, uint32_t align);

#endif
