/* The laws of lengths in a config. */
#ifndef SIM_CONFIG_LAWS_H
#define SIM_CONFIG_LAWS_H

#include "model/law.h"
#include "sim/config/json/node.h"

enum { LAWS_MAX = 10000, LAWS_MAX_TABLE = 10000 };

/* It owns their tables. */
typedef ARRAY(Law) Laws;

/* Appends a law, a range of constant lengths, or a list of those. No length is below `least`, which
 * is 0 or 1. */
Status laws_read(Laws *laws, const Node *list, uint64_t least);

/* law_align, with a refusal at the node that the law was read from. */
Status laws_align(Law *law, uint32_t align, const Node *node);

#endif
