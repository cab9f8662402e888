#include "model/bits.h"

#include <ctype.h>
#include <string.h>

void bits_extract(uint64_t *out, const uint64_t *words, uint64_t position, uint64_t count) {
    const uint64_t *in = words + position / 64;
    unsigned shift = position % 64;
    size_t word_count = bits_word_count(count);
    for (size_t i = 0; i < word_count; i++) {
        out[i] = in[i] >> shift | (in[i + 1] << 1) << (63 - shift);
    }
    if (count % 64 != 0) {
        out[word_count - 1] &= (UINT64_C(1) << count % 64) - 1;
    }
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
        uint64_t first = bits_peek(words, position) & ((UINT64_C(1) << fill) - 1);
        bits->words[bits->length / 64] |= first << used;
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
    value = __builtin_bswap64(value);
    value = (value & 0x0f0f0f0f0f0f0f0f) << 4 | (value >> 4 & 0x0f0f0f0f0f0f0f0f);
    value = (value & 0x3333333333333333) << 2 | (value >> 2 & 0x3333333333333333);
    value = (value & 0x5555555555555555) << 1 | (value >> 1 & 0x5555555555555555);
    const uint64_t reversed[3] = {value >> (64 - width)};
    return bits_append(bits, reversed, 0, width);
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

bool bits_equal(const Bits *a, const Bits *b) {
    return a->length == b->length &&
           (a->length == 0 ||
            memcmp(a->words, b->words, bits_word_count(a->length) * sizeof *a->words) == 0);
}

void bits_free(Bits *bits) {
    free(bits->words);
    *bits = (Bits){0};
}
