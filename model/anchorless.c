#include "model/anchorless.h"

#include "model/base/portable.h"

#include <string.h>

/* The first anchor ends at bit n > M if a 1 and M zeros follow n - M - 1 bits without one. */
void anchorless_init(Anchorless *anchorless, uint32_t M) {
    double *chance = anchorless->chance, pattern = ldexp(1, -(int)M - 1);
    anchorless->M = M;
    for (uint32_t n = 0; n <= M; n++) {
        chance[n] = n < M ? 1 : 1 - 2 * pattern;
    }
    for (uint32_t n = M + 1; n <= ANCHORLESS_TABLED; n++) {
        chance[n] = chance[n - 1] - pattern * chance[n - M - 1];
    }
    double ends = pattern * chance[ANCHORLESS_TABLED - M] / chance[ANCHORLESS_TABLED];
    anchorless->decay = portable(-log1p(-ends));
}

double anchorless_chance(const Anchorless *anchorless, uint64_t length) {
    uint64_t tabled = min_u64(length, ANCHORLESS_TABLED);
    return anchorless->chance[tabled] * exp(-anchorless->decay * (double)(length - tabled));
}

double anchorless_chance_sum(const Anchorless *anchorless, uint64_t first, uint64_t last) {
    double sum = 0;
    for (; first < ANCHORLESS_TABLED && first <= last; first++) {
        sum += anchorless->chance[first];
    }
    double series = expm1(-anchorless->decay * (double)(last + 1 - first));
    return sum + anchorless_chance(anchorless, first) * series / expm1(-anchorless->decay);
}

/* With `left` bits to go, r zeros and a 1 come next with chance 2^-(r+1) q(left-r-1) / q(left),
 * where q is anchorless_chance. Fills in the running sums for r < M. What remains of 1 is the
 * chance that only zeros are left. */
static void run_law(const Anchorless *anchorless, uint64_t left, double *up_to) {
    double sum = 0, weight = 1;
    for (uint32_t r = 0; r < anchorless->M; r++) {
        weight /= 2;
        sum += r < left ? weight * anchorless->chance[left - r - 1] / anchorless->chance[left] : 0;
        up_to[r] = sum;
    }
}

Status anchorless_draw(const Anchorless *anchorless, uint64_t length, Random *random, Bits *out) {
    double up_to[64];
    TRY(bits_reserve(out, length));
    memset(out->words, 0, bits_word_count(length) * sizeof *out->words);
    out->length = length;
    run_law(anchorless, ANCHORLESS_TABLED, up_to);
    for (uint64_t at = 0; at < length; at++) {
        if (length - at < ANCHORLESS_TABLED) {
            run_law(anchorless, length - at, up_to);
        }
        double draw = gsl_rng_uniform(&random->gsl);
        uint32_t zeros = 0;
        while (zeros + 1 < anchorless->M && draw >= up_to[zeros]) {
            zeros++;
        }
        at += zeros;
        if (at < length) {
            out->words[at / 64] |= UINT64_C(1) << at % 64;
        }
    }
    return STATUS_OK;
}

bool bits_hold_anchor(const Bits *bits, uint32_t M) {
    uint64_t after_one = 0;
    for (size_t i = 0; i < bits_word_count(bits->length); i++) {
        for (uint64_t ones = bits->words[i]; ones != 0; ones &= ones - 1) {
            uint64_t one = 64 * i + (uint64_t)__builtin_ctzll(ones);
            if (one - after_one >= M) {
                return true;
            }
            after_one = one + 1;
        }
    }
    return bits->length - after_one >= M;
}
