/* The finished trials of one source: a row for each trial and a column for each setting. */
#ifndef SIM_RUN_STORE_SHEET_H
#define SIM_RUN_STORE_SHEET_H

#include "model/source.h"
#include "sim/run/store/record.h"

typedef struct {
    Setting setting;
    ARRAY(Tally) tallies; /* all zero where the trial is not done */
} Column;

typedef struct {
    const Source *source;
    RandomKey key;
    uint64_t first_trial; /* the number of row 0 */
    uint64_t most_rows;
    ARRAY(double) information;
    ARRAY(Column) columns;
} Sheet;

Sheet sheet_make(const Source *source, uint64_t seed, uint64_t first_trial, uint64_t most_rows);

/* NULL if nothing has been measured under that setting. */
const Column *sheet_column(const Sheet *sheet, const Setting *setting);

static inline bool column_has(const Column *column, uint64_t row) {
    return column != NULL && row < column->tallies.count &&
           tally_bits(&column->tallies.data[row]) != 0;
}

/* Makes room for `rows` trials under a setting. Records that fit and do not overlap can then be
 * taken from several threads at once. */
Status sheet_reserve(Sheet *sheet, const Setting *setting, uint64_t rows);

/* Takes the trials of a record, if they are this sheet's. */
Status sheet_take(Sheet *sheet, const Record *record);

/* How many trials, from the first on and `most` at most, are done under a setting. */
uint64_t sheet_rows_done(const Sheet *sheet, const Setting *setting, uint64_t most);

void sheet_free(Sheet *sheet);

#endif
