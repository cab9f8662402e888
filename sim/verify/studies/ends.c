#include "sim/verify/studies/ends.h"

#include "schemes/boundary.h"
#include "schemes/chunkers/zero_runs.h"

#include <math.h>

/* Seconds for one symbol, beyond which they are not studied. */
#define MOST_COST 0.1

uint64_t ends_find_head(const Setting *setting, Block block) {
    uint64_t M = setting->anchor,
             u = setting->scheme->id == SCHEME_MULTI ? setting->shortest - M - 1 : 0;
    /* `clear` is the length of the longest string without 0^M that ends here. */
    uint64_t zeros = 0, clear = 0;
    bool armed = false;
    for (uint64_t at = block.start; at < block.end; at++) {
        if (bits_get(block.words, at) != 0) {
            armed = clear >= u;
            zeros = 0;
        } else if (++zeros == M && armed) {
            return at + 1 - block.start;
        }
        clear = zeros >= M ? M - 1 : clear + 1;
    }
    return 0;
}

bool ends_head_is_unshared(uint64_t head, const Numbers *shared) {
    size_t i = 0;
    while (i < shared->count && shared->data[i] < head) {
        i++;
    }
    return head > 0 && (i == shared->count || shared->data[i] != head);
}

uint64_t ends_head(const Setting *setting, Block block) {
    uint64_t head = ends_find_head(setting, block);
    return head > 0 ? head : block.end - block.start;
}

uint64_t ends_tail(const Setting *setting, Block block) {
    uint64_t M = setting->anchor, at = block.end;
    for (uint64_t zeros = 0; at > block.start && zeros < M;) {
        zeros = bits_get(block.words, --at) != 0 ? 0 : zeros + 1;
    }
    return min_u64(block.end - at + setting->shortest - M, block.end - block.start);
}

bool ends_are_long(uint64_t M, Block block) {
    uint64_t length = block.end - block.start, edge = min_u64(M / 2, length);
    uint64_t reach = min_u64(min_u64(UINT64_C(1) << (M - 5), length / 2) + M - 1, length);
    uint64_t front = 0, back = 0;
    for (uint64_t i = 0; i < reach && front < M && back < M; i++) {
        front = bits_get(block.words, block.start + i) != 0 ? 0 : front + 1;
        back = bits_get(block.words, block.end - 1 - i) != 0 ? 0 : back + 1;
    }
    return front < M && back < M && bits_peek128(block.words, block.start, edge) != 0 &&
           bits_peek128(block.words, block.end - edge, edge) != 0;
}

/* The pieces U 0^M of Appendix F's use of Wald's equation. One that the block cuts off counts. */
static void measure_pieces(const Setting *setting, Block block, double *row) {
    uint64_t at = 0, last = 0, pieces = 0;
    for (; at < block.end && last < setting->shortest; pieces++) {
        uint64_t cut = zero_runs_first(block.words, at, block.end, (uint32_t)setting->anchor);
        last = (cut > 0 ? cut : block.end) - at;
        at += last;
    }
    row[ENDS_PIECES] = (double)pieces;
    row[ENDS_HEAD_OVER_PIECES] = row[ENDS_HEAD] - (double)at;
}

static Status measure(const Case *c, Trial *trial, double *row) {
    Status status = STATUS_OK;
    const Setting *setting = c->setting;
    Bits symbol = {0};
    Numbers shared = {0};
    TRY_OUT(trial_symbol(trial, 0, &symbol));
    TRY_OUT(boundary_shared_cuts(setting, symbol.words, 0, symbol.length, &shared));
    Block block = {symbol.words, 0, symbol.length};
    uint64_t head = ends_find_head(setting, block);
    row[ENDS_HEAD] = (double)(head > 0 ? head : symbol.length);
    row[ENDS_TAIL] = (double)ends_tail(setting, block);
    row[ENDS_TRUE_HEAD] = (double)(shared.count > 0 ? shared.data[0] : symbol.length);
    if (setting->scheme->id == SCHEME_MULTI) {
        row[ENDS_HEAD_IS_UNSHARED] = ends_head_is_unshared(head, &shared);
        measure_pieces(setting, block, row);
    } else if (setting->anchor >= 5) {
        row[ENDS_ARE_LONG] = ends_are_long(setting->anchor, block);
    }
out:
    free(shared.data);
    bits_free(&symbol);
    return status;
}

static uint64_t design(const Case *c, Source *drawn, Table *table) {
    double L = c->facts.L;
    double cost = 1e-6 + L * (3e-11 + 1e-8 * exp2(-c->M)) + 8e-9 * fmin(L, exp2(c->M + 1));
    drawn->B = 1;
    table->basis = text_format("single symbols");
    return cost > MOST_COST ? 0 : sampler_trials(c->sampler, cost, 30, 200000);
}

const Study study_ends = {.columns = ENDS_COLUMNS, .design = design, .measure = measure};
