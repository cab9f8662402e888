#include "model/bits.h"

#include <ctype.h>

void bits_extract(uint64_t *out, const uint64_t *words, uint64_t position, uint64_t count) {
    const uint64_t *in = words + position / 64;
    if (count >= 64) {
        shift_copy(out, in, position % 64, count / 64, simd_best());
    }
    if (count % 64 != 0) {
        out[count / 64] = bits_low(shift_word(in + count / 64, position % 64), count % 64);
    }
}

bool bits_match(const uint64_t *a, uint64_t a_at, const uint64_t *b, uint64_t b_at,
                uint64_t count) {
    if (count < 64) {
        return bits_low(bits_peek(a, a_at) ^ bits_peek(b, b_at), count) == 0;
    }
    /* The first and the last 64 bits cover what the whole words of `a` leave out. */
    uint64_t lead = -a_at % 64;
    return bits_peek(a, a_at) == bits_peek(b, b_at) &&
           bits_peek(a, a_at + count - 64) == bits_peek(b, b_at + count - 64) &&
           shift_equal(a + (a_at + lead) / 64, b + (b_at + lead) / 64, (b_at + lead) % 64,
                       (count - lead) / 64, simd_best());
}

Status bits_reserve(Bits *bits, uint64_t length) {
    size_t needed = bits_word_count(length) + BITS_SLACK;
    if (needed <= bits->capacity) {
        return STATUS_OK;
    }
    return array_grow(&bits->words, &bits->capacity, needed, sizeof *bits->words);
}

Status bits_append(Bits *bits, const uint64_t *words, uint64_t position, uint64_t count) {
    TRY(bits_reserve(bits, bits->length + count));
    unsigned used = bits->length % 64;
    uint64_t fill = used == 0 ? 0 : min_u64(64 - used, count);
    if (fill > 0) {
        bits->words[bits->length / 64] |= bits_low(bits_peek(words, position), fill) << used;
    }
    if (count > fill) {
        bits_extract(bits->words + bits_word_count(bits->length), words, position + fill,
                     count - fill);
    }
    bits->length += count;
    return STATUS_OK;
}

Status bits_append_number(Bits *bits, uint64_t value, unsigned width) {
    if (width == 0) {
        return STATUS_OK;
    }
    TRY(bits_reserve(bits, bits->length + width));
    uint64_t *last = bits->words + bits->length / 64,
             reversed = bits_reverse(value << (64 - width));
    unsigned used = bits->length % 64;
    last[0] = (used > 0 ? last[0] : 0) | reversed << used;
    last[1] = reversed >> 1 >> (63 - used);
    bits->length += width;
    return STATUS_OK;
}

Status bits_append_text(Bits *bits, const char *text, size_t size, size_t *bad) {
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '0' || text[i] == '1') {
            TRY(bits_append_number(bits, text[i] == '1', 1));
        } else if (!isspace((unsigned char)text[i])) {
            if (bad != NULL) {
                *bad = i;
            }
            return STATUS_BAD_INPUT;
        }
    }
    return STATUS_OK;
}

void bits_print(const uint64_t *words, uint64_t position, uint64_t count, FILE *stream) {
    char text[4096];
    for (uint64_t done = 0; done < count; done += sizeof text) {
        size_t size = min_u64(sizeof text, count - done);
        for (size_t i = 0; i < size; i++) {
            text[i] = (char)('0' + bits_get(words, position + done + i));
        }
        fwrite(text, 1, size, stream);
    }
}
