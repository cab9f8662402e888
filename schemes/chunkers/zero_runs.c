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

/* What is searched, and for what. */
typedef struct {
    const uint64_t *words;
    uint32_t length, M;
} Scan;

/* Writes the run after each of some marks, given the position `after` the place of the lowest bit,
 * and returns where the next run goes. */
static inline ZeroRun *list_marks(ZeroRun *out, uint64_t marks, uint32_t after, const Scan *scan) {
    do {
        uint32_t start = after + (uint32_t)__builtin_ctzll(marks);
        *out++ = (ZeroRun){start, zero_run_end(scan->words, start + scan->M, scan->length)};
        marks &= marks - 1;
    } while (marks != 0);
    return out;
}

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

/* The bytes of a stripe that have marks. Byte i of them is number 256 * high[i] + low[i]. */
typedef struct {
    uint8_t marks[8 * STRIPE_WORDS + 64], low[8 * STRIPE_WORDS + 64], high[8 * STRIPE_WORDS + 64];
    size_t count;
} MarkedBytes;

/* With a shorter anchor, many bytes have two marks. */
enum { BYTES_FROM_M = 4, BYTES_AT_ONCE = 16 };

#define INLINE_AVX512 SIMD_TARGET_AVX512 static inline __attribute__((always_inline))

INLINE_AVX512 void store_bytes_avx512(uint8_t *out, __m512i bytes, size_t count) {
    _mm_storeu_si128((__m128i *)out, _mm512_castsi512_si128(bytes));
    if (__builtin_expect(count > sizeof(__m128i), 0)) {
        _mm512_storeu_si512(out, bytes);
    }
}

/* Here a step ORs three copies of a word, and so triples the places that a 1 covers. */
INLINE_AVX512 void mark_bytes_steps_avx512(MarkedBytes *out, const uint64_t *words, size_t count,
                                           unsigned M, unsigned steps) {
    enum { OR_OF_THREE = 0xfe, FIRST_ALONE = 0x10 };
    __m512i near[MAX_STEPS], far[MAX_STEPS], from_next = _mm512_set1_epi64(64 - M);
    for (unsigned step = 0, covered = 1; step < steps; step++) {
        unsigned more = (unsigned)min_u64(covered + covered, M - covered);
        near[step] = _mm512_set1_epi64(more / 2);
        far[step] = _mm512_set1_epi64(more);
        covered += more;
    }
    __m512i low = _mm512_add_epi64(
        _mm512_set1_epi64(0x0706050403020100),
        _mm512_mullo_epi64(_mm512_set1_epi8(8), _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7)));
    size_t found = 0;
    for (size_t i = 0; i < count; i += 8) {
        __builtin_prefetch(words + i + PREFETCH_WORDS);
        __m512i word = _mm512_loadu_si512(words + i), next = _mm512_loadu_si512(words + i + 1);
        __m512i ahead = _mm512_srli_epi64(word, 1);
        for (unsigned step = 0; step < steps; step++) {
            ahead = _mm512_ternarylogic_epi64(ahead, _mm512_srlv_epi64(ahead, near[step]),
                                              _mm512_srlv_epi64(ahead, far[step]), OR_OF_THREE);
        }
        next = _mm512_sllv_epi64(next | _mm512_sub_epi64(_mm512_setzero_si512(), next), from_next);
        __m512i marks = _mm512_ternarylogic_epi64(word, ahead, next, FIRST_ALONE);
        __mmask64 marked = _mm512_test_epi8_mask(marks, marks);
        size_t more = (size_t)__builtin_popcountll(marked);
        store_bytes_avx512(out->marks + found, _mm512_mask_compress_epi8(marks, marked, marks),
                           more);
        store_bytes_avx512(out->low + found, _mm512_mask_compress_epi8(low, marked, low), more);
        store_bytes_avx512(out->high + found, _mm512_set1_epi8((char)(i / 32)), more);
        low = _mm512_add_epi8(low, _mm512_set1_epi8(64));
        found += more;
    }
    out->count = found;
}

/* It may mark up to seven words more. */
SIMD_TARGET_AVX512 static void mark_bytes_avx512(MarkedBytes *out, const uint64_t *words,
                                                 size_t count, unsigned M) {
    if (M <= 9) {
        mark_bytes_steps_avx512(out, words, count, M, 2);
    } else if (M <= 27) {
        mark_bytes_steps_avx512(out, words, count, M, 3);
    } else {
        mark_bytes_steps_avx512(out, words, count, M, 4);
    }
}

INLINE_AVX512 __m512i widen_avx512(const uint8_t *bytes) {
    return _mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)bytes));
}

INLINE_AVX512 __m512i trailing_zeros_avx512(__m512i x) {
    __m512i lowest = x & _mm512_sub_epi32(_mm512_setzero_si512(), x);
    return _mm512_sub_epi32(_mm512_set1_epi32(31), _mm512_lzcnt_epi32(lowest));
}

/* Lists the runs of `count` <= 16 marked bytes from number `i` on, and may write 16. Returns false
 * if a byte has two marks, or a run goes on beyond the 32 bits that are read after its anchor. */
INLINE_AVX512 bool list_sixteen_avx512(ZeroRun *out, const MarkedBytes *bytes, size_t i,
                                       size_t count, uint32_t after, const Scan *scan) {
    const __m512i one = _mm512_set1_epi32(1), length = _mm512_set1_epi32((int)scan->length);
    __mmask16 used = (__mmask16)((1U << count) - 1);
    __m512i marks = widen_avx512(bytes->marks + i);
    __m512i start = _mm512_slli_epi32(widen_avx512(bytes->high + i), 11) |
                    _mm512_slli_epi32(widen_avx512(bytes->low + i), 3);
    start = _mm512_add_epi32(_mm512_add_epi32(start, trailing_zeros_avx512(marks)),
                             _mm512_set1_epi32((int)after));
    __m512i at = _mm512_min_epu32(_mm512_add_epi32(start, _mm512_set1_epi32((int)scan->M)), length);
    __m512i rest =
        _mm512_srlv_epi32(_mm512_i32gather_epi32(_mm512_srli_epi32(at, 3), scan->words, 1),
                          at & _mm512_set1_epi32(7));
    __m512i end = _mm512_min_epu32(_mm512_add_epi32(at, trailing_zeros_avx512(rest)), length);
    __m512i pairs = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    _mm512_storeu_si512(out, _mm512_permutex2var_epi32(start, pairs, end));
    pairs = _mm512_add_epi32(pairs, _mm512_set1_epi32(8));
    _mm512_storeu_si512(out + 8, _mm512_permutex2var_epi32(start, pairs, end));
    return (_mm512_mask_test_epi32_mask(used, marks, _mm512_sub_epi32(marks, one)) |
            _mm512_mask_testn_epi32_mask(used, rest, rest)) == 0;
}

SIMD_TARGET_AVX512 static Status stripe_list_avx512(ZeroRuns *runs, const Scan *scan, size_t base,
                                                    size_t count) {
    MarkedBytes bytes;
    mark_bytes_avx512(&bytes, scan->words + base, count, scan->M);
    TRY(ARRAY_RESERVE(runs, runs->count + 2 * bytes.count + BYTES_AT_ONCE));
    ZeroRun *out = runs->data + runs->count;
    uint32_t after = (uint32_t)base * 64 + 1;
    for (size_t i = 0; i < bytes.count; i += BYTES_AT_ONCE) {
        size_t some = min_u64(BYTES_AT_ONCE, bytes.count - i);
        if (list_sixteen_avx512(out, &bytes, i, some, after, scan)) {
            out += some;
            continue;
        }
        for (size_t k = i; k < i + some; k++) {
            out = list_marks(out, bytes.marks[k],
                             after + 8U * (256U * bytes.high[k] + bytes.low[k]), scan);
        }
    }
    runs->count = (size_t)(out - runs->data);
    return STATUS_OK;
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

/* Appends the runs that follow a 1 in `count` words from number `base` on. */
static Status stripe_list(ZeroRuns *runs, Scan scan, size_t base, size_t count, Simd simd) {
#if SIMD_X86
    if (simd == SIMD_AVX512 && scan.M >= BYTES_FROM_M) {
        return stripe_list_avx512(runs, &scan, base, count);
    }
#endif
    Stripe stripe;
    stripe_mark(&stripe, scan.words + base, count, spread_for(scan.M), simd);
    TRY(ARRAY_RESERVE(runs, runs->count + 32 * stripe.marked_count + 1));
    ZeroRun *out = runs->data + runs->count;
    for (size_t i = 0; i < stripe.marked_count; i++) {
        out = list_marks(out, stripe.marks[stripe.marked[i]],
                         (uint32_t)(base + stripe.marked[i]) * 64 + 1, &scan);
    }
    runs->count = (size_t)(out - runs->data);
    return STATUS_OK;
}

static size_t stripe_count(const uint64_t *words, size_t count, uint32_t M, Simd simd) {
#if SIMD_X86
    if (simd == SIMD_AVX512 && M >= BYTES_FROM_M) {
        MarkedBytes bytes;
        mark_bytes_avx512(&bytes, words, count, M);
        return bytes.count;
    }
#endif
    Stripe stripe;
    stripe_mark(&stripe, words, count, spread_for(M), simd);
    return stripe.marked_count;
}

Status zero_runs_find(ZeroRuns *runs, const uint64_t *words, uint32_t length, uint32_t M,
                      Simd simd) {
    runs->count = 0;
    uint32_t leading = zero_run_end(words, 0, length);
    if (leading >= M) {
        TRY(ARRAY_PUSH(runs, (ZeroRun){0, leading}));
    }
    size_t word_count = bits_word_count(length);
    for (size_t base = 0; base < word_count; base += STRIPE_WORDS) {
        TRY(stripe_list(runs, (Scan){words, length, M}, base,
                        min_u64(STRIPE_WORDS, word_count - base), simd));
    }
    /* The kernels also see the bits past the end. */
    while (runs->count > 0 && runs->data[runs->count - 1].start + M > length) {
        runs->count--;
    }
    return STATUS_OK;
}

size_t zero_runs_scan(const uint64_t *words, uint32_t length, uint32_t M, Simd simd) {
    size_t word_count = bits_word_count(length), marked = 0;
    for (size_t base = 0; base < word_count; base += STRIPE_WORDS) {
        marked += stripe_count(words + base, min_u64(STRIPE_WORDS, word_count - base), M, simd);
    }
    return marked;
}

uint64_t zero_runs_first(const uint64_t *words, uint64_t from, uint64_t end, uint32_t M) {
    for (uint64_t at = from; at + M <= end; at += 64) {
        uint64_t ones_ahead = bits_peek(words, at);
        uint64_t next = at + 64 < end ? bits_peek(words, at + 64) : 0;
        for (uint32_t covered = 1; covered < M; covered *= 2) {
            ones_ahead |= ones_ahead >> min_u64(covered, M - covered);
        }
        uint64_t starts = ~(ones_ahead | (next | -next) << 1 << (64 - M));
        if (starts != 0) {
            uint64_t anchor_end = at + (uint64_t)__builtin_ctzll(starts) + M;
            return anchor_end <= end ? anchor_end : 0;
        }
    }
    return 0;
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
