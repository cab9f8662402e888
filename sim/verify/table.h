/* Measurements by trial, and the checks that a column makes. */
#ifndef SIM_VERIFY_TABLE_H
#define SIM_VERIFY_TABLE_H

#include "sim/verify/check.h"

/* All zero is an empty table, whose checks are inconclusive. */
typedef struct {
    size_t rows, columns;
    double *values; /* by column; NAN where a trial has nothing to say */
    Text basis;     /* what a trial is */
    /* What means are taken of if the trials have strata, laid out as `values`; or NULL. */
    double *observations;
    size_t observation_count;
    bool too_few;            /* for an interval on a mean */
    Margin reach, allowance; /* of a column's mean, as shares of it */
} Table;

/* Makes room for `rows` trials. The table stays empty on failure. */
Status table_reserve(Table *table, size_t rows, size_t columns);

static inline double *table_cell(const Table *table, size_t row, size_t column) {
    return &table->values[column * table->rows + row];
}

void table_set_row(Table *table, size_t row, const double *values);

/* Adds the trials of one stratum to the observations. */
Status table_add_stratum(Table *table, const Table *stratum, double chance);

void table_free(Table *table);

/* The mean of a column; NAN if it is empty. */
double table_average(const Table *table, size_t column);

/* Claims on a column's expectation, on the chance that it is not 0, and on each of its values. */
Check table_mean(const Table *table, size_t column, Relation relation, double claimed);
Check table_chance(const Table *table, size_t column, Relation relation, double claimed);
Check table_every(const Table *table, size_t column, Relation relation, double claimed);

/* table_mean for values from 0 to `most`. It allows for outcomes too rare to have been seen. */
Check table_bounded_mean(const Table *table, size_t column, Relation relation, double claimed,
                         double most);

#endif
