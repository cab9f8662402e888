/* The finished trials of one source in one stratum: a row for each trial and a column for each
 * setting. */
#ifndef SIM_STORE_TRIAL_TABLE_H
#define SIM_STORE_TRIAL_TABLE_H

#include "model/source.h"
#include "sim/store/record.h"

typedef struct {
    Setting setting;
    ARRAY(Tally) tallies; /* all zero where the trial is not done */
} Column;

typedef struct {
    const Source *source;
    Stratum stratum;
    RandomKey key;        /* of its records */
    uint64_t first_trial; /* the number of row 0 */
    uint64_t most_rows;
    ARRAY(double) information;
    ARRAY(Column) columns;
} TrialTable;

TrialTable trial_table_make(const Source *source, Stratum stratum, uint64_t seed,
                            uint64_t first_trial, uint64_t most_rows);

/* NULL if nothing has been measured under that setting. */
const Column *trial_table_column(const TrialTable *table, const Setting *setting);

static inline bool column_has(const Column *column, uint64_t row) {
    return column != NULL && row < column->tallies.count &&
           tally_bits(&column->tallies.data[row]) != 0;
}

/* Makes room for `rows` trials under a setting. Records that fit and do not overlap can then be
 * taken from several threads at once. */
Status trial_table_reserve(TrialTable *table, const Setting *setting, uint64_t rows);

/* Takes the trials of a record, if they are this table's. */
Status trial_table_take(TrialTable *table, const Record *record);

/* How many trials, from the first on and `most` at most, are done under a setting. */
uint64_t trial_table_rows_done(const TrialTable *table, const Setting *setting, uint64_t most);

void trial_table_free(TrialTable *table);

#endif
