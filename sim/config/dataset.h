/* The key `files` of a config, and those that go with it: real data in place of a source. */
#ifndef SIM_CONFIG_DATASET_H
#define SIM_CONFIG_DATASET_H

#include "schemes/scheme.h"
#include "sim/config/json/node.h"

typedef enum { ANCHOR_GEAR, ANCHOR_ZEROS, ANCHOR_COUNT } Anchor;

extern const char *const anchor_names[ANCHOR_COUNT];

/* How `variable` and `multi` cut. All zero is the default for files. */
typedef struct {
    Anchor anchor;
    uint64_t max_chunk; /* bits, for Gear; 0 lets each M have its own */
} Cutting;

/* Any bytes but NUL. */
typedef ARRAY(char *) FileNames;

typedef struct {
    FileNames files;    /* as written; none in a config that has a source */
    FileNames excludes; /* globs, none of them empty */
    bool per_file, skip_unreadable;
    Cutting cutting;
} Dataset;

/* From the root of a config. */
Status dataset_read(Dataset *dataset, const Node *root);

/* Appends a copy of `name`. */
Status file_names_add(FileNames *names, const char *name);

/* Appends a name to a JSON list without loss: as text if it is UTF-8, or else as {"hex": ...}. */
void file_name_write(const char *name, cJSON *list);

/* Adds the keys, in the form that dataset_read takes. */
void dataset_write(const Dataset *dataset, cJSON *root);

void dataset_free(Dataset *dataset);

/* Sets `max_chunk` from what was typed, or returns false and says why not. */
bool cutting_parse_max_chunk(Cutting *cutting, const char *typed, Text *cause);

Setting cutting_setting(Cutting cutting, SchemeId id, uint64_t parameter);

#endif
