/* Turns named chunks and whole bodies into a tally. Steps are queued and counted in batches, so
 * that their table slots are in the cache by then. */
#ifndef SCHEMES_ENGINES_BLOCKS_COUNTING_COUNTER_H
#define SCHEMES_ENGINES_BLOCKS_COUNTING_COUNTER_H

#include "schemes/engines/blocks/counting/history.h"
#include "schemes/engines/blocks/names/table.h"
#include "schemes/engines/blocks/shorts.h"

/* How one setting is counted; the same for every trial of a source. */
typedef struct {
    bool codes_runs;     /* multi-chunk's code, and not a flag for each chunk */
    uint32_t short_bits; /* chunks up to this long are named by content */
    size_t table_size;
    bool shortcuts; /* see history.h */
    double split_risk;
} CounterPlan;

typedef enum { STEP_CHUNK, STEP_FIRST_BODY, STEP_REPEATED_BODY, STEP_FIXED_BODY } StepKind;

typedef struct {
    StepKind kind;
    uint32_t symbol, chunks; /* of a body */
    uint32_t offset; /* STEP_FIXED_BODY: where it starts. STEP_FIRST_BODY: its index in `shorts` */
    Name name;       /* STEP_CHUNK and STEP_FIXED_BODY */
    uint64_t length;
    uint64_t repeated; /* how much of `length` lies in repeated blocks */
    /* With a sieve: whether `name` went through it, and under which key. */
    bool sifted;
    uint64_t key;
} Step;

enum { COUNTER_QUEUE = 64 };

/* It points into itself, so it must not be moved. */
typedef struct {
    const Trial *trial;
    const Setting *setting;
    const CounterPlan *plan;
    const atomic_bool *stop;
    const Sieve *sieve;   /* that is full, or NULL */
    const Shorts *shorts; /* of the first bodies in the queue */
    Tally tally;
    NameTable table;
    History history; /* only if it codes runs */
    Bits symbol;     /* scratch space */
    Step queue[COUNTER_QUEUE];
    size_t queued;
} Counter;

/* Makes the tables of a counter that is all zero but for its first five members, which it borrows.
 * Call counter_free whatever the status. */
Status counter_start(Counter *counter);

/* Counts everything queued. */
Status counter_drain(Counter *counter);

/* Where the next step is written, since copying one that was just made would stall the CPU. */
static inline Step *counter_next(Counter *counter) {
    return &counter->queue[counter->queued];
}

/* Queues what has been written to counter_next. */
static inline Status counter_add(Counter *counter) {
    const Step *step = &counter->queue[counter->queued++];
    if (step->sifted) {
        sieve_prefetch(counter->sieve, step->key);
    } else if (step->kind == STEP_CHUNK || step->kind == STEP_FIXED_BODY) {
        name_table_prefetch(&counter->table, step->name);
    } else if (counter->history.bodies != NULL) {
        __builtin_prefetch(&counter->history.bodies[step->symbol]);
        __builtin_prefetch(&counter->history.bodies[step->symbol].chunks);
    }
    return counter->queued < COUNTER_QUEUE ? STATUS_OK : counter_drain(counter);
}

/* `risk` bounds the chance that the tally is wrong. */
Status counter_finish(Counter *counter, Tally *tally, double *risk);

void counter_free(Counter *counter);

#endif
