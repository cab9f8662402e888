#include "sim/verify/studies/rates.h"

#include "schemes/engines/engine.h"
#include "sim/base/process/machine.h"
#include "sim/config/sources.h"

#include <math.h>

enum { LEAST_TRIALS = 3, MOST_TRIALS = 4000 };

/* Seconds: a longer trial is split among the threads, and a longer study is announced. */
#define SPLIT_FROM 0.2
#define ANNOUNCE_FROM 120.0

typedef struct {
    Case *c;
    Plan plan;
} Work;

static Status run_trial(void *context, uint64_t number) {
    Work *work = context;
    Case *c = work->c;
    Status status = STATUS_OK;
    Trial trial = {0};
    double risk = 0;
    Tally *tallies = array_zeroed(c->setting_count, sizeof *tallies);
    TRY_OUT(tallies != NULL ? STATUS_OK : STATUS_NO_MEMORY);
    TRY_OUT(trial_init(&trial, c->source, c->lab->seed, number, simd_best(), NULL));
    TRY_OUT(work->plan.engine->measure(&work->plan, &trial, &(Monitor){0}, tallies, &risk));
    for (size_t i = 0; i < c->setting_count; i++) {
        c->rates.tallies[i * c->rates.count + number] = tallies[i];
    }
    c->rates.information[number] = trial.information;
    table_set_row(&c->rates.trials, number,
                  (double[TRIAL_COLUMNS]){trial.distinct, (double)trial.distinct_bits});
out:
    trial_free(&trial);
    free(tallies);
    return status;
}

static Status measure(Work *work) {
    Case *c = work->c;
    Lab *lab = c->lab;
    Plan *plan = &work->plan;
    Text name = source_describe(c->source);
    TRY(plan_init(plan, NULL, c->source, c->settings, c->setting_count, 1));
    double seconds = plan->seconds;
    uint64_t count =
        lab->trials > 0 ? lab->trials : lab_trials(lab, seconds, LEAST_TRIALS, MOST_TRIALS);
    bool split = seconds > SPLIT_FROM;
    if (split) {
        plan_free(plan);
        TRY(plan_init(plan, NULL, c->source, c->settings, c->setting_count, lab->threads));
    }
    double kept = (double)count * (double)((c->setting_count + 2) * sizeof(Tally));
    TRY(machine_require_memory(plan->memory * (split ? 1 : lab->threads) + kept, name.text, "",
                               lab->error));
    if (seconds * (double)count > ANNOUNCE_FROM && !lab->quiet) {
        notice("%s: its trials take about %s of one core", name.text,
               text_seconds(seconds * (double)count).text);
    }
    c->rates.tallies = array_zeroed(count * c->setting_count, sizeof(Tally));
    c->rates.information = array_zeroed(count, sizeof(double));
    TRY(c->rates.tallies != NULL && c->rates.information != NULL ? STATUS_OK : STATUS_NO_MEMORY);
    TRY(table_reserve(&c->rates.trials, count, TRIAL_COLUMNS));
    c->rates.trials.basis = text_format("whole sequences");
    c->rates.count = count;
    lab_run(lab, count, split, run_trial, work);
    return STATUS_OK;
}

const Table *rates_trials(Case *c) {
    if (c->rates.count == 0 && lab_ok(c->lab, STATUS_OK)) {
        Work work = {.c = c};
        (void)lab_ok(c->lab, measure(&work));
        plan_free(&work.plan);
    }
    return &c->rates.trials;
}

static const Tally *setting_tallies(const Case *c) {
    return c->rates.tallies + (size_t)(c->setting - c->settings) * c->rates.count;
}

const Table *rates_spending(Case *c) {
    const Table *trials = rates_trials(c);
    Table *table = &c->spending;
    if (table->rows > 0 || !lab_ok(c->lab, STATUS_OK) ||
        !lab_ok(c->lab, table_reserve(table, trials->rows, SPENT_COLUMNS))) {
        return table;
    }
    table->basis = trials->basis;
    table->rough = (double)trials->rows < estimate_trials_needed(c->source, &c->facts, c->setting);
    for (size_t i = 0; i < trials->rows; i++) {
        const Tally *tally = &setting_tallies(c)[i];
        double row[SPENT_COLUMNS], repeats = (double)(tally->chunks - tally->dictionary);
        row[SPENT_CHUNKS] = (double)tally->chunks;
        row[SPENT_LOG_DICTIONARY] = (double)tally->chunks * log2((double)tally->dictionary);
        row[SPENT_OVER_POINTERS] = (double)tally->pointers - repeats - row[SPENT_LOG_DICTIONARY];
        row[SPENT_BOOKKEEPING] = (double)(tally_bits(tally) - tally->new_chunks);
        row[SPENT_STORED_AGAIN] =
            (double)tally->new_chunks - trials->values[TRIAL_DISTINCT_BITS * trials->rows + i];
        row[SPENT_BEYOND_FIRSTS] = row[SPENT_BOOKKEEPING] + row[SPENT_STORED_AGAIN];
        table_set_row(table, i, row);
    }
    return table;
}

bool rates_estimate(Case *c, Estimate *estimate) {
    (void)rates_trials(c);
    return lab_ok(c->lab, STATUS_OK) &&
           lab_ok(c->lab, estimate_make(estimate, c->source, &c->facts, c->setting,
                                        setting_tallies(c), c->rates.information, c->rates.count));
}
