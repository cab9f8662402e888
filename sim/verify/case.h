/* What a claim is tested on: a source and a setting, with the studies made of them so far. A study
 * runs when a claim first asks for it. */
#ifndef SIM_VERIFY_CASE_H
#define SIM_VERIFY_CASE_H

#include "bounds/occupancy.h"
#include "sim/run/trials.h"
#include "sim/verify/sampler.h"
#include "sim/verify/studies/enumeration.h"
#include "sim/verify/table.h"

typedef struct Case Case;

enum { STUDY_MOST_COLUMNS = 16, CASE_MOST_STUDIES = 8 };

/* Independent trials, each measured into a row of a table. */
typedef struct {
    size_t columns;
    /* Returns the number of trials and sets the table's basis, or returns 0. It may lower the B of
     * the source that the trials are drawn from. */
    uint64_t (*design)(const Case *c, Source *drawn, Table *table);
    /* `row` starts as NANs. */
    Status (*measure)(const Case *c, Trial *trial, double *row);
    bool of_seams; /* its columns add up over the seams of a sequence, as the excess does */
} Study;

/* Whole sequences under every setting of the source, as the engines count them. */
typedef struct {
    Subject subject;
    Trials trials;
    Table symbols; /* of the ordinary trials; empty until they are run */
} Rates;

struct Case {
    Sampler *sampler;
    const Source *source; /* NULL for the claims that need none */
    Facts facts;
    const Setting *settings;
    size_t setting_count;
    Rates rates;
    Occupancy occupancy; /* zero until it is computed */
    Enumeration enumeration;
    /* These change with the setting: */
    const Setting *setting; /* one of `settings`, or NULL */
    double M;               /* or D */
    struct {
        const Study *study;
        Table table;
    } studies[CASE_MOST_STUDIES];
    Table spending;
    ExactCode code; /* zero until it is computed */
};

/* Every pointer is borrowed. `source` may be NULL. */
Case case_make(Sampler *sampler, const Source *source, const Setting *settings,
               size_t setting_count);

/* Moves on to one of its settings, or to none. */
void case_choose(Case *c, const Setting *setting);

const Table *case_study(Case *c, const Study *study);

void case_free(Case *c);

#endif
