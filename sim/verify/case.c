#include "sim/verify/case.h"

#include <math.h>

typedef struct {
    const Case *c;
    const Study *study;
    Source drawn; /* shares the law of the case's source */
    Table *table;
} Work;

Case case_make(Sampler *sampler, const Source *source, const Setting *settings,
               size_t setting_count) {
    Case c = {
        .sampler = sampler, .source = source, .settings = settings, .setting_count = setting_count};
    if (source != NULL) {
        c.facts = facts_make(source->A, source->B, &source->law);
    }
    return c;
}

void case_choose(Case *c, const Setting *setting) {
    for (size_t i = 0; i < CASE_MOST_STUDIES; i++) {
        free(c->studies[i].table.values);
        c->studies[i].study = NULL;
        c->studies[i].table = (Table){0};
    }
    free(c->spending.values);
    c->spending = (Table){0};
    c->code = (ExactCode){0};
    c->setting = setting;
    c->M = setting != NULL ? (double)setting_main(setting) : NAN;
}

static Status run_trial(void *context, uint64_t number) {
    const Work *work = context;
    Status status = STATUS_OK;
    Trial trial;
    double row[STUDY_MOST_COLUMNS];
    for (size_t i = 0; i < STUDY_MOST_COLUMNS; i++) {
        row[i] = NAN;
    }
    TRY_OUT(trial_init(&trial, &work->drawn, work->c->sampler->seed, number, simd_best(), NULL));
    TRY_OUT(work->study->measure(work->c, &trial, row));
    table_set_row(work->table, number, row);
out:
    trial_free(&trial);
    return status;
}

const Table *case_study(Case *c, const Study *study) {
    size_t i = 0;
    while (c->studies[i].study != NULL && c->studies[i].study != study) {
        if (++i == CASE_MOST_STUDIES) {
            abort(); /* a study was added without room for it */
        }
    }
    Work work = {c, study, *c->source, &c->studies[i].table};
    if (c->studies[i].study == NULL) {
        c->studies[i].study = study;
        uint64_t trials = study->design(c, &work.drawn, work.table);
        if (trials > 0 &&
            sampler_ok(c->sampler, table_reserve(work.table, trials, study->columns))) {
            sampler_run(c->sampler, trials, run_trial, &work);
        }
    }
    return work.table;
}

void case_free(Case *c) {
    case_choose(c, NULL);
    trials_free(&c->rates.trials);
    free(c->rates.symbols.values);
    enumeration_free(&c->enumeration);
    *c = (Case){0};
}
