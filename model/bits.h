/* Bit strings. Bit i is bit i % 64 of word i / 64; positions and lengths are in bits. */
#ifndef MODEL_BITS_H
#define MODEL_BITS_H

#include "model/base/array.h"
#include "model/base/shift.h"

/* Every word buffer has this many readable words after the last one in use, of any value, so that
 * scans and unaligned reads need no special case at the end. */
enum { BITS_SLACK = 8 };

__extension__ typedef unsigned __int128 Bits128;

/* All zero is the empty string. The unused bits of the last word are zero. */
typedef struct {
    uint64_t *words;
    uint64_t length;
    size_t capacity; /* words */
} Bits;

static inline size_t bits_word_count(uint64_t length) {
    return (length + 63) / 64;
}

static inline unsigned bits_get(const uint64_t *words, uint64_t position) {
    return (unsigned)(words[position / 64] >> (position % 64)) & 1;
}

/* The 64 bits from `position` on, the first of them lowest. */
static inline uint64_t bits_peek(const uint64_t *words, uint64_t position) {
    return shift_word(words + position / 64, position % 64);
}

/* The bits of a word in the opposite order. */
static inline uint64_t bits_reverse(uint64_t value) {
    value = __builtin_bswap64(value);
    value = (value & 0x0f0f0f0f0f0f0f0f) << 4 | (value >> 4 & 0x0f0f0f0f0f0f0f0f);
    value = (value & 0x3333333333333333) << 2 | (value >> 2 & 0x3333333333333333);
    return (value & 0x5555555555555555) << 1 | (value >> 1 & 0x5555555555555555);
}

/* The 8 bits from `position` on as a byte of a file, the first of them highest. */
static inline unsigned bits_byte(const uint64_t *words, uint64_t position) {
    uint64_t spread = (bits_peek(words, position) & 0xff) * UINT64_C(0x80200802);
    return (unsigned)((spread & UINT64_C(0x0884422110)) * UINT64_C(0x0101010101) >> 32) & 0xff;
}

/* The lowest `count` < 64 bits of `word`. */
static inline uint64_t bits_low(uint64_t word, uint64_t count) {
    return word & ((UINT64_C(1) << count) - 1);
}

/* The lowest `count` bits of `value`; 0 <= count <= 128. */
static inline Bits128 bits_low128(Bits128 value, uint64_t count) {
    return count >= 128 ? value : value & (((Bits128)1 << count) - 1);
}

/* The `count` <= 128 bits from `position` on. */
static inline Bits128 bits_peek128(const uint64_t *words, uint64_t position, uint64_t count) {
    return bits_low128((Bits128)bits_peek(words, position + 64) << 64 | bits_peek(words, position),
                       count);
}

/* How many binary digits `value` has; 0 for 0. */
static inline unsigned bits_needed(uint64_t value) {
    return value == 0 ? 0 : 64 - (unsigned)__builtin_clzll(value);
}

/* Copies `count` bits from `position` to the start of `out` and zeroes the rest of its last word.
 * `out` may be `words`. */
void bits_extract(uint64_t *out, const uint64_t *words, uint64_t position, uint64_t count);

/* Whether the `count` bits of `a` from `a_at` on are those of `b` from `b_at` on. */
bool bits_match(const uint64_t *a, uint64_t a_at, const uint64_t *b, uint64_t b_at, uint64_t count);

/* Makes room for a string of `length` bits and its slack. */
Status bits_reserve(Bits *bits, uint64_t length);

/* Appends `count` bits of `words` from `position` on. `words` must not belong to `bits`. */
Status bits_append(Bits *bits, const uint64_t *words, uint64_t position, uint64_t count);

/* Appends `value` in `width` <= 64 bits, the most significant first. */
Status bits_append_number(Bits *bits, uint64_t value, unsigned width);

/* Appends the 0s and 1s of `text` and passes over white space. At any other byte it returns
 * STATUS_BAD_INPUT and, unless `bad` is NULL, stores that byte's index there. */
Status bits_append_text(Bits *bits, const char *text, size_t size, size_t *bad);

/* Writes `count` bits from `position` on as 0/1 text, without a newline. */
void bits_print(const uint64_t *words, uint64_t position, uint64_t count, FILE *stream);

/* Inline, since a tiny trial frees many strings that it has never used. */
static inline void bits_free(Bits *bits) {
    if (bits->words != NULL) {
        free(bits->words);
    }
    *bits = (Bits){0};
}

#endif
