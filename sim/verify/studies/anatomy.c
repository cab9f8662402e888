#include "sim/verify/studies/anatomy.h"

#include "schemes/boundary.h"
#include "schemes/codec/dictionary.h"
#include "schemes/codec/encoder.h"
#include "sim/verify/studies/ends.h"
#include "sim/verify/studies/runs.h"

#include <inttypes.h>
#include <math.h>

/* Seconds: what a trial is cut down to, and the most that one block may take. */
#define TRIAL_COST 0.03
#define MOST_BLOCK_COST 0.1

typedef struct {
    const Setting *setting;
    const uint64_t *words;
    Numbers cuts;
    ChunkLabels labels;
    Dictionary seen;
    double long_chunk;
    /* For Appendix F's event; NULL if it is not looked for. Its first `interior` entries are the
     * interior chunks of the alphabet. */
    Dictionary *alphabet;
    size_t interior;
    bool duplicate;
    Runs runs; /* only if there is an `alphabet` */
} Dissection;

static Status dissect_block(Dissection *d, Block block, bool is_repeat, double *row) {
    double boundary_chunks = 0;
    d->labels.count = 0;
    TRY(boundary_label(d->setting, d->words, &d->cuts, block.start, block.end, &d->labels));
    if (d->alphabet != NULL) {
        TRY(runs_begin_block(&d->runs, is_repeat));
    }
    for (size_t i = 0; i < d->labels.count; i++) {
        const ChunkLabel *label = &d->labels.data[i];
        uint64_t length = label->end - label->start;
        uint32_t rank = 0;
        bool is_new = false;
        TRY(dictionary_intern(&d->seen, d->words, label->start, length, &rank, &is_new));
        if (d->alphabet != NULL) {
            TRY(runs_add_chunk(&d->runs, rank, label->interior_by_place));
        }
        if (label->interior_by_content) {
            row[ANATOMY_NEW_IN_REPEATS] += is_new && is_repeat;
        } else {
            boundary_chunks++;
            row[ANATOMY_NEW_BOUNDARY_BITS] += is_new ? (double)length : 0;
            row[ANATOMY_LONG_BOUNDARY_CHUNKS] += is_new && (double)length >= d->long_chunk;
        }
        if (!label->interior_by_place) {
            row[ANATOMY_BOUNDARY_CHUNKS]++;
            row[ANATOMY_BOUNDARY_BITS] += (double)length;
        }
        if (!label->interior_by_place && d->alphabet != NULL) {
            TRY(dictionary_intern(d->alphabet, d->words, label->start, length, &rank, &is_new));
            d->duplicate |= rank < d->interior;
        }
    }
    row[ANATOMY_MOST_BOUNDARY_CHUNKS] = fmax(row[ANATOMY_MOST_BOUNDARY_CHUNKS], boundary_chunks);
    row[ANATOMY_OVER_ENDS] -= (double)(ends_head(d->setting, block) + ends_tail(d->setting, block));
    return STATUS_OK;
}

static Status dissect(Dissection *d, const Blocks *blocks, double *row) {
    Status status = STATUS_OK;
    Block block = {blocks->sequence->words, 0, 0};
    uint32_t symbols = 0;
    d->words = block.words;
    for (size_t i = 0; i < ANATOMY_WORST_CASE; i++) {
        row[i] = 0;
    }
    TRY_OUT(setting_chunk_fast(d->setting, blocks->sequence, simd_best(), &d->cuts));
    for (uint64_t b = 0; b < blocks->B; b++) {
        bool is_repeat = blocks->blocks[b] < symbols;
        symbols += !is_repeat;
        block.start = block.end;
        block.end += blocks->lengths[blocks->blocks[b]];
        TRY_OUT(dissect_block(d, block, is_repeat, row));
    }
    row[ANATOMY_NEW_IN_REPEATS] = symbols < blocks->B ? row[ANATOMY_NEW_IN_REPEATS] : NAN;
    row[ANATOMY_BOUNDARY_COST] = row[ANATOMY_BOUNDARY_BITS] + 5 * row[ANATOMY_BOUNDARY_CHUNKS];
    row[ANATOMY_OVER_ENDS] += row[ANATOMY_BOUNDARY_BITS];
    for (size_t i = 0; i <= ANATOMY_OVER_ENDS; i++) {
        row[i] /= (double)blocks->B;
    }
out:
    free(d->cuts.data);
    free(d->labels.data);
    dictionary_free(&d->seen);
    return status;
}

Status anatomy_dissect(const Setting *setting, const Blocks *blocks, double *row) {
    return dissect(&(Dissection){.setting = setting}, blocks, row);
}

static Status gather_interior(Dissection *d, Trial *trial) {
    Status status = STATUS_OK;
    Bits symbol = {0};
    Numbers shared = {0};
    TRY_OUT(trial_complete_alphabet(trial));
    for (uint32_t a = 0; a < trial->source->A; a++) {
        TRY_OUT(trial_symbol(trial, a, &symbol));
        TRY_OUT(boundary_shared_cuts(d->setting, symbol.words, 0, symbol.length, &shared));
        for (size_t i = 1; i < shared.count; i++) {
            uint32_t rank = 0;
            bool is_new = false;
            TRY_OUT(dictionary_intern(d->alphabet, symbol.words, shared.data[i - 1],
                                      shared.data[i] - shared.data[i - 1], &rank, &is_new));
            d->duplicate |= !is_new;
        }
    }
    d->interior = d->alphabet->entries.count;
out:
    free(shared.data);
    bits_free(&symbol);
    return status;
}

static double block_cost(const Case *c) {
    double L = c->facts.L;
    return 5e-7 + L * (1e-10 + 3e-8 * exp2(-c->M)) + 8e-9 * fmin(L, exp2(c->M + 1));
}

static bool seeks_duplicates(const Case *c, const Source *drawn) {
    return c->setting->scheme->id == SCHEME_MULTI && drawn->B == c->source->B &&
           c->facts.A * block_cost(c) <= TRIAL_COST;
}

/* Appendix F's bounds on the code that the encoder writes. */
static Status measure_code(const Case *c, const Trial *trial, const Bits *sequence,
                           const Dissection *d, double *row) {
    Bits code = {0};
    Status status = encode(c->setting, sequence, simd_best(), &code);
    double bits = (double)code.length, B = (double)trial->source->B;
    double worst_case = 5 * (double)d->cuts.count + (double)sequence->length;
    bits_free(&code);
    row[ANATOMY_WORST_CASE] = worst_case / (B * c->facts.L);
    row[ANATOMY_OVER_WORST_CASE] = bits - gamma_length(sequence->length) - worst_case;
    if (d->alphabet != NULL) {
        row[ANATOMY_DUPLICATE] = d->duplicate;
        row[ANATOMY_BOOKKEEPING] = bits - (double)trial->distinct_bits -
                                   B * row[ANATOMY_BOUNDARY_COST] -
                                   d->duplicate * 12 * B * c->facts.L;
    }
    if (d->alphabet != NULL && !d->duplicate) {
        row[ANATOMY_RUN_SHORTFALL] = runs_shortfall(&d->runs, false);
        row[ANATOMY_MATCH_SHORTFALL] = runs_shortfall(&d->runs, true);
    }
    return status;
}

static Status measure(const Case *c, Trial *trial, double *row) {
    Status status = STATUS_OK;
    Bits sequence = {0};
    Dictionary alphabet = {0};
    Dissection d = {.setting = c->setting, .long_chunk = fmin(exp2(c->M - 4), c->facts.shortest)};
    if (seeks_duplicates(c, trial->source)) {
        d.alphabet = &alphabet;
        TRY_OUT(gather_interior(&d, trial));
    }
    TRY_OUT(trial_sequence(trial, &sequence));
    TRY_OUT(
        dissect(&d, &(Blocks){&sequence, trial->blocks, trial->lengths, trial->source->B}, row));
    if (c->setting->scheme->id == SCHEME_MULTI) {
        TRY_OUT(measure_code(c, trial, &sequence, &d, row));
    }
    if (trial->source->B < c->source->B) {
        row[ANATOMY_NEW_BOUNDARY_BITS] = row[ANATOMY_LONG_BOUNDARY_CHUNKS] = NAN;
    }
out:
    runs_free(&d.runs);
    dictionary_free(&alphabet);
    bits_free(&sequence);
    return status;
}

static uint64_t design(const Case *c, Source *drawn, Table *table) {
    double cost = block_cost(c);
    drawn->B = min_u64(drawn->B, max_u64(2, (uint64_t)(TRIAL_COST / cost)));
    table->basis = drawn->B == c->source->B
                       ? text_format("whole sequences")
                       : text_format("sequences cut to %" PRIu64 " of the %" PRIu64 " blocks",
                                     drawn->B, c->source->B);
    double blocks = (double)drawn->B + (seeks_duplicates(c, drawn) ? c->facts.A : 0);
    return cost > MOST_BLOCK_COST ? 0 : sampler_trials(c->sampler, blocks * cost, 30, 20000);
}

const Study study_anatomy = {
    .columns = ANATOMY_COLUMNS, .design = design, .measure = measure, .of_seams = true};
