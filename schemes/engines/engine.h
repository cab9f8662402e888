/* Measures one trial under several settings. The two engines give the same tallies
 * (docs/engines.md). */
#ifndef SCHEMES_ENGINES_ENGINE_H
#define SCHEMES_ENGINES_ENGINE_H

#include "model/source.h"
#include "schemes/scheme.h"
#include "schemes/tally.h"

typedef struct Engine Engine;

enum { PLAN_MOST_THRIFT = 6 };

/* How the trials of one source are to be measured, worked out once. */
typedef struct {
    const Engine *engine;
    const Source *source;    /* borrowed */
    const Setting *settings; /* borrowed */
    size_t setting_count;
    unsigned threads; /* above 1, a trial is split into OpenMP tasks for the enclosing team */
    unsigned thrift;  /* 0 for the fastest way; each level above gives more time for less memory */
    /* Estimates for one trial: */
    double memory;  /* bytes */
    double seconds; /* on one core; verify.json depends on it, through the number of trials */
    bool scales;    /* most of the time goes to work that any number of threads can share */
    void *details;  /* the engine's own; one allocation */
} Plan;

/* Both members may be NULL. */
typedef struct {
    const atomic_bool *stop;
    /* Told, from any thread, that a further share (0..1) of the trial is done. */
    void (*advance)(void *context, double share);
    void *context;
} Monitor;

struct Engine {
    const char *name;
    /* True only for what the engine was written for. */
    bool (*supports)(const Source *source, const Setting *setting);
    Status (*prepare)(Plan *plan);
    /* Fills a tally per setting. `risk` bounds the chance that any of them is wrong. */
    Status (*measure)(const Plan *plan, const Trial *trial, const Monitor *monitor, Tally *tallies,
                      double *risk);
};

/* The blocks engine needs every symbol to have this many bits. */
enum { ENGINE_BLOCKS_SHORTEST = 256 };

extern const Engine engine_stream, engine_blocks;

/* What can be asked for: NULL, which leaves the choice to plan_init, then blocks and stream. */
extern const Engine *const engine_choices[3];

/* `wanted` if it supports the pair, and otherwise, or for NULL, the fastest engine that does. */
const Engine *engine_choose(const Engine *wanted, const Source *source, const Setting *setting);

/* Uses the engine that is chosen for every one of the settings, or else stream. */
Status plan_init(Plan *plan, const Engine *engine, const Source *source, const Setting *settings,
                 size_t setting_count, unsigned threads);

/* Plans again, at another level of thrift. No tally depends on it. */
Status plan_set_thrift(Plan *plan, unsigned thrift);

/* Raises the thrift until a trial fits in `bytes`, with a margin if that can be had. If it never
 * fits, the plan is the one that needs least. */
Status plan_fit(Plan *plan, double bytes);

void plan_free(Plan *plan);

static inline void monitor_advance(const Monitor *monitor, double share) {
    if (monitor->advance != NULL) {
        monitor->advance(monitor->context, share);
    }
}

#endif
