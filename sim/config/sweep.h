/* A scheme of a config: a name, a chunker, a coder and the values that their parameters take. */
#ifndef SIM_CONFIG_SWEEP_H
#define SIM_CONFIG_SWEEP_H

#include "schemes/scheme.h"
#include "sim/config/json/node.h"

enum { SWEEP_MAX_VALUES = 1000, SWEEP_MAX_NAME = 64 };

/* Rules that give each point its own D or M, from the theory of one of the paper's schemes. */
typedef enum {
    RULE_THEOREM,
    RULE_OPTIMIZED,
    RULE_TIGHTENED,
    RULE_BEST,
    RULE_PREDICTED,
    RULE_MEAN,
    RULE_COUNT
} Rule;

extern const char *const rule_names[RULE_COUNT];

/* The rules from `first`, which is the default, to before `end`. */
typedef struct {
    Rule first, end;
} Rules;

/* None if `scheme` is NULL. */
Rules scheme_rules(const Scheme *scheme);

typedef struct {
    Rule rule; /* RULE_COUNT for a plain value */
    uint64_t value;
} Choice;

typedef ARRAY(Choice) Choices;

typedef struct {
    char name[SWEEP_MAX_NAME + 1]; /* one of the paper's, or the user's label: any text */
    const Chunker *chunker;
    const Coder *coder;
    const Scheme *scheme; /* the paper's with this chunker and coder, or NULL */
    /* By parameter, as a Setting has them, and in the order written. Empty means the default. Only
     * the main parameter can have a rule. */
    Choices choices[SETTING_MOST_VALUES];
} Sweep;

/* With every parameter at its default. */
Sweep sweep_make(const char *name, const Chunker *chunker, const Coder *coder);
Sweep sweep_of_scheme(const Scheme *scheme);

void sweep_free(Sweep *sweep);

/* Whether it goes by the name of one of the paper's schemes, and not by a label. */
static inline bool sweep_has_paper_name(const Sweep *sweep) {
    return scheme_find(sweep->name) != NULL;
}

/* The number of combinations of values, or anything above SWEEP_MAX_VALUES if it is above that.
 * The main parameter changes fastest. */
size_t sweep_size(const Sweep *sweep);

/* The main parameter in combination `index`, with the default filled in. */
Choice sweep_choice(const Sweep *sweep, size_t index);

/* Combination `index` with that main value, yet to be completed. */
Setting sweep_setting(const Sweep *sweep, size_t index, uint64_t main_value);

/* The key that stands for the main parameter of a chunker that has no `avg` of its own. Its values
 * are mean lengths, and each gives the main value that comes nearest on random data. */
extern const Parameter sweep_avg;

/* Fills in the keys that the sweep takes, and returns their number: the names of its parameters,
 * and then that of sweep_avg if it applies. */
size_t sweep_keys(const Sweep *sweep, const char *keys[SETTING_MOST_VALUES + 1]);

/* From the member `name` of a config's `schemes`. Call sweep_free whatever the status. */
Status sweep_read(Sweep *sweep, const char *name, const Node *node);

/* Replaces the choices under one of its keys with those of a command line, such as
 * "8,10:16:2,64:1024:x2,best". A refusal starts with `flag`. */
Status sweep_parse(Sweep *sweep, size_t key, const char *list, const char *flag, Error *error);

/* Adds the scheme's object, in the form that sweep_read takes. The default rule is spelled out only
 * `with_rule`. */
void sweep_write(const Sweep *sweep, bool with_rule, cJSON *schemes_object);

/* Each finds a name, or returns NULL and says why not. */
const Chunker *sweep_find_chunker(const char *typed, Text *cause);
const Coder *sweep_find_coder(const char *typed, Text *cause);

#endif
