/* The `source` key of a config. */
#ifndef SIM_CONFIG_SOURCES_H
#define SIM_CONFIG_SOURCES_H

#include "model/parameter.h"
#include "model/source.h"
#include "sim/config/variations.h"

enum { SOURCES_MAX = 10000 };

extern const Parameter sources_A, sources_B, sources_align;

/* The sources share the tables of the laws and the variations, which the list owns. All zero is an
 * empty list. */
typedef struct {
    Source *data;
    size_t count, capacity;
    Laws laws;
    Variations variations;
} Sources;

/* Multiplies out the lists: A slowest, then B, then length, align, popularity, edits and the kind's
 * own parameters. */
Status sources_read(Sources *sources, const Node *node);

void sources_free(Sources *sources);

/* An object that sources_read turns back into the same source. */
cJSON *source_to_json(const Source *source);

/* "A = 100000, B = 1000000, L uniform on 500000..1500000" */
Text source_describe(const Source *source);

#endif
