#include "sim/verify/case.h"

#include "sim/analysis/unseen.h"

#include <math.h>

enum { LEAST_OBSERVATIONS = 30 };

typedef struct {
    const Case *c;
    const Study *study;
    Source drawn; /* shares the law of the case's source */
    Stratum stratum;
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
        table_free(&c->studies[i].table);
        c->studies[i].study = NULL;
    }
    table_free(&c->spending);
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
    TRY_OUT(trial_init_within(&trial, &work->drawn, work->stratum, work->c->sampler->seed, number,
                              simd_best(), NULL));
    TRY_OUT(work->study->measure(work->c, &trial, row));
    table_set_row(work->table, number, row);
out:
    trial_free(&trial);
    return status;
}

/* Means over whole sequences are estimated as rates are. */
static Status observe_in_strata(const Work *whole) {
    const Case *c = whole->c;
    Table *table = whole->table;
    Facts facts = facts_make(whole->drawn.A, whole->drawn.B, &whole->drawn.law);
    Design design = design_make(&whole->drawn, &facts, c->setting);
    table->reach.below = table->reach.above = unseen_seam_share(&facts);
    for (size_t s = 0; s < design.count && design_is_stratified(&design); s++) {
        Table stratum = {0};
        Work work = {c, whole->study, whole->drawn, design.strata[s], &stratum};
        Status status = table_reserve(
            &stratum, max_u64(table->rows / design.count, min_u64(table->rows, LEAST_OBSERVATIONS)),
            table->columns);
        if (status == STATUS_OK) {
            sampler_run(c->sampler, stratum.rows, run_trial, &work);
            status = table_add_stratum(table, &stratum, design.chances[s]);
        }
        table_free(&stratum);
        TRY(status);
    }
    return STATUS_OK;
}

const Table *case_study(Case *c, const Study *study) {
    size_t i = 0;
    while (c->studies[i].study != NULL && c->studies[i].study != study) {
        if (++i == CASE_MOST_STUDIES) {
            abort(); /* a study was added without room for it */
        }
    }
    Work work = {c, study, *c->source, EVERY_ALPHABET, &c->studies[i].table};
    if (c->studies[i].study == NULL) {
        c->studies[i].study = study;
        uint64_t trials = study->design(c, &work.drawn, work.table);
        if (trials > 0 &&
            sampler_ok(c->sampler, table_reserve(work.table, trials, study->columns))) {
            sampler_run(c->sampler, trials, run_trial, &work);
            if (study->of_seams) {
                (void)sampler_ok(c->sampler, observe_in_strata(&work));
            }
        }
    }
    return work.table;
}

void case_free(Case *c) {
    case_choose(c, NULL);
    trials_free(&c->rates.trials);
    table_free(&c->rates.symbols);
    enumeration_free(&c->enumeration);
    *c = (Case){0};
}
