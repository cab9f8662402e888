#include "model/anchorless.h"

#include "model/base/portable.h"

#include <string.h>

/* From this M on, a third or more of all words hold no anchor. */
enum { BY_WORDS_FROM = 5 };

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

double anchorless_chance_sum(const Anchorless *anchorless, uint64_t first, uint64_t last,
                             uint64_t step) {
    double sum = 0;
    for (; first < ANCHORLESS_TABLED && first <= last; first += step) {
        sum += anchorless->chance[first];
    }
    double series = expm1(-anchorless->decay * (double)(last + step - first));
    return sum +
           anchorless_chance(anchorless, first) * series / expm1(-anchorless->decay * (double)step);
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

/* Whether a word that follows `zeros` < M zeros completes an anchor. */
static bool completes_anchor(uint64_t word, uint32_t zeros, uint32_t M) {
    uint64_t starts = ~word; /* of runs of `length` zeros */
    for (uint32_t length = 1; length < M; length += (uint32_t)min_u64(length, M - length)) {
        starts &= starts >> min_u64(length, M - length);
    }
    return starts != 0 || zeros + (uint32_t)__builtin_ctzll(word) >= M;
}

/* Draws words that are followed by ANCHORLESS_TABLED bits or more, and returns the zeros that end
 * them. A fair word is kept in proportion to the chance of no anchor after it, and z zeros at its
 * end leave the share up_to[M - 1 - z] of that chance. */
static uint32_t draw_words(uint32_t M, const double *up_to, size_t count, Random *random,
                           uint64_t *words) {
    uint32_t zeros = 0;
    for (size_t i = 0; i < count;) {
        uint64_t word = random_next(random);
        uint32_t last = 64 - bits_needed(word);
        if (!completes_anchor(word, zeros, M) &&
            gsl_rng_uniform(&random->gsl) < up_to[M - 1 - last]) {
            words[i++] = word;
            zeros = last;
        }
    }
    return zeros;
}

Status anchorless_draw(const Anchorless *anchorless, uint64_t length, Random *random, Bits *out) {
    double up_to[64];
    TRY(bits_reserve(out, length));
    memset(out->words, 0, bits_word_count(length) * sizeof *out->words);
    out->length = length;
    run_law(anchorless, ANCHORLESS_TABLED, up_to);
    size_t words =
        anchorless->M >= BY_WORDS_FROM ? (length - min_u64(length, ANCHORLESS_TABLED)) / 64 : 0;
    uint32_t begun = draw_words(anchorless->M, up_to, words, random, out->words);
    for (uint64_t at = 64 * words - begun; at < length; at++) {
        if (length - at < ANCHORLESS_TABLED) {
            run_law(anchorless, length - at, up_to);
        }
        double passed = begun > 0 ? up_to[begun - 1] : 0;
        double draw = passed + (1 - passed) * gsl_rng_uniform(&random->gsl);
        uint32_t zeros = begun;
        while (zeros + 1 < anchorless->M && draw >= up_to[zeros]) {
            zeros++;
        }
        at += zeros;
        begun = 0;
        if (at < length) {
            out->words[at / 64] |= UINT64_C(1) << at % 64;
        }
    }
    return STATUS_OK;
}

bool bits_hold_anchor(const Bits *bits, uint32_t M) {
    uint32_t zeros = 0;
    for (uint64_t at = 0; at < bits->length; at += 64) {
        uint64_t past_the_end = bits->length - at < 64 ? UINT64_MAX << (bits->length - at) : 0;
        uint64_t word = bits->words[at / 64] | past_the_end;
        if (completes_anchor(word, zeros, M)) {
            return true;
        }
        zeros = 64 - bits_needed(word);
    }
    return false;
}
