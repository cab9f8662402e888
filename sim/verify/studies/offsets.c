#include "sim/verify/studies/offsets.h"

#include "schemes/codec/dictionary.h"

#include <math.h>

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

/* `seen` has L + 1 entries, all false. */
static void follow_offsets(const Blocks *blocks, const Numbers *cuts, uint64_t L, bool *seen,
                           double *row) {
    uint64_t next = 0, start = 0; /* of block `next` */
    uint64_t offset = 0, unseen = L, strays = 0;
    seen[0] = true;
    for (size_t chunk = 1; chunk < cuts->count; chunk++) {
        uint64_t cut = cuts->data[chunk - 1];
        while (start < cut) {
            start += blocks->lengths[blocks->blocks[next++]];
        }
        uint64_t moved = start - cut;
        strays += offset == L ? moved != 0 : moved != offset && moved != offset + 1;
        offset = moved;
        if (offset <= L && !seen[offset]) {
            seen[offset] = true;
            unseen--;
        }
        row[OFFSETS_AFTER_L] = chunk == L ? (double)offset : row[OFFSETS_AFTER_L];
        row[OFFSETS_ALL_IN_2L] = chunk <= 2 * L ? unseen == 0 : row[OFFSETS_ALL_IN_2L];
    }
    row[OFFSETS_STRAY_MOVES] = (double)strays;
    row[OFFSETS_ALL] = unseen == 0;
}

/* The shifts are entered first, so a chunk is one if its rank is among theirs. `seen` has L
 * entries, all false. */
static Status find_shifts(const Bits *sequence, const Numbers *cuts, const Bits *shorter,
                          bool *seen, double *row) {
    Status status = STATUS_OK;
    Bits twice = {0};
    Dictionary strings = {0};
    uint64_t L = shorter->length, period = offsets_period(shorter->words, L);
    uint64_t chunks = 0, distinct = 0;
    uint32_t rank = 0;
    bool is_new = false;
    TRY_OUT(bits_append(&twice, shorter->words, 0, L));
    TRY_OUT(bits_append(&twice, shorter->words, 0, L));
    TRY_OUT(dictionary_reserve(&strings, period + cuts->count));
    for (uint64_t at = 0; at < period; at++) {
        TRY_OUT(dictionary_intern(&strings, twice.words, at, L, &rank, &is_new));
    }
    for (uint64_t i = 0, start = 0; i + 1 < cuts->count; start = cuts->data[i++]) {
        TRY_OUT(dictionary_intern(&strings, sequence->words, start, cuts->data[i] - start, &rank,
                                  &is_new));
        if (rank < period) {
            chunks++;
            distinct += !seen[rank];
            seen[rank] = true;
        }
    }
    row[OFFSETS_APERIODIC] = period == L;
    row[OFFSETS_ENOUGH_SHIFTS] = 8 * distinct >= L;
    row[OFFSETS_SHIFT_SHARE] = (double)chunks / (double)(cuts->count - 1);
    row[OFFSETS_OFF_QUARTER] = fabs(row[OFFSETS_SHIFT_SHARE] - 0.25);
out:
    dictionary_free(&strings);
    bits_free(&twice);
    return status;
}

Status offsets_follow(const Setting *setting, const Blocks *blocks, const Bits *shorter,
                      double *row) {
    Status status = STATUS_OK;
    Numbers cuts = {0};
    uint64_t L = shorter->length;
    bool *seen = array_zeroed(2 * L + 1, sizeof *seen); /* the shifts, then the offsets */
    if (seen == NULL) {
        return STATUS_NO_MEMORY;
    }
    TRY_OUT(setting_chunk(setting, blocks->sequence, &cuts));
    TRY_OUT(find_shifts(blocks->sequence, &cuts, shorter, seen, row));
    follow_offsets(blocks, &cuts, L, seen + L, row);
out:
    free(cuts.data);
    free(seen);
    return status;
}

static Status measure(const Case *c, Trial *trial, double *row) {
    TRY(trial_complete_alphabet(trial));
    row[OFFSETS_LENGTHS_DIFFER] = trial->lengths[0] != trial->lengths[1];
    if (trial->lengths[0] == trial->lengths[1]) {
        return STATUS_OK;
    }
    Status status = STATUS_OK;
    Bits shorter = {0}, sequence = {0};
    Blocks blocks = {&sequence, trial->blocks, trial->lengths, trial->source->B};
    TRY_OUT(trial_symbol(trial, trial->lengths[1] < trial->lengths[0], &shorter));
    TRY_OUT(trial_sequence(trial, &sequence));
    status = offsets_follow(c->setting, &blocks, &shorter, row);
out:
    bits_free(&sequence);
    bits_free(&shorter);
    return status;
}

static uint64_t design(const Case *c, Source *drawn, Table *table) {
    double cost = 2e-6 + (double)drawn->B * (6e-8 + 5e-11 * c->facts.L);
    table->basis = text_format("whole sequences");
    return cost > MOST_COST ? 0 : sampler_trials(c->sampler, cost, 30, 200000);
}

const Study study_offsets = {.columns = OFFSETS_COLUMNS, .design = design, .measure = measure};
