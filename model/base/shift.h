/* The inner loops of copying and comparing bits that do not start a word. Both read `count` + 1
 * words of `in`, and take them as `count` words that start `shift` < 64 bits into it. */
#ifndef MODEL_BASE_SHIFT_H
#define MODEL_BASE_SHIFT_H

#include "model/base/simd.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t shift_word(const uint64_t *in, unsigned shift) {
    return in[0] >> shift | (in[1] << 1) << (63 - shift);
}

/* `out` may overlap `in` if it does not start after it. */
void shift_copy(uint64_t *out, const uint64_t *in, unsigned shift, size_t count, Simd simd);

bool shift_equal(const uint64_t *words, const uint64_t *in, unsigned shift, size_t count,
                 Simd simd);

#endif
