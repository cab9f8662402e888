/* An experiment (docs/config.md). */
#ifndef SIM_CONFIG_CONFIG_H
#define SIM_CONFIG_CONFIG_H

#include "sim/config/dataset.h"
#include "sim/config/sources.h"
#include "sim/config/sweep.h"

#define CONFIG_MAX_BYTES ((size_t)1 << 20)
#define CONFIG_MAX_TRIALS UINT64_C(10000000)

/* Trials go on from `least` until every ratio's relative half-width is at most `precision`, or
 * `most` are done. A plain count has least = most and precision 0. */
typedef struct {
    uint64_t least, most;
    double precision;
} TrialRule;

typedef struct {
    const char *path;          /* borrowed; for messages */
    char *title, *description; /* NULL if not given */
    Sources sources;
    Dataset dataset;            /* instead of sources, if it has files */
    Sweep sweeps[SCHEME_COUNT]; /* by rising SchemeId, since the keys of JSON have no order */
    size_t sweep_count;
    TrialRule trials;
    uint64_t seed;
    char *predictions[SCHEME_COUNT]; /* by SchemeId: text to show beside its slopes, or NULL */
} Config;

/* The defaults, with no source. */
Config config_default(const char *path);

/* Call config_free whatever the status. */
Status config_load(Config *config, const char *path, Error *error);

/* The same from memory; `path` only names it. */
Status config_parse(Config *config, const char *bytes, size_t size, const char *path, Error *error);

/* For the commands that need a random source. */
Status config_require_sources(const Config *config, Error *error);

/* Files have no theorem to choose a value by. Returns false, and says why, if the sweep needs one.
 */
bool config_allows_sweep(const Config *config, const Sweep *sweep, Text *cause);

/* Keeps the schemes with a bit in `chosen`; one that the config lacks gets its default. */
void config_select_schemes(Config *config, unsigned chosen);

/* The config with defaults filled in and lists multiplied out. It is itself a valid config. */
cJSON *config_to_json(const Config *config);

void config_free(Config *config);

#endif
