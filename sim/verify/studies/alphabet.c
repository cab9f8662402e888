#include "sim/verify/studies/alphabet.h"

#include "schemes/codec/dictionary.h"
#include "sim/verify/studies/ends.h"

#include <math.h>

/* Seconds for one alphabet, beyond which they are not studied. */
#define MOST_COST 0.01

static uint64_t design_for(const Case *c, Source *drawn, Table *table, double symbol_cost) {
    double cost = 1e-6 + c->facts.A * (2e-7 + symbol_cost);
    drawn->B = 1;
    table->basis = text_format("whole alphabets");
    return cost > MOST_COST ? 0 : sampler_trials(c->sampler, cost, 30, 100000);
}

static uint64_t design_ends(const Case *c, Source *drawn, Table *table) {
    double L = c->facts.L;
    return design_for(c, drawn, table, 1e-11 * L + 5e-9 * fmin(L, exp2(c->M + 1)));
}

static Status measure_ends(const Case *c, Trial *trial, double *row) {
    Status status = STATUS_OK;
    Bits symbol = {0};
    uint64_t M = c->setting->anchor, headless = 0, long_ended = 0;
    TRY_OUT(trial_complete_alphabet(trial));
    for (uint32_t a = 0; a < c->source->A; a++) {
        TRY_OUT(trial_symbol(trial, a, &symbol));
        Block block = {symbol.words, 0, symbol.length};
        headless += ends_find_head(c->setting, block) == 0;
        long_ended += M >= 5 && ends_are_long(M, block);
    }
    row[ALPHABET_LACKS_HEAD] = headless > 0;
    row[ALPHABET_HAS_LONG_ENDS] = 8 * long_ended >= c->source->A;
out:
    bits_free(&symbol);
    return status;
}

const Study study_alphabet = {
    .columns = ALPHABET_COLUMNS, .design = design_ends, .measure = measure_ends};

double alphabet_repeat_length(const Case *c) {
    return c->setting->scheme->id == SCHEME_MULTI
               ? exp2(c->M - 2)
               : fmin(exp2(c->M - 5), floor(c->facts.shortest / 2));
}

Status alphabet_has_repeat(const Bits *symbols, size_t count, uint64_t length, bool *found) {
    Status status = STATUS_OK;
    Dictionary strings = {0};
    Numbers first_end = {0}; /* by rank, counting through the symbols as if they were joined */
    uint64_t before = 0;
    *found = false;
    for (size_t a = 0; a < count; before += symbols[a++].length) {
        for (uint64_t at = 0; at + length <= symbols[a].length && !*found; at++) {
            uint32_t rank = 0;
            bool is_new = false;
            TRY_OUT(dictionary_intern(&strings, symbols[a].words, at, length, &rank, &is_new));
            if (rank >= first_end.count) {
                TRY_OUT(ARRAY_PUSH(&first_end, before + at + length));
            } else {
                *found = first_end.data[rank] <= before + at;
            }
        }
    }
out:
    free(first_end.data);
    dictionary_free(&strings);
    return status;
}

static uint64_t design_repeats(const Case *c, Source *drawn, Table *table) {
    double words = fmin(alphabet_repeat_length(c), c->facts.longest) / 64;
    return design_for(c, drawn, table, c->facts.L * (6e-8 + 4e-9 * words));
}

static Status measure_repeats(const Case *c, Trial *trial, double *row) {
    Status status = STATUS_OK;
    bool found = false;
    Bits *symbols = array_zeroed(c->source->A, sizeof *symbols);
    if (symbols == NULL) {
        return STATUS_NO_MEMORY;
    }
    TRY_OUT(trial_complete_alphabet(trial));
    for (uint32_t a = 0; a < c->source->A; a++) {
        TRY_OUT(trial_symbol(trial, a, &symbols[a]));
    }
    status =
        alphabet_has_repeat(symbols, c->source->A, (uint64_t)alphabet_repeat_length(c), &found);
    row[0] = found;
out:
    for (uint32_t a = 0; a < c->source->A; a++) {
        bits_free(&symbols[a]);
    }
    free(symbols);
    return status;
}

const Study study_repeats = {.columns = 1, .design = design_repeats, .measure = measure_repeats};
