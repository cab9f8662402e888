/* JSON as people write it: with comments and trailing commas, and errors that name the line. */
#ifndef SIM_CONFIG_JSON_SYNTAX_H
#define SIM_CONFIG_JSON_SYNTAX_H

#include "model/base/status.h"

#include <cJSON.h>

/* Parses UTF-8 `text`, which it alters. In the tree, which the caller deletes, every node has its
 * line in `valueint`, and a number has its spelling in `valuestring`, since a double cannot hold
 * every count. */
Status syntax_parse(char *text, const char *name, cJSON **root, Error *error);

#endif
