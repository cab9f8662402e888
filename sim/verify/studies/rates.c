#include "sim/verify/studies/rates.h"

#include "sim/base/process/machine.h"
#include "sim/cluster/cluster.h"
#include "sim/config/sources.h"

#include <math.h>

enum { LEAST_TRIALS = 3, MOST_TRIALS = 4000 };

/* Seconds: a longer study is announced. */
#define ANNOUNCE_FROM 120.0

/* The tallies do not say which symbols a trial had, so it is drawn again for that. */
typedef struct {
    const Case *c;
    Stratum stratum;
    Table *table;
} Redraw;

static Status redraw_trial(void *context, uint64_t number) {
    const Redraw *redraw = context;
    Trial trial;
    Status status = trial_init_within(&trial, redraw->c->source, redraw->stratum,
                                      redraw->c->sampler->seed, number, simd_best(), NULL);
    table_set_row(redraw->table, number,
                  (double[TRIAL_COLUMNS]){trial.distinct, (double)trial.distinct_bits});
    trial_free(&trial);
    return status;
}

static Status list_symbols(const Case *c, Stratum stratum, size_t count, Table *table) {
    TRY(table_reserve(table, count, TRIAL_COLUMNS));
    table->basis = text_format("whole sequences");
    sampler_run(c->sampler, count, redraw_trial, &(Redraw){c, stratum, table});
    return c->sampler->status;
}

/* Of one trial under all settings, with its strata. */
static Status trial_seconds(const Case *c, double *seconds) {
    Plan plan;
    Status status = plan_init(&plan, NULL, c->source, c->settings, c->setting_count, 1);
    *seconds = plan.seconds;
    plan_free(&plan);
    for (size_t i = 0; i < c->setting_count && status == STATUS_OK; i++) {
        Design design = design_make(c->source, &c->facts, &c->settings[i]);
        double more = 0;
        if (design_is_stratified(&design)) {
            status = design_seconds(&design, c->source, &c->settings[i], &more);
        }
        *seconds += more;
    }
    return status;
}

static Status measure(Case *c, Queue *queue) {
    Sampler *sampler = c->sampler;
    Rates *rates = &c->rates;
    Text name = source_describe(c->source);
    double seconds = 0;
    TRY(trial_seconds(c, &seconds));
    uint64_t count = sampler->trials > 0
                         ? sampler->trials
                         : sampler_trials(sampler, seconds, LEAST_TRIALS, MOST_TRIALS);
    TRY(subject_init(&rates->subject, c->source));
    rates->trials = trials_make(&rates->subject, sampler->seed, 0, count, true);
    Settings settings = {.data = (Setting *)c->settings, .count = c->setting_count};
    TRY(trials_request(&rates->trials, queue, &settings, count));
    double kept = (double)count * (double)((c->setting_count + 2) * sizeof(Tally)), memory = 0;
    ARRAY_FOR_EACH(batch, &queue->batches) {
        memory = fmax(memory, batch->cost.memory);
    }
    TRY(machine_require_memory(memory + kept, name.text, "", sampler->error));
    if (seconds * (double)count > ANNOUNCE_FROM && !sampler->quiet) {
        notice("%s: its trials take about %s of one core", name.text,
               text_seconds(seconds * (double)count).text);
    }
    Error error = {""};
    Status status = queue_run(queue, "trials", &error);
    if (status != STATUS_OK && sampler->error != NULL) {
        *sampler->error = error;
    }
    TRY(status);
    return list_symbols(c, EVERY_ALPHABET, count, &rates->symbols);
}

const Table *rates_trials(Case *c) {
    if (c->rates.symbols.rows == 0 && sampler_ok(c->sampler, STATUS_OK)) {
        atomic_bool stop = false;
        Queue queue = {.seed = c->sampler->seed,
                       .method = {.simd = simd_best()},
                       .threads = c->sampler->threads,
                       .ranks = cluster_ranks(),
                       .stop = &stop,
                       .quiet = true};
        (void)sampler_ok(c->sampler, measure(c, &queue));
        queue_clear(&queue);
    }
    return &c->rates.symbols;
}

static bool find_evidence(Case *c, Evidence *evidence) {
    size_t count = rates_trials(c)->rows;
    return sampler_ok(c->sampler, STATUS_OK) &&
           trials_evidence(&c->rates.trials, c->setting, count, evidence);
}

static void spending_of(const Tally *tally, double distinct_bits, double row[SPENT_COLUMNS]) {
    double repeats = (double)(tally->chunks - tally->dictionary);
    row[SPENT_CHUNKS] = (double)tally->chunks;
    row[SPENT_LOG_DICTIONARY] = (double)tally->chunks * log2((double)tally->dictionary);
    row[SPENT_OVER_POINTERS] = (double)tally->pointers - repeats - row[SPENT_LOG_DICTIONARY];
    row[SPENT_BOOKKEEPING] = (double)(tally_bits(tally) - tally->new_chunks);
    row[SPENT_STORED_AGAIN] = (double)tally->new_chunks - distinct_bits;
    row[SPENT_BEYOND_FIRSTS] = row[SPENT_BOOKKEEPING] + row[SPENT_STORED_AGAIN];
}

/* SPENT_OVER_POINTERS is claimed of every trial, so it takes the worst stratum and not the mean. */
static void add_stratum(Table *spending, const Evidence *evidence, size_t stratum,
                        const Table *symbols) {
    for (size_t i = 0; i < evidence->count; i++) {
        double row[SPENT_COLUMNS];
        spending_of(&evidence->tallies[stratum][i], *table_cell(symbols, i, TRIAL_DISTINCT_BITS),
                    row);
        for (size_t column = 0; column < SPENT_COLUMNS; column++) {
            double *cell = table_cell(spending, i, column);
            if (column == SPENT_OVER_POINTERS) {
                *cell = stratum == 0 ? row[column] : fmax(*cell, row[column]);
            } else {
                *cell += evidence->design.chances[stratum] * row[column];
            }
        }
    }
}

static Status tabulate_spending(Case *c, const Evidence *evidence) {
    Estimate estimate;
    TRY(estimate_make(&estimate, evidence));
    TRY(table_reserve(&c->spending, evidence->count, SPENT_COLUMNS));
    c->spending.basis = c->rates.symbols.basis;
    c->spending.model = estimate.excess;
    if (!design_is_stratified(&evidence->design)) {
        add_stratum(&c->spending, evidence, 0, &c->rates.symbols);
        return STATUS_OK;
    }
    for (size_t s = 0; s < evidence->design.count; s++) {
        Table symbols = {0};
        Status status = list_symbols(c, evidence->design.strata[s], evidence->count, &symbols);
        if (status == STATUS_OK) {
            add_stratum(&c->spending, evidence, s, &symbols);
        }
        free(symbols.values);
        TRY(status);
    }
    return STATUS_OK;
}

const Table *rates_spending(Case *c) {
    Evidence evidence;
    if (c->spending.rows == 0 && find_evidence(c, &evidence)) {
        (void)sampler_ok(c->sampler, tabulate_spending(c, &evidence));
    }
    return &c->spending;
}

bool rates_estimate(Case *c, Estimate *estimate) {
    Evidence evidence;
    return find_evidence(c, &evidence) &&
           sampler_ok(c->sampler, estimate_make(estimate, &evidence));
}
