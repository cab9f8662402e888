/* Whole sequences at the source's full size, counted by the engines. */
#ifndef SIM_VERIFY_STUDIES_RATES_H
#define SIM_VERIFY_STUDIES_RATES_H

#include "sim/verify/case.h"

enum {
    TRIAL_DISTINCT,      /* K */
    TRIAL_DISTINCT_BITS, /* in the blocks that are first occurrences */
    TRIAL_COLUMNS
};

/* In bits, apart from the first. */
enum {
    SPENT_CHUNKS,
    SPENT_LOG_DICTIONARY, /* C log |dictionary| */
    SPENT_OVER_POINTERS,  /* pointers, less a bit for each, less the column before */
    SPENT_BOOKKEEPING,    /* all of the code but the new chunks */
    SPENT_STORED_AGAIN,   /* new chunks less TRIAL_DISTINCT_BITS */
    SPENT_BEYOND_FIRSTS,  /* those two together */
    SPENT_COLUMNS
};

const Table *rates_trials(Case *c);

/* Both are for the case's setting. The estimate is missing only if the sampler has failed. */
const Table *rates_spending(Case *c);
bool rates_estimate(Case *c, Estimate *estimate);

#endif
