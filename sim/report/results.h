/* results.json (docs/results.md): a function of the config, the seed and the version alone. */
#ifndef SIM_REPORT_RESULTS_H
#define SIM_REPORT_RESULTS_H

#include "sim/analysis/interval.h"
#include "sim/base/json.h"
#include "sim/run/campaign.h"

enum { RESULTS_FORMAT = 1 };

/* A root with `format`, `version` and `config`, which it takes over. */
cJSON *results_start(cJSON *config);

/* The results of a campaign; if that was never run, the formulas alone. The caller deletes `*root`
 * whatever the status. `violated` counts the checks with that verdict. */
Status results_build(const Campaign *campaign, cJSON **root, size_t *violated);

/* {mean, low, high} */
void results_add_interval(cJSON *parent, const char *key, Interval interval);
Interval results_interval(const cJSON *parent, const char *key);

/* Adds `bits`, and the means `breakdown`, `restored`, `chunks` and `dictionary`; count >= 1. */
Status results_add_tallies(cJSON *entry, const Tally *tallies, size_t count);

/* Refuses a file whose points and schemes cannot be told. Anything else may be missing. */
Status results_check(const cJSON *results, const char *name, Error *error);

/* The scheme of an element of `schemes`, or NULL, and its D or M. */
const Scheme *results_scheme(const cJSON *entry);
double results_parameter(const cJSON *entry);

/* Whether `chosen_as` lists this name. */
bool results_chosen_as(const cJSON *entry, const char *name);

/* The check against `fine`, the paper's tightest bound. If that has no value, the check against
 * the tightest of the other forms that has one. */
const cJSON *results_headline_check(const cJSON *entry);

#endif
