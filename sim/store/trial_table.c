#include "sim/store/trial_table.h"

TrialTable trial_table_make(const Source *source, Stratum stratum, uint64_t seed,
                            uint64_t first_trial, uint64_t most_rows) {
    return (TrialTable){.source = source,
                        .stratum = stratum,
                        .key = stratum_derive_key(stratum, source_key(source, seed)),
                        .first_trial = first_trial,
                        .most_rows = most_rows};
}

static size_t column_index(const TrialTable *table, const Setting *setting) {
    size_t i = 0;
    while (i < table->columns.count && !setting_equals(&table->columns.data[i].setting, setting)) {
        i++;
    }
    return i;
}

const Column *trial_table_column(const TrialTable *table, const Setting *setting) {
    size_t i = column_index(table, setting);
    return i < table->columns.count ? &table->columns.data[i] : NULL;
}

/* The first block comes zeroed from the system, so its pages are touched by whichever thread fills
 * them. */
static Status column_extend(Column *column, size_t rows) {
    size_t count = column->tallies.count;
    if (count == 0) {
        column->tallies.data = array_zeroed(rows, sizeof(Tally));
        if (column->tallies.data == NULL) {
            return STATUS_NO_MEMORY;
        }
        column->tallies.capacity = rows;
    } else {
        TRY(ARRAY_RESERVE(&column->tallies, rows));
        memset(column->tallies.data + count, 0, (rows - count) * sizeof(Tally));
    }
    column->tallies.count = rows;
    return STATUS_OK;
}

Status trial_table_reserve(TrialTable *table, const Setting *setting, uint64_t rows) {
    size_t i = column_index(table, setting);
    if (i == table->columns.count) {
        TRY(ARRAY_PUSH(&table->columns, (Column){.setting = *setting}));
    }
    TRY(ARRAY_RESERVE(&table->information, rows));
    Column *column = &table->columns.data[i];
    return rows > column->tallies.count ? column_extend(column, rows) : STATUS_OK;
}

static Status take_trials(TrialTable *table, Wire *body, uint64_t row, const Numbers *columns) {
    for (; body->at < body->end && row < table->most_rows; row++) {
        double information = wire_real(body);
        for (size_t i = 0; i < columns->count; i++) {
            Column *column = &table->columns.data[columns->data[i]];
            Tally tally = record_read_tally(body);
            if (body->overrun) {
                return STATUS_OK;
            }
            if (row >= column->tallies.count) {
                TRY(trial_table_reserve(table, &column->setting, row + 1));
            }
            column->tallies.data[row] = tally;
            table->information.data[row] = information;
        }
    }
    return STATUS_OK;
}

Status trial_table_take(TrialTable *table, const Record *record) {
    Status status = STATUS_OK;
    Numbers columns = {0};
    Wire body = record->body;
    uint64_t row = record->first_trial - table->first_trial;
    if (record->kind != RECORD_OF_TRIALS ||
        memcmp(&record->key, &table->key, sizeof table->key) != 0 || row >= table->most_rows) {
        return STATUS_OK;
    }
    for (uint64_t i = 0; i < record->setting_count; i++) {
        Setting setting;
        if (!record_read_setting(&body, &setting)) {
            goto out;
        }
        TRY_OUT(trial_table_reserve(table, &setting, 0));
        TRY_OUT(ARRAY_PUSH(&columns, column_index(table, &setting)));
    }
    status = take_trials(table, &body, row, &columns);
out:
    free(columns.data);
    return status;
}

uint64_t trial_table_rows_done(const TrialTable *table, const Setting *setting, uint64_t most) {
    const Column *column = trial_table_column(table, setting);
    uint64_t rows = 0;
    while (rows < most && column_has(column, rows)) {
        rows++;
    }
    return rows;
}

void trial_table_free(TrialTable *table) {
    for (size_t i = 0; i < table->columns.count; i++) {
        free(table->columns.data[i].tallies.data);
    }
    free(table->columns.data);
    free(table->information.data);
    *table = (TrialTable){0};
}
