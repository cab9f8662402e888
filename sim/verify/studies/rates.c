#include "sim/verify/studies/rates.h"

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
    TRY(cluster_require_memory(&queue->method, (Demand){memory, count, kept}, name.text, "",
                               sampler->error));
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

static Status list_spending(const Tally *tallies, const Table *symbols, Table *spending) {
    TRY(table_reserve(spending, symbols->rows, SPENT_COLUMNS));
    spending->basis = symbols->basis;
    for (size_t i = 0; i < symbols->rows; i++) {
        double row[SPENT_COLUMNS];
        spending_of(&tallies[i], *table_cell(symbols, i, TRIAL_DISTINCT_BITS), row);
        table_set_row(spending, i, row);
    }
    return STATUS_OK;
}

static Status add_stratum(Case *c, const Evidence *evidence, size_t stratum) {
    Status status = STATUS_OK;
    Table symbols = {0}, spending = {0};
    TRY_OUT(list_symbols(c, evidence->design.strata[stratum], evidence->count, &symbols));
    TRY_OUT(list_spending(evidence->tallies[stratum], &symbols, &spending));
    status = table_add_stratum(&c->spending, &spending, evidence->design.chances[stratum]);
out:
    table_free(&symbols);
    table_free(&spending);
    return status;
}

/* What the trials may have failed to show of the excess, they may have of each part of it. */
static Status tabulate_spending(Case *c, const Evidence *evidence) {
    const Column *ordinary = trial_table_column(&c->rates.trials.ordinary, c->setting);
    Table *spending = &c->spending;
    Estimate estimate;
    TRY(estimate_make(&estimate, evidence));
    TRY(list_spending(ordinary->tallies.data, &c->rates.symbols, spending));
    const Sample *excess = &estimate.excess;
    double size = fmax(fabs(excess->mean), 1);
    spending->too_few = estimate.trials_needed > 0;
    spending->reach = (Margin){excess->reach.below / size, excess->reach.above / size};
    spending->allowance = (Margin){excess->allowance.below / size, excess->allowance.above / size};
    for (size_t s = 0; s < evidence->design.count && design_is_stratified(&evidence->design); s++) {
        TRY(add_stratum(c, evidence, s));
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
