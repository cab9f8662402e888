#include "schemes/chunkers/zero_runs.h"

#if SIMD_X86
#include <immintrin.h>
#endif

/* The kernels mark each 1 that M zeros follow. Within a word, ORing it with itself shifted by each
 * of `shifts` in turn spreads every 1 over the M places before it. Of the next word only the first
 * 1 matters, and next | -next spreads that one. */
enum { STRIPE_WORDS = 512, MAX_STEPS = 6, PREFETCH_WORDS = 256 };

typedef struct {
    unsigned M, steps;
    unsigned shifts[MAX_STEPS]; /* 0 past `steps` */
} Spread;

typedef struct {
    _Alignas(32) uint64_t marks[STRIPE_WORDS];
    uint32_t marked[STRIPE_WORDS + 8]; /* the indices of the words of `marks` that are not 0 */
    size_t marked_count;
} Stripe;

static Spread spread_for(uint32_t M) {
    Spread spread = {.M = M};
    for (uint32_t covered = 1; covered < M; covered += spread.shifts[spread.steps++]) {
        spread.shifts[spread.steps] = (unsigned)min_u64(covered, M - covered);
    }
    return spread;
}

static void stripe_mark_portable(Stripe *stripe, const uint64_t *words, size_t count,
                                 Spread spread) {
    for (size_t i = 0; i < count; i++) {
        uint64_t ones_ahead = words[i] >> 1, next = words[i + 1];
        for (unsigned step = 0; step < MAX_STEPS; step++) {
            ones_ahead |= ones_ahead >> spread.shifts[step];
        }
        stripe->marks[i] = words[i] & ~(ones_ahead | (next | -next) << (64 - spread.M));
    }
    size_t marked = 0;
    for (size_t i = 0; i < count; i++) {
        stripe->marked[marked] = (uint32_t)i;
        marked += stripe->marks[i] != 0;
    }
    stripe->marked_count = marked;
}

#if SIMD_X86
#define INLINE_AVX2 SIMD_TARGET_AVX2 static inline __attribute__((always_inline))

/* Marks four words, and returns a bit for each that has no mark. */
INLINE_AVX2 uint64_t mark_four_avx2(uint64_t *out, const uint64_t *words, const __m256i *shifts,
                                    unsigned steps) {
    const __m256i zero = _mm256_setzero_si256();
    __m256i word = _mm256_loadu_si256((const __m256i *)words);
    __m256i next = _mm256_loadu_si256((const __m256i *)(words + 1));
    __m256i ones_ahead = _mm256_srli_epi64(word, 1);
    for (unsigned step = 0; step < steps; step++) {
        ones_ahead |= _mm256_srlv_epi64(ones_ahead, shifts[step]);
    }
    ones_ahead |= _mm256_sllv_epi64(next | _mm256_sub_epi64(zero, next), shifts[MAX_STEPS]);
    __m256i marks = _mm256_andnot_si256(ones_ahead, word);
    _mm256_store_si256((__m256i *)out, marks);
    return (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(marks, zero)));
}

/* Lists the set bits eight at a time, past the end if need be, so that the loop rarely repeats. */
INLINE_AVX2 uint32_t *list_bits_avx2(uint32_t *out, uint64_t bits, size_t base) {
    uint32_t *end = out + __builtin_popcountll(bits);
    do {
        for (size_t i = 0; i < 8; i++) {
            ((volatile uint32_t *)out)[i] = (uint32_t)(base + _tzcnt_u64(bits)); /* keep scalar */
            bits = _blsr_u64(bits);
        }
        out += 8;
    } while (bits != 0);
    return end;
}

INLINE_AVX2 void stripe_mark_steps_avx2(Stripe *stripe, const uint64_t *words, size_t count,
                                        const Spread *spread, unsigned steps) {
    __m256i shifts[MAX_STEPS + 1];
    for (unsigned step = 0; step < steps; step++) {
        shifts[step] = _mm256_set1_epi64x(spread->shifts[step]);
    }
    shifts[MAX_STEPS] = _mm256_set1_epi64x(64 - spread->M);
    uint32_t *marked = stripe->marked;
    size_t base = 0;
    for (; base + 64 <= count; base += 64) {
        uint64_t empty = 0;
        for (size_t line = 0; line < 64; line += 8) {
            __builtin_prefetch(words + base + line + PREFETCH_WORDS);
        }
#pragma GCC unroll 16
        for (size_t i = 0; i < 64; i += 4) {
            empty |= mark_four_avx2(stripe->marks + base + i, words + base + i, shifts, steps) << i;
        }
        marked = list_bits_avx2(marked, ~empty, base);
    }
    uint64_t empty = 0;
    for (size_t i = 0; base + i < count; i += 4) {
        empty |= mark_four_avx2(stripe->marks + base + i, words + base + i, shifts, steps) << i;
    }
    marked = list_bits_avx2(marked, _bzhi_u64(~empty, (unsigned)(count - base)), base);
    stripe->marked_count = (size_t)(marked - stripe->marked);
}

SIMD_TARGET_AVX2 static void stripe_mark_avx2(Stripe *stripe, const uint64_t *words, size_t count,
                                              Spread spread) {
    if (spread.steps <= 4) {
        stripe_mark_steps_avx2(stripe, words, count, &spread, 4);
    } else if (spread.steps == 5) {
        stripe_mark_steps_avx2(stripe, words, count, &spread, 5);
    } else {
        stripe_mark_steps_avx2(stripe, words, count, &spread, MAX_STEPS);
    }
}
#endif

static void stripe_mark(Stripe *stripe, const uint64_t *words, size_t count, Spread spread,
                        Simd simd) {
#if SIMD_X86
    if (simd >= SIMD_AVX2) {
        stripe_mark_avx2(stripe, words, count, spread);
        return;
    }
#endif
    (void)simd;
    stripe_mark_portable(stripe, words, count, spread);
}

Status zero_runs_find(ZeroRuns *runs, const uint64_t *words, uint32_t length, uint32_t M,
                      Simd simd) {
    Spread spread = spread_for(M);
    runs->count = 0;
    uint32_t leading = zero_run_end(words, 0, length);
    if (leading >= M) {
        TRY(ARRAY_PUSH(runs, (ZeroRun){0, leading}));
    }
    size_t word_count = bits_word_count(length);
    for (size_t base = 0; base < word_count; base += STRIPE_WORDS) {
        Stripe stripe;
        stripe_mark(&stripe, words + base, min_u64(STRIPE_WORDS, word_count - base), spread, simd);
        TRY(ARRAY_RESERVE(runs, runs->count + 32 * stripe.marked_count));
        size_t found = runs->count;
        for (size_t i = 0; i < stripe.marked_count; i++) {
            uint32_t after = (uint32_t)(base + stripe.marked[i]) * 64 + 1;
            uint64_t marks = stripe.marks[stripe.marked[i]];
            do {
                uint32_t start = after + (uint32_t)__builtin_ctzll(marks);
                runs->data[found++] = (ZeroRun){start, zero_run_end(words, start + M, length)};
                marks &= marks - 1;
            } while (marks != 0);
        }
        runs->count = found;
    }
    /* The kernels also see the bits past the end. */
    while (runs->count > 0 && runs->data[runs->count - 1].start + M > length) {
        runs->count--;
    }
    return STATUS_OK;
}

size_t zero_runs_scan(const uint64_t *words, uint32_t length, uint32_t M, Simd simd) {
    Spread spread = spread_for(M);
    size_t word_count = bits_word_count(length), marked = 0;
    for (size_t base = 0; base < word_count; base += STRIPE_WORDS) {
        Stripe stripe;
        stripe_mark(&stripe, words + base, min_u64(STRIPE_WORDS, word_count - base), spread, simd);
        marked += stripe.marked_count;
    }
    return marked;
}

/* Moves the long runs from `from` on to `kept` and after, and returns how many there are then. */
static size_t keep_portable(ZeroRuns *runs, uint32_t M, size_t from, size_t kept) {
    for (size_t i = from; i < runs->count; i++) {
        ZeroRun run = runs->data[i];
        runs->data[kept] = run;
        kept += run.end - run.start >= M;
    }
    return kept;
}

#if SIMD_X86
SIMD_TARGET_AVX512 static size_t keep_avx512(ZeroRuns *runs, uint32_t M) {
    ZeroRun *data = runs->data;
    size_t whole = runs->count / 8 * 8, kept = 0;
    for (size_t i = 0; i < whole; i += 8) {
        __m512i eight = _mm512_loadu_si512(data + i);
        __m512i lengths =
            _mm512_srli_epi64(_mm512_sub_epi64(eight, _mm512_slli_epi64(eight, 32)), 32);
        __mmask8 is_long = _mm512_cmpge_epu64_mask(lengths, _mm512_set1_epi64(M));
        _mm512_storeu_si512(data + kept, _mm512_mask_compress_epi64(eight, is_long, eight));
        kept += (size_t)__builtin_popcount(is_long);
    }
    return keep_portable(runs, M, whole, kept);
}
#endif

void zero_runs_keep(ZeroRuns *runs, uint32_t M, Simd simd) {
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        runs->count = keep_avx512(runs, M);
        return;
    }
#endif
    (void)simd;
    runs->count = keep_portable(runs, M, 0, 0);
}
