#include "sim/verify/studies/offsets.h"

/* Seconds for one trial, beyond which they are not studied. */
#define MOST_COST 0.1

uint64_t offsets_period(const uint64_t *words, uint64_t length) {
    for (uint64_t period = 1; 2 * period <= length; period++) {
        uint64_t at = period;
        while (length % period == 0 && at < length &&
               bits_get(words, at) == bits_get(words, at - period)) {
            at++;
        }
        if (at == length) {
            return period;
        }
    }
    return length;
}

/* `shifts` has `period` entries, all false. */
static void follow_chunks(const Trial *trial, uint32_t shorter, uint64_t period, bool *shifts,
                          double *row) {
    uint64_t L = trial->lengths[shorter], next = 0, start = 0; /* of block `next` */
    uint64_t offset = 0, highest = 0, strays = 0, distinct = 0;
    for (uint64_t chunk = 1; chunk * L <= trial->length; chunk++) {
        bool in_shorter = offset == 0 || trial->blocks[next - 1] == shorter;
        for (; start < chunk * L; start += trial->lengths[trial->blocks[next++]]) {
            in_shorter &= trial->blocks[next] == shorter;
        }
        if (in_shorter) {
            distinct += !shifts[offset % period];
            shifts[offset % period] = true;
        }
        uint64_t moved = start - chunk * L;
        strays += offset == L ? moved != 0 : moved != offset && moved != offset + 1;
        offset = moved;
        highest += offset == highest + 1;
        row[OFFSETS_AFTER_L] = chunk == L ? (double)offset : row[OFFSETS_AFTER_L];
        row[OFFSETS_ALL_IN_2L] = chunk == 2 * L ? highest == L : row[OFFSETS_ALL_IN_2L];
    }
    row[OFFSETS_STRAY_MOVES] = (double)strays;
    row[OFFSETS_ALL] = highest == L;
    row[OFFSETS_ENOUGH_SHIFTS] = 8 * distinct >= L;
}

static Status measure(const Case *c, Trial *trial, double *row) {
    (void)c;
    TRY(trial_complete_alphabet(trial));
    row[OFFSETS_LENGTHS_DIFFER] = trial->lengths[0] != trial->lengths[1];
    if (trial->lengths[0] == trial->lengths[1]) {
        return STATUS_OK;
    }
    Status status = STATUS_OK;
    uint32_t shorter = trial->lengths[1] < trial->lengths[0];
    Bits symbol = {0};
    bool *shifts = array_zeroed(trial->lengths[shorter], sizeof *shifts);
    TRY_OUT(shifts != NULL ? trial_symbol(trial, shorter, &symbol) : STATUS_NO_MEMORY);
    uint64_t period = offsets_period(symbol.words, symbol.length);
    row[OFFSETS_APERIODIC] = period == symbol.length;
    follow_chunks(trial, shorter, period, shifts, row);
out:
    free(shifts);
    bits_free(&symbol);
    return status;
}

static uint64_t design(const Case *c, Source *drawn, Table *table) {
    double cost = 2e-6 + 3e-8 * (double)drawn->B;
    table->basis = text_format("whole sequences");
    return cost > MOST_COST ? 0 : lab_trials(c->lab, cost, 30, 200000);
}

const Study study_offsets = {OFFSETS_COLUMNS, design, measure};
