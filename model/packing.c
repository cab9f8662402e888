#include "model/packing.h"

#include <endian.h>
#include <string.h>

/* Exchanges the bits of `mask` with those `shift` places above them. */
static inline uint64_t swap(uint64_t word, uint64_t mask, unsigned shift) {
    return (word & mask) << shift | (word >> shift & mask);
}

/* The compiler vectorises this for whichever kernel it is part of. */
static inline __attribute__((always_inline)) void convert(uint64_t *words, size_t word_count) {
    for (size_t i = 0; i < word_count; i++) {
        uint64_t word = swap(htole64(words[i]), 0x0f0f0f0f0f0f0f0f, 4);
        words[i] = swap(swap(word, 0x3333333333333333, 2), 0x5555555555555555, 1);
    }
}

#if SIMD_X86
SIMD_TARGET_AVX2 static void convert_avx2(uint64_t *words, size_t word_count) {
    convert(words, word_count);
}
#endif

void packing_convert(uint64_t *words, size_t word_count, Simd simd) {
#if SIMD_X86
    if (simd >= SIMD_AVX2) {
        convert_avx2(words, word_count);
        return;
    }
#endif
    (void)simd;
    convert(words, word_count);
}

void packing_adopt(Bits *bits, size_t size) {
    bits->length = 8 * size;
    memset((char *)bits->words + size, 0, -size % 8);
    packing_convert(bits->words, bits_word_count(bits->length), simd_best());
}
