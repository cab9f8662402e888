/* The search for the M with the lowest rate (docs/statistics.md). It widens a window of M until
 * the best has SEARCH_MARGIN worse values on each side, and adds trials while another might be
 * better. Every M sees the same pilot trials, which are never reported. Nothing here depends on the
 * machine or on the number of reported trials. */
#ifndef SIM_RUN_SEARCH_H
#define SIM_RUN_SEARCH_H

#include "sim/run/trials.h"

#define SEARCH_FIRST_TRIAL (UINT64_C(1) << 40)

enum { SEARCH_MARGIN = 2, SEARCH_MOST_TRIALS = 1 << 14, SEARCH_MOST_M = 62 };

typedef struct {
    const Scheme *scheme; /* NULL if there is no search */
    uint64_t low, high;   /* the window */
    uint64_t lowest;      /* below this M, one trial would take too much memory or time */
    uint64_t trials;
    uint64_t best;
    double rates[SEARCH_MOST_M + 1]; /* by M, within the window */
    uint64_t ties;                   /* a bit for each other M that cannot be told from the best */
    bool done;
} Search;

/* Starts around `M`. */
Status search_start(Search *search, const Trials *pilots, const Scheme *scheme, uint64_t M);

/* Queues the pilot trials that the next step needs. */
Status search_request(const Search *search, Trials *pilots, Queue *queue);

/* Goes on as far as the pilot trials at hand allow. */
Status search_advance(Search *search, const Trials *pilots);

static inline bool search_is_open(const Search *search) {
    return search->scheme != NULL && !search->done;
}

#endif
