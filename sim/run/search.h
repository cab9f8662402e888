/* The search for the M with the lowest measured rate. It widens a window of M until the best has
 * SEARCH_MARGIN worse values on each side. Every M sees the same pilot trials, which are never
 * reported. Nothing here depends on the machine or on the number of reported trials. */
#ifndef SIM_RUN_SEARCH_H
#define SIM_RUN_SEARCH_H

#include "sim/run/queue.h"

#define SEARCH_FIRST_TRIAL (UINT64_C(1) << 40)

enum { SEARCH_MARGIN = 2 };

typedef struct {
    const Scheme *scheme; /* NULL if there is no search */
    uint64_t low, high;   /* the window */
    uint64_t lowest;      /* below this M, one trial would take too much memory or time */
    uint64_t best;
    bool done;
} Search;

/* How many pilot trials a source gets: the fewer its symbols, the more. */
uint64_t search_trials(const Source *source);

Search search_start(const Source *source, const Scheme *scheme, uint64_t M);

/* Appends the settings of the window. */
Status search_window(const Search *search, Settings *settings);

/* The mean code length of the pilot trials, for an M in a window that has been measured, plus the
 * expected cost of what estimate_hidden_chance says that they may have missed. */
double search_rate(const Search *search, const Sheet *pilot, uint64_t M);

/* Once the window is measured: widens it, or ends the search. */
void search_step(Search *search, const Sheet *pilot);

#endif
