#include "sim/run/trials.h"

#include <math.h>

Trials trials_make(const Subject *subject, uint64_t seed, uint64_t first_trial, uint64_t most,
                   bool reported) {
    return (Trials){
        .subject = subject,
        .seed = seed,
        .reported = reported,
        .ordinary = trial_table_make(subject->source, EVERY_ALPHABET, seed, first_trial, most),
    };
}

static Design design_of(const Trials *trials, const Setting *setting) {
    return design_make(trials->subject->source, &trials->subject->facts, setting);
}

/* NULL if there is none. */
static StratumTrials *find_stratum(const Trials *trials, Stratum stratum) {
    for (size_t i = 0; i < trials->strata.count; i++) {
        if (memcmp(&trials->strata.data[i].table->stratum, &stratum, sizeof stratum) == 0) {
            return &trials->strata.data[i];
        }
    }
    return NULL;
}

static Status add_strata(Trials *trials, const Design *design) {
    const TrialTable *ordinary = &trials->ordinary;
    for (size_t s = 0; s < design->count && design_is_stratified(design); s++) {
        if (find_stratum(trials, design->strata[s]) != NULL) {
            continue;
        }
        TRY(ARRAY_RESERVE(&trials->strata, trials->strata.count + 1));
        TrialTable *added = calloc(1, sizeof *added);
        if (added == NULL) {
            return STATUS_NO_MEMORY;
        }
        *added = trial_table_make(ordinary->source, design->strata[s], trials->seed,
                                  ordinary->first_trial, ordinary->most_rows);
        trials->strata.data[trials->strata.count++] = (StratumTrials){.table = added};
    }
    return STATUS_OK;
}

Status trials_expect(Trials *trials, const Setting *setting) {
    Design design = design_of(trials, setting);
    return add_strata(trials, &design);
}

Status trials_take(Trials *trials, const Record *record) {
    for (size_t i = 0; i < trials->strata.count; i++) {
        TRY(trial_table_take(trials->strata.data[i].table, record));
    }
    return trial_table_take(&trials->ordinary, record);
}

static Status want(Trials *trials, const Setting *setting, uint64_t count, Settings *ordinary) {
    Design design = design_of(trials, setting);
    TRY(add_strata(trials, &design));
    for (size_t s = 0; s < design.count && design_is_stratified(&design); s++) {
        StratumTrials *stratum = find_stratum(trials, design.strata[s]);
        stratum->rows = max_u64(stratum->rows, design_observations(&design, count));
        TRY(ARRAY_PUSH(&stratum->wanted, *setting));
    }
    if (trials->reported || !design_is_stratified(&design)) {
        TRY(ARRAY_PUSH(ordinary, *setting));
    }
    return STATUS_OK;
}

Status trials_request(Trials *trials, Queue *queue, const Settings *settings, uint64_t count) {
    Status status = STATUS_OK;
    Settings ordinary = {0};
    ARRAY_FOR_EACH(setting, settings) {
        TRY_OUT(want(trials, setting, count, &ordinary));
    }
    TRY_OUT(queue_request(queue, &trials->ordinary, &ordinary, count));
    for (size_t i = 0; i < trials->strata.count; i++) {
        StratumTrials *stratum = &trials->strata.data[i];
        TRY_OUT(queue_request(queue, stratum->table, &stratum->wanted, stratum->rows));
        stratum->wanted.count = stratum->rows = 0;
    }
out:
    free(ordinary.data);
    return status;
}

bool trials_evidence(const Trials *trials, const Setting *setting, uint64_t count,
                     Evidence *evidence) {
    *evidence = (Evidence){
        .subject = trials->subject, .setting = *setting, .design = design_of(trials, setting)};
    uint64_t wanted = evidence->count = design_observations(&evidence->design, count);
    for (size_t s = 0; s < evidence->design.count && evidence->count > 0; s++) {
        const TrialTable *table = &trials->ordinary;
        if (design_is_stratified(&evidence->design)) {
            const StratumTrials *stratum = find_stratum(trials, evidence->design.strata[s]);
            table = stratum != NULL ? stratum->table : NULL;
        }
        evidence->count =
            table != NULL ? trial_table_rows_done(table, setting, evidence->count) : 0;
        if (evidence->count > 0) {
            evidence->tallies[s] = trial_table_column(table, setting)->tallies.data;
            evidence->information[s] = table->information.data;
        }
    }
    return evidence->count == wanted;
}

Status trials_affordable(const Trials *trials, const Settings *settings, double seconds,
                         uint64_t *count) {
    double each = 0;
    ARRAY_FOR_EACH(setting, settings) {
        Design design = design_of(trials, setting);
        double own = 0;
        TRY(design_seconds(&design, trials->subject->source, setting, &own));
        each += own;
    }
    *count = (uint64_t)fmin(seconds / each, (double)trials->ordinary.most_rows);
    return STATUS_OK;
}

void trials_free(Trials *trials) {
    for (size_t i = 0; i < trials->strata.count; i++) {
        trial_table_free(trials->strata.data[i].table);
        free(trials->strata.data[i].wanted.data);
        free(trials->strata.data[i].table);
    }
    free(trials->strata.data);
    trial_table_free(&trials->ordinary);
    *trials = (Trials){0};
}
