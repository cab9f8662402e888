/* Rabin fingerprints as in LBFS and restic: the remainder of the last 64 bytes, read as a
 * polynomial over GF(2). */
#include "schemes/chunkers/bytes/lanes.h"

enum { AVG, MIN, MAX, POLYNOMIAL };
enum { HASHED_BYTES = LANES_HASHED };

static const Parameter parameters[] = {
    [AVG] = {.name = "avg", .help = "the mean wait for a cut after min", BYTES_FROM(16)},
    [MIN] = {.name = "min",
             .help = "the shortest chunk",
             BYTES_FROM(HASHED_BYTES),
             .derived = "avg/4, or 64 bytes"},
    [MAX] = {.name = "max", .help = "the longest chunk", BYTES_FROM(1), .derived = "8 avg"},
    [POLYNOMIAL] = {.name = "polynomial",
                    .help = "the coefficients of the divisor, of degree 8 to 56",
                    .least = 1 << 8,
                    .most = (UINT64_C(1) << 57) - 1,
                    .preset = UINT64_C(0x3DA3358B4DC173)},
};

static unsigned degree_of(const Setting *setting) {
    return 8 + bits_needed(setting->values[POLYNOMIAL] >> 9);
}

static const char *complete(Setting *setting) {
    uint64_t *values = setting->values;
    const char *contradiction = bytes_complete_masked(setting, values[AVG], parameters[MIN].least,
                                                      &values[MIN], &values[MAX]);
    if (contradiction == NULL && values[AVG] / 8 > UINT64_C(1) << degree_of(setting)) {
        return "avg has no mask: it is above 2^(the degree of polynomial) bytes";
    }
    return contradiction;
}

typedef struct {
    uint64_t mask;          /* the coefficients that are zero at a cut */
    unsigned shift;         /* down to the highest 8 coefficients of a remainder */
    uint64_t overflow[256]; /* by those: what cancels them once they are 8 places higher */
    uint64_t leaving[256];  /* by held byte: its part in the remainder, 64 bytes later */
} Divisor;

static uint64_t append(const Divisor *divisor, uint64_t remainder, unsigned held) {
    return (remainder << 8 | bytes_reversed[held]) ^ divisor->overflow[remainder >> divisor->shift];
}

static uint64_t times_x(uint64_t remainder, const Setting *setting) {
    return remainder << 1 ^ (remainder >> (degree_of(setting) - 1)) * setting->values[POLYNOMIAL];
}

/* Both tables are linear, so their entries for single bits give the rest. */
static void fill_table(uint64_t table[256], const uint64_t of_bit[8]) {
    table[0] = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        for (unsigned low = 0; low < 1U << bit; low++) {
            table[(1U << bit) + low] = table[low] ^ of_bit[bit];
        }
    }
}

static void divisor_init(Divisor *divisor, const Setting *setting) {
    unsigned degree = degree_of(setting);
    uint64_t of_bit[8], power = UINT64_C(1) << (degree - 1);
    divisor->mask = setting->values[AVG] / 8 - 1;
    divisor->shift = degree - 8;
    for (unsigned bit = 0; bit < 8; bit++) {
        power = times_x(power, setting);
        of_bit[bit] = power | UINT64_C(1) << (degree + bit);
    }
    fill_table(divisor->overflow, of_bit);
    power = 1;
    for (unsigned i = 0; i < HASHED_BYTES; i++) {
        power = append(divisor, power, 0);
    }
    for (unsigned bit = 0; bit < 8; bit++, power = times_x(power, setting)) {
        of_bit[7 - bit] = power;
    }
    fill_table(divisor->leaving, of_bit);
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t min = setting->shortest / 8, count = bytes_arrived(setting, start, end);
    uint64_t remainder = 0;
    Divisor divisor;
    divisor_init(&divisor, setting);
    for (uint64_t i = min - HASHED_BYTES; i < count; i++) {
        remainder = append(&divisor, remainder, bytes_held(words, start, i));
        if (i >= min) {
            remainder ^= divisor.leaving[bytes_held(words, start, i - HASHED_BYTES)];
        }
        if ((remainder & divisor.mask) == 0 && i + 1 >= min) {
            return start + 8 * (i + 1);
        }
    }
    return bytes_forced_cut(setting, start, end);
}

/* A position has the remainder of the bytes before it. */
static inline __attribute__((always_inline)) void mark_lanes(const Divisor *divisor,
                                                             const unsigned char *held,
                                                             uint64_t length, unsigned lanes,
                                                             Bitmap *bitmap) {
    uint64_t remainders[SCALAR_LANES] = {0}, mask = divisor->mask;
    const unsigned char *earlier = held - HASHED_BYTES;
    for (uint64_t i = 0; i < HASHED_BYTES; i++) {
#pragma GCC unroll 4
        for (unsigned lane = 0; lane < lanes; lane++) {
            remainders[lane] = append(divisor, remainders[lane], earlier[lane * length + i]);
        }
    }
    for (uint64_t i = 0; i < length; i++) {
#pragma GCC unroll 4
        for (unsigned lane = 0; lane < lanes; lane++) {
            uint64_t at = lane * length + i;
            if (__builtin_expect((remainders[lane] & mask) == 0, 0)) {
                bitmap_mark(bitmap, at);
            }
            remainders[lane] =
                append(divisor, remainders[lane], held[at]) ^ divisor->leaving[earlier[at]];
        }
    }
}

static void mark(const void *divisor, const unsigned char *held, uint64_t count, Bitmap *bitmap) {
    if (count < LANES_UNIT) {
        mark_lanes(divisor, held, count, 1, bitmap);
    } else {
        mark_lanes(divisor, held, count / SCALAR_LANES, SCALAR_LANES, bitmap);
    }
}

static uint64_t search(const OpenChunk *chunk, void *marks) {
    uint64_t from = max_u64(chunk->setting->shortest / 8, chunk->seen + 1);
    return lanes_find(marks, 0, chunk, from, chunk->count + 1);
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    Divisor divisor;
    MarkedBlock marks;
    divisor_init(&divisor, setting);
    lanes_init(&marks, mark, &divisor, words, end);
    return search_cuts(setting, words, start, scanned, end, simd, cuts, search, &marks);
}

const Chunker chunker_rabin = {
    .name = "rabin",
    .help = "where the remainder of the last 64 bytes ends in zeros (LBFS, restic)",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .is_local = true,
    .cuts_bytes = true,
};
