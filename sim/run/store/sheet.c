#include "sim/run/store/sheet.h"

Sheet sheet_make(const Source *source, uint64_t seed, uint64_t first_trial, uint64_t most_rows) {
    return (Sheet){.source = source,
                   .key = source_key(source, seed),
                   .first_trial = first_trial,
                   .most_rows = most_rows};
}

static size_t column_index(const Sheet *sheet, const Setting *setting) {
    size_t i = 0;
    while (i < sheet->columns.count && !setting_equals(&sheet->columns.data[i].setting, setting)) {
        i++;
    }
    return i;
}

const Column *sheet_column(const Sheet *sheet, const Setting *setting) {
    size_t i = column_index(sheet, setting);
    return i < sheet->columns.count ? &sheet->columns.data[i] : NULL;
}

/* The first block comes zeroed from the system, so its pages are touched by whichever thread fills
 * them. */
static Status column_extend(Column *column, size_t rows) {
    size_t count = column->tallies.count;
    if (count == 0) {
        column->tallies.data = array_zeroed(rows, sizeof(Tally));
        TRY(column->tallies.data != NULL ? STATUS_OK : STATUS_NO_MEMORY);
        column->tallies.capacity = rows;
    } else {
        TRY(ARRAY_RESERVE(&column->tallies, rows));
        memset(column->tallies.data + count, 0, (rows - count) * sizeof(Tally));
    }
    column->tallies.count = rows;
    return STATUS_OK;
}

Status sheet_reserve(Sheet *sheet, const Setting *setting, uint64_t rows) {
    size_t i = column_index(sheet, setting);
    if (i == sheet->columns.count) {
        TRY(ARRAY_PUSH(&sheet->columns, (Column){.setting = *setting}));
    }
    TRY(ARRAY_RESERVE(&sheet->information, rows));
    Column *column = &sheet->columns.data[i];
    return rows > column->tallies.count ? column_extend(column, rows) : STATUS_OK;
}

static Status take_trials(Sheet *sheet, Wire *body, uint64_t row, const Numbers *columns) {
    for (; body->at < body->end && row < sheet->most_rows; row++) {
        double information = wire_real(body);
        for (size_t i = 0; i < columns->count; i++) {
            Column *column = &sheet->columns.data[columns->data[i]];
            Tally tally = record_read_tally(body);
            if (body->overrun) {
                return STATUS_OK;
            }
            if (row >= column->tallies.count) {
                TRY(sheet_reserve(sheet, &column->setting, row + 1));
            }
            column->tallies.data[row] = tally;
            sheet->information.data[row] = information;
        }
    }
    return STATUS_OK;
}

Status sheet_take(Sheet *sheet, const Record *record) {
    Status status = STATUS_OK;
    Numbers columns = {0};
    Wire body = record->body;
    uint64_t row = record->first_trial - sheet->first_trial;
    if (memcmp(&record->key, &sheet->key, sizeof sheet->key) != 0 || row >= sheet->most_rows) {
        return STATUS_OK;
    }
    for (uint64_t i = 0; i < record->setting_count; i++) {
        Setting setting;
        if (!record_read_setting(&body, &setting)) {
            goto out;
        }
        TRY_OUT(sheet_reserve(sheet, &setting, 0));
        TRY_OUT(ARRAY_PUSH(&columns, column_index(sheet, &setting)));
    }
    status = take_trials(sheet, &body, row, &columns);
out:
    free(columns.data);
    return status;
}

uint64_t sheet_rows_done(const Sheet *sheet, const Setting *setting, uint64_t most) {
    const Column *column = sheet_column(sheet, setting);
    uint64_t rows = 0;
    while (rows < most && column_has(column, rows)) {
        rows++;
    }
    return rows;
}

void sheet_free(Sheet *sheet) {
    for (size_t i = 0; i < sheet->columns.count; i++) {
        free(sheet->columns.data[i].tallies.data);
    }
    free(sheet->columns.data);
    free(sheet->information.data);
    *sheet = (Sheet){0};
}
