/* The values of D or M that a scheme is run with. */
#ifndef SIM_CONFIG_SWEEP_H
#define SIM_CONFIG_SWEEP_H

#include "schemes/scheme.h"
#include "sim/config/json/node.h"

enum { SWEEP_MAX_VALUES = 1000 };

/* Rules that give each point its own value. RULE_MEAN is for D, the others are for M. */
typedef enum {
    RULE_THEOREM,
    RULE_OPTIMIZED,
    RULE_TIGHTENED,
    RULE_BEST,
    RULE_MEAN,
    RULE_COUNT
} Rule;

extern const char *const rule_names[RULE_COUNT];

typedef struct {
    Rule rule; /* RULE_COUNT for a plain value */
    uint64_t value;
} Choice;

typedef struct {
    const Scheme *scheme;
    ARRAY(Choice) choices; /* in the order written; empty means the default */
} Sweep;

/* The number of choices, and choice `index`, with the default filled in. */
size_t sweep_size(const Sweep *sweep);
Choice sweep_choice(const Sweep *sweep, size_t index);

/* From a scheme's object in a config. */
Status sweep_read(Sweep *sweep, const Node *node);

/* Replaces the choices with those of a command line: "8,10:16:2,64:1024:x2,best". */
Status sweep_parse(Sweep *sweep, const char *list, const char *flag, Error *error);

/* Adds the scheme's object, in the form that sweep_read takes. */
void sweep_write(const Sweep *sweep, cJSON *schemes_object);

#endif
