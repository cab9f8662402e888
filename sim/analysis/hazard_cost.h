/* Rough forecasts of what costly symbols do to a code length (docs/statistics.md). They decide
 * where trials are spent, and no mean depends on their being right. */
#ifndef SIM_ANALYSIS_HAZARD_COST_H
#define SIM_ANALYSIS_HAZARD_COST_H

#include "bounds/facts.h"
#include "model/hazard.h"
#include "schemes/scheme.h"

enum { HAZARD_LENGTH_DRAWS = 12, HAZARDS_MOST = HAZARD_LENGTH_DRAWS * HAZARD_LENGTH_DRAWS };

/* In bits. */
typedef struct {
    double stored; /* in new chunks */
    double noise;  /* the standard deviation of that, among alphabets with as many costly symbols */
} HazardCost;

/* What a setting may be hurt by, the rarest first. Returns how many. */
size_t hazards_list(const Setting *setting, const Law *law, Hazard hazards[HAZARDS_MOST]);

/* With this `share` of the symbols costly. */
HazardCost hazard_cost(const Setting *setting, const Facts *facts, Hazard hazard, double share);

/* What it adds, on the high side, if the one costly symbol is a `share` of the blocks. */
double hazard_cost_of_symbol(const Setting *setting, const Facts *facts, Hazard hazard,
                             double share);

#endif
