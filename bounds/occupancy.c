#include "bounds/occupancy.h"

#include "model/base/sum.h"

/* Less likely values of K are dropped. They lie some 12 standard deviations out. */
#define NEGLIGIBLE 1e-30

/* The variance of K is below 0.11 A and below B / 4. */
double occupancy_work(const Facts *f) {
    return f->B * fmin(fmin(f->A, f->B), 50 + 24 * sqrt(fmin(0.11 * f->A, f->B / 4)));
}

/* Sets law[k] = P(K_B = k). `law` starts as zeros, and has a spare entry at the end. */
static void distinct_law(double *law, uint64_t A, uint64_t B) {
    uint64_t low = 1, high = 1;
    double share = 1 / (double)A;
    law[1] = 1;
    for (uint64_t b = 1; b < B && low < A; b++) {
        high += high < A;
        double rising = 0, old = (double)low, fresh = (double)(A - low);
        for (uint64_t k = low; k <= high; k++) {
            double chance = law[k] * share;
            law[k] = chance * old++ + rising;
            rising = chance * fresh--;
        }
        while (law[low] < NEGLIGIBLE) {
            law[low++] = 0;
        }
        while (law[high] < NEGLIGIBLE) {
            law[high--] = 0;
        }
    }
}

typedef struct {
    Sum blocks, distinct, reuse, contents, choices, pointers;
} Totals;

/* `visits` is the expected number of blocks that come when exactly k symbols have been seen. */
static void totals_add(Totals *totals, const Facts *f, double k, double visits) {
    double repeats = visits * k / f->A, fresh = (f->A - k) / f->A;
    sum_add(&totals->blocks, visits);
    if (k > 0) {
        sum_add(&totals->reuse, repeats * log2(k));
        sum_add(&totals->pointers, repeats * ceil(log2(k)));
        sum_add(&totals->choices, repeats * log2(f->A));
    }
    if (fresh > 0) {
        sum_add(&totals->distinct, visits * fresh);
        sum_add(&totals->contents, visits * fresh * (f->L + log1p(-k * exp2(-f->L)) / M_LN2));
        sum_add(&totals->choices, -visits * fresh * log2(fresh));
    }
}

Status occupancy_compute(Occupancy *occupancy, const Facts *f) {
    uint64_t most = (uint64_t)fmin(f->A, f->B);
    double *tail = array_zeroed(most + 2, sizeof *tail);
    if (tail == NULL) {
        return STATUS_NO_MEMORY;
    }
    distinct_law(tail, (uint64_t)f->A, (uint64_t)f->B);
    for (uint64_t k = most; k > 0; k--) {
        tail[k - 1] += tail[k];
    }
    /* Each visit to k leaves it with chance 1 - k/A, and it is left just when K_B > k. */
    Totals totals = {0};
    for (uint64_t k = 0; k < most; k++) {
        totals_add(&totals, f, (double)k, tail[k + 1] / tail[0] * f->A / (f->A - (double)k));
    }
    free(tail);
    if (f->B > f->A) {
        totals_add(&totals, f, f->A, fmax(0, f->B - sum_value(&totals.blocks)));
    }
    double distinct = sum_value(&totals.distinct), header = 2 * floor(log2(f->B * f->L)) + 1;
    *occupancy = (Occupancy){
        .distinct = distinct,
        .reuse = sum_value(&totals.reuse),
        .contents = sum_value(&totals.contents),
        .entropy = sum_value(&totals.contents) + sum_value(&totals.choices),
        .fixed_rate = header + f->B + f->L * distinct + sum_value(&totals.pointers),
    };
    return STATUS_OK;
}
