/* An experiment (docs/config.md). */
#ifndef SIM_CONFIG_CONFIG_H
#define SIM_CONFIG_CONFIG_H

#include "sim/config/dataset.h"
#include "sim/config/source_flags.h"
#include "sim/config/sources.h"
#include "sim/config/sweep.h"

#define CONFIG_MAX_BYTES ((size_t)1 << 20)
#define CONFIG_MAX_TRIALS UINT64_C(10000000)

enum { CONFIG_MAX_SCHEMES = 64 };

/* On files, a main parameter that is left out aims at chunks of 2^5 to 2^19 bits, which is 4 bytes
 * to 64 KiB. */
enum { CONFIG_FINEST_LOG = 5, CONFIG_COARSEST_LOG = 19 };

/* Trials go on from `least` until every ratio's relative half-width is at most `precision`, or
 * `most` are done. A plain count has least = most and precision 0. "auto" has precision 0 too, and
 * sets its own goal and limit. */
typedef struct {
    uint64_t least, most;
    double precision;
    bool automatic;
} TrialRule;

#define TRIALS_AUTO_NAME "auto"
#define TRIALS_AUTO ((TrialRule){.least = 10, .most = CONFIG_MAX_TRIALS, .automatic = true})

/* The plots that fit the results, or in their place one about the prediction. */
typedef enum { PLOT_AUTO, PLOT_ACCURACY, PLOT_MAP, PLOT_CHOICE_COUNT } PlotChoice;

extern const char *const plot_choice_names[PLOT_CHOICE_COUNT];

typedef struct {
    const char *path;          /* borrowed; for messages */
    char *title, *description; /* NULL if not given */
    Sources sources;
    Dataset dataset; /* instead of sources, if it has files */
    /* The paper's by rising SchemeId and then the others by name: the keys of JSON have no order.
     */
    Sweep sweeps[CONFIG_MAX_SCHEMES];
    size_t sweep_count;
    TrialRule trials;
    uint64_t seed;
    PlotChoice plot;
    char *predictions[SCHEME_COUNT]; /* by SchemeId: text to show beside its slopes, or NULL */
} Config;

/* The defaults, with no source. */
Config config_default(const char *path);

/* The `path` of a config that is no file. */
extern const char config_path_of_stdin[], config_path_of_flags[];

/* "-" is standard input. Call config_free whatever the status. */
Status config_load(Config *config, const char *path, Error *error);

/* The same with the flags in its source. If `path` is NULL, they are all that there is. */
Status config_load_with(Config *config, const char *path, SourceFlags flags, Error *error);

/* From memory; `path` only names it. */
Status config_parse(Config *config, const char *bytes, size_t size, const char *path, Error *error);

/* For the commands that need a random source. */
Status config_require_sources(const Config *config, Error *error);

/* Refuses the rule "predicted", and the plots of the prediction, if some source has no prediction.
 */
Status config_check_predicted(const Config *config, Error *error);

/* Replaces the sweeps with those of the key `schemes`. */
Status config_read_schemes(Config *config, const Node *node);

/* Checks for an object whose keys name schemes. */
Status config_check_scheme_keys(const Node *node, bool allow_labels);

/* Combination `index` of one of its sweeps with that main value, cut as the dataset says. Returns
 * false, and says why unless `cause` is NULL, if that is no valid setting. */
bool config_setting(const Config *config, const Sweep *sweep, size_t index, uint64_t main_value,
                    Setting *setting, Text *cause);

/* The main value that aims a sweep at chunks of 2^log_bits bits. It may be out of range. */
uint64_t config_main_for_length(const Config *config, const Sweep *sweep, unsigned log_bits);

/* Returns false, and says why, unless every combination is a valid setting. Files also have no
 * theorem to choose a value by. */
bool config_allows_sweep(const Config *config, const Sweep *sweep, Text *cause);

/* Warns, once, if a chunker cuts at whole bytes and the blocks of a source start at any bit. */
void config_warn_unaligned(const Config *config);

/* Moves `sweep` into its place among the others. Returns false, frees it and says why if there is
 * no room or its name is taken. */
bool config_add_sweep(Config *config, Sweep *sweep, Text *cause);

/* Frees sweep `index` and closes the gap. */
void config_remove_sweep(Config *config, size_t index);

/* The config with defaults filled in and lists multiplied out. It is itself a valid config. */
cJSON *config_to_json(const Config *config);

void config_free(Config *config);

#endif
