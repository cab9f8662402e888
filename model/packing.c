#include "model/packing.h"

#include <endian.h>
#include <string.h>

void packing_convert(uint64_t *words, size_t word_count) {
    for (size_t i = 0; i < word_count; i++) {
        uint64_t word = htole64(words[i]);
        for (unsigned shift = 4; shift > 0; shift /= 2) {
            uint64_t low_halves = UINT64_MAX / ((UINT64_C(1) << shift) + 1);
            word = (word & low_halves) << shift | (word >> shift & low_halves);
        }
        words[i] = word;
    }
}

void packing_adopt(Bits *bits, size_t size) {
    bits->length = 8 * size;
    memset((char *)bits->words + size, 0, -size % 8);
    packing_convert(bits->words, bits_word_count(bits->length));
}
