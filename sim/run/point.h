/* One source of a config, with the settings that its sweeps come to. */
#ifndef SIM_RUN_POINT_H
#define SIM_RUN_POINT_H

#include "bounds/facts.h"
#include "sim/config/config.h"
#include "sim/run/queue.h"
#include "sim/run/search.h"

/* Choices that come to the same setting, in one sweep, share an entry. */
typedef struct {
    Setting setting;
    const Sweep *sweep; /* borrowed */
    unsigned rules;     /* a bit for each Rule that chose it */
    bool listed;        /* the config gave it as a number */
} Entry;

typedef enum { STOP_NOT_YET, STOP_COUNT, STOP_PRECISION, STOP_MAX } StopReason;

typedef struct {
    const Source *source;
    Facts facts;
    ARRAY(Entry) entries;
    Settings settings; /* of the entries */
    Sheet sheet;       /* the reported trials */
    Sheet pilot;       /* the trials that choose the best M */
    Search searches[SCHEME_COUNT];
    uint64_t trials; /* wanted so far */
    StopReason stopped;
} Point;

/* Both pointers are borrowed. Call point_free whatever the status. */
Status point_init(Point *point, const Config *config, const Source *source);

/* Lists the entries anew. "best" has one only once its search is done. */
Status point_list_entries(Point *point, const Config *config);

/* The value of a rule other than RULE_BEST. */
uint64_t point_rule_value(const Point *point, const Scheme *scheme, Rule rule);

/* How many of the trials wanted so far can be reported for a setting. */
uint64_t point_trials_done(const Point *point, const Setting *setting);

void point_free(Point *point);

#endif
