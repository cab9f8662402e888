/* Short strings for the claims that try every one. */
#ifndef SIM_VERIFY_CLAIMS_STRINGS_H
#define SIM_VERIFY_CLAIMS_STRINGS_H

#include "model/bits.h"
#include "sim/base/text.h"

/* String number n >= 1 is n in binary without its leading 1, so that counting from 2 goes through
 * the strings by length, and those of one length in dictionary order. */
static inline unsigned string_length(uint64_t number) {
    return bits_needed(number >> 1);
}

/* The first number past the strings of at most `length` bits. */
static inline uint64_t strings_end(unsigned length) {
    return UINT64_C(2) << length;
}

static inline Status string_append(Bits *bits, uint64_t number) {
    unsigned length = string_length(number);
    return bits_append_number(bits, number ^ UINT64_C(1) << length, length);
}

static inline Status string_set(Bits *bits, uint64_t number) {
    bits->length = 0;
    return string_append(bits, number);
}

static inline Text string_text(const Bits *bits, uint64_t start, uint64_t end) {
    Text text = {""};
    for (uint64_t i = 0; i < min_u64(end - start, sizeof text.text - 1); i++) {
        text.text[i] = bits_get(bits->words, start + i) != 0 ? '1' : '0';
    }
    return text;
}

#endif
