/* Bytes as bits. Everywhere, a byte's most significant bit comes first. */
#ifndef MODEL_PACKING_H
#define MODEL_PACKING_H

#include "model/base/simd.h"
#include "model/bits.h"

/* Turns words into the bytes that they stand for. It is its own inverse. */
void packing_copy(uint64_t *out, const uint64_t *in, size_t word_count, Simd simd);

/* The same in place. */
static inline void packing_convert(uint64_t *words, size_t word_count, Simd simd) {
    packing_copy(words, words, word_count, simd);
}

/* Makes `bits` the string of the `size` bytes that were read into its reserved words. */
void packing_adopt(Bits *bits, size_t size);

#endif
