/* One source of a config, with the settings that its sweeps come to. */
#ifndef SIM_RUN_POINT_H
#define SIM_RUN_POINT_H

#include "sim/analysis/stopping.h"
#include "sim/config/config.h"
#include "sim/run/search.h"

/* Choices that come to the same setting, in one sweep, share an entry. */
typedef struct {
    Setting setting;
    const Sweep *sweep; /* borrowed */
    unsigned rules;     /* a bit for each Rule that chose it */
    bool listed;        /* the config gave it as a number */
} Entry;

/* It points into itself, so it must not move. */
typedef struct {
    Subject subject;
    ARRAY(Entry) entries;
    Settings settings; /* of the entries */
    Trials trials;
    Trials pilots; /* the trials that choose the best M */
    Search searches[SCHEME_COUNT];
    uint64_t predicted_M[SCHEME_COUNT]; /* 0 until it is needed */
    uint64_t count;                     /* of trials wanted so far */
    Ending ending;
} Point;

/* Both pointers are borrowed. Call point_free whatever the status. */
Status point_init(Point *point, const Config *config, const Source *source);

/* Lists the entries anew. "best" has one only once its search is done. */
Status point_list_entries(Point *point, const Config *config);

/* The value of a rule from the paper. */
uint64_t point_rule_value(const Point *point, const Scheme *scheme, Rule rule);

/* Makes the table of every stratum that a checkpoint may have trials of. */
Status point_expect_records(Point *point);

/* How many of the trials wanted so far can be reported for a setting. */
uint64_t point_trials_done(const Point *point, const Setting *setting);

void point_free(Point *point);

#endif
