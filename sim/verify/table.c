#include "sim/verify/table.h"

#include <math.h>

Status table_reserve(Table *table, size_t rows, size_t columns) {
    /* A spare column holds the values that are present while they are summarised. */
    table->values = array_zeroed(rows * (columns + 1), sizeof *table->values);
    table->rows = table->values != NULL ? rows : 0;
    table->columns = columns;
    return table->values != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

void table_set_row(Table *table, size_t row, const double *values) {
    for (size_t column = 0; column < table->columns; column++) {
        *table_cell(table, row, column) = values[column];
    }
}

Status table_add_stratum(Table *table, const Table *stratum, double chance) {
    if (table->observations == NULL) {
        table->observations = array_zeroed(stratum->rows * (table->columns + 1), sizeof(double));
        table->observation_count = stratum->rows;
    }
    if (table->observations == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < stratum->rows * table->columns; i++) {
        table->observations[i] += chance * stratum->values[i];
    }
    return STATUS_OK;
}

void table_free(Table *table) {
    free(table->values);
    free(table->observations);
    *table = (Table){0};
}

static size_t gather(const Table *table, size_t column, const double **values) {
    size_t count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        double *present = table->values + table->columns * table->rows;
        present[count] = *table_cell(table, row, column);
        count += isnan(present[count]) ? 0 : 1;
        *values = present;
    }
    return count;
}

static Check nothing(const Table *table) {
    return check_none(VERDICT_INCONCLUSIVE, table->rows == 0
                                                ? "the source is too large to measure this"
                                                : "the trials are too short to show this");
}

double table_average(const Table *table, size_t column) {
    return table_mean(table, column, AT_MOST, 0).value;
}

Check table_mean(const Table *table, size_t column, Relation relation, double claimed) {
    const double *values = NULL;
    Table observed = {.rows = table->observation_count, table->columns, table->observations};
    size_t count = gather(table->observations != NULL ? &observed : table, column, &values);
    if (count == 0) {
        return nothing(table);
    }
    Sample sample = sample_make(values, count, 0);
    sample_allow_for_skew(&sample, values);
    double size = fabs(sample.mean);
    sample.error = table->too_few ? NAN : sample.error;
    sample.reach = (Margin){size * table->reach.below, size * table->reach.above};
    sample.allowance = (Margin){size * table->allowance.below, size * table->allowance.above};
    Check check = check_mean(sample, relation, claimed);
    check.basis = table->basis;
    return check;
}

Check table_bounded_mean(const Table *table, size_t column, Relation relation, double claimed,
                         double most) {
    Check check = table_mean(table, column, relation, claimed);
    check.sample.reach = (Margin){check.sample.mean, most - check.sample.mean};
    return check;
}

Check table_chance(const Table *table, size_t column, Relation relation, double claimed) {
    const double *values = NULL;
    size_t count = gather(table, column, &values), hits = 0;
    if (count == 0) {
        return nothing(table);
    }
    for (size_t i = 0; i < count; i++) {
        hits += values[i] != 0;
    }
    Check check = check_chance(hits, count, relation, claimed);
    check.basis = table->basis;
    return check;
}

Check table_every(const Table *table, size_t column, Relation relation, double claimed) {
    Check check = check_every(relation, claimed, table->basis.text);
    for (size_t row = 0; row < table->rows; row++) {
        double value = *table_cell(table, row, column);
        if (!isnan(value) && check_add(&check, value)) {
            check.note = text_format("trial %zu gives %g", row, value);
        }
    }
    return check.cases > 0 ? check : nothing(table);
}
